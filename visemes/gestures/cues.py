"""What a listener hears in the prosody: accents, pauses and effort."""

from enum import Enum, auto

from ..prosody import SpeakerModel
from ..util.timing import FPS

PAUSE_FRAMES = round(0.2 * FPS)
# A vowel's first frames carry the consonant's pitch and a rising level.
SETTLING_FRAMES = 3
ACCENT_SPACING_FRAMES = round(0.3 * FPS)
# The prominence that makes an accent. It sinks with each frame of vowel, since even flat speech has some.
HIGHEST_BAR, LOWEST_BAR, BAR_SINKING = 0.75, 0.3, 0.008
# A phrase opens above the speaker's mean even on a weak syllable.
OPENING_BASELINE = 0.4

# Shares of the way to their target that running values go in one frame.
BASELINE_RATE = 1 / (0.25 * FPS)
PROMINENCE_RATE = 1 / (0.025 * FPS)
DRIVE_RATE = 1 / (0.15 * FPS)
RELAXING_RATE = 1 / (0.4 * FPS)
EFFORT_RATE = 1 / (0.08 * FPS)
LOUDNESS_RATE = 1 / (0.03 * FPS)
# Decibels from the speaker's mean at which `loudness` stops.
LOUDNESS_REACH = 12.0


class Cue(Enum):
    PHRASE = auto()
    ACCENT = auto()
    PAUSE = auto()


class Listener:
    """Follows speech frame by frame, relative to the speaker.

    `emphasis` is the strength of the last accent, from 0 to 1. `effort` and `loudness` run from -1 to 1: the first
    follows phrases, and the second syllables.
    """

    def __init__(self, speaker: SpeakerModel) -> None:
        self.speaking = False
        self.emphasis = 0.0
        self.effort = 0.0
        self.loudness = 0.0
        self._speaker = speaker
        self._drive = 0.0
        self._baseline = 0.0
        self._prominence = 0.0
        self._bar = LOWEST_BAR
        self._silent_frames = 0
        self._vowel_frames = 0
        self._accent_wait = 0
        self._accented = False

    def hear(self, pitch: float, energy: float, speech: float, vowel: float) -> Cue | None:
        """Take one frame, and return what begins in it."""
        cue = None
        if self._accent_wait:
            self._accent_wait -= 1
        if speech > 0.5:
            self._silent_frames = 0
            if vowel > 0.5:
                cue = self._hear_vowel(pitch, energy)
            else:
                self._vowel_frames = 0
        elif self.speaking:
            self._vowel_frames = 0
            self._silent_frames += 1
            if self._silent_frames == PAUSE_FRAMES:
                self.speaking = False
                cue = Cue.PAUSE
        if not self.speaking and self._drive:
            self._drive -= RELAXING_RATE * self._drive
            if abs(self._drive) + abs(self.effort) < 1e-4:
                self._drive = self.effort = 0.0
        self.effort += EFFORT_RATE * (self._drive - self.effort)
        above = (energy - self._speaker.energy.mean) / LOUDNESS_REACH if self.speaking else 0.0
        change = (-1.0 if above < -1.0 else 1.0 if above > 1.0 else above) - self.loudness
        self.loudness += LOUDNESS_RATE * change if abs(change) > 1e-4 else change
        return cue

    def _hear_vowel(self, pitch: float, energy: float) -> Cue | None:
        self._vowel_frames += 1
        if self._vowel_frames < SETTLING_FRAMES:
            self._prominence, self._accented = 0.0, False
            return None
        height, loudness = self._speaker.observe(pitch, energy)
        # Scores stop at 3 ranges, so this stays within 1.
        self._drive += DRIVE_RATE * ((0.35 * height + 0.65 * loudness) / 3 - self._drive)
        if not self.speaking:
            self.speaking, self._baseline = True, OPENING_BASELINE
            return Cue.PHRASE

        # Pitch and level sink over a phrase, so a late accent is judged partly against the syllables before it.
        stress = 0.7 * height + 0.6 * loudness
        self._baseline += BASELINE_RATE * (stress - self._baseline)
        self._prominence += PROMINENCE_RATE * (stress - 0.8 * self._baseline - self._prominence)
        if self._bar > LOWEST_BAR:
            self._bar -= BAR_SINKING
        if self._prominence < 0.1:
            self._accented = False
        elif self._prominence > self._bar and not self._accented and not self._accent_wait:
            self._accented, self._accent_wait, self._bar = True, ACCENT_SPACING_FRAMES, HIGHEST_BAR
            self.emphasis = min(max((stress - 0.5 * self._baseline) / 2, 0.0), 1.0)
            return Cue.ACCENT
        return None
