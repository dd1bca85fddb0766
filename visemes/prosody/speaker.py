"""What is usual for the voice that is speaking."""

import math

from ..util.timing import FPS

# Counted in vowels, which fill about a third of speech: a new speaker takes over in about half a minute.
MEMORY_FRAMES = 10 * FPS
# Until this much is heard, a typical range counts for more than the measured one.
FORMING_FRAMES = FPS // 2
# People begin high and loud, so the first guess at the mean is this many ranges lower, and weighs as two vowels.
OPENING_SCORE, OPENING_FRAMES = 0.5, FPS // 5
# An octave error or a cough counts as no more than this many ranges from the mean.
OUTLIER = 3.0


def semitones(pitch: float) -> float:
    """Hz as semitones above 100 Hz."""
    return 12.0 * math.log2(pitch / 100.0)


class Spread:
    """A running mean and range (standard deviation) that weigh all values alike at first, then forget slowly."""

    def __init__(self, *, mean: float, typical_range: float, limits: tuple[float, float]) -> None:
        self.mean = mean
        self.range = typical_range
        self.count = 0
        self._least_variance, self._most_variance = limits[0] ** 2, limits[1] ** 2

    def observe(self, value: float) -> float:
        """Learn from a value, and return how many ranges it lies above the mean."""
        if not self.count:
            self.mean = value - OPENING_SCORE * self.range
        if self.count < MEMORY_FRAMES:
            self.count += 1
        score = (value - self.mean) / self.range
        if abs(score) > OUTLIER:
            score = math.copysign(OUTLIER, score)
        deviation, variance = score * self.range, self.range * self.range
        self.mean += deviation / (self.count + OPENING_FRAMES)
        variance += (deviation * deviation - variance) / (self.count + FORMING_FRAMES)
        if self._least_variance < variance < self._most_variance:
            self.range = math.sqrt(variance)
        return score


class SpeakerModel:
    """The mean and range of a speaker's vowels: `pitch` in semitones above 100 Hz, `energy` in dBFS."""

    def __init__(self) -> None:
        # The limits keep a monotone's wobble from passing for accents, and one shout from flattening what follows.
        self.pitch = Spread(mean=semitones(150.0), typical_range=3.0, limits=(1.5, 5.0))
        self.energy = Spread(mean=-26.0, typical_range=5.0, limits=(3.0, 8.0))

    def observe(self, pitch: float, energy: float) -> tuple[float, float]:
        """Learn from one frame of a vowel (Hz or 0, and dBFS), and return how high and how loud it is, in ranges.

        A frame without pitch, as in a whisper, has height 0.
        """
        height = self.pitch.observe(semitones(pitch)) if pitch > 0.0 else 0.0
        return height, self.energy.observe(energy)
