"""Gives a neutral sentence its emotions and its markup's prosody: new durations, pitch, loudness and timbre."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...phonetics.phones import VOWELS
from ...text.pronunciation import PRIMARY
from ...util.arrays import Doubles, Indices
from ..engines.synthesizer import Utterance, WordToSay, per_phone
from .emotions import BANDS_HZ, STRESSED, WEAK, Change, Delivery, Emotion, delivery_of
from .settings import EMPHASIS_SEMITONES, EMPHASIS_STRETCH, FARTHEST_PITCH, Prosody
from .vocoder import HIGHEST_HZ, LONGEST_STRETCH, LOWEST_HZ, AnalysedSpeech, Warp

# EmoDB's actors exaggerate. Intensity 1 has their pace, but only this share of their changes to pauses, pitch, loudness
# and timbre.
_SHARE = 0.5
# In semitones from the median. What lies farther is a creak, and is not widened.
_WIDEST = 7
_SMOOTHING = np.hanning(9) / np.hanning(9).sum()


class _Syllables(NamedTuple):
    """For each phone, `numbers` has its syllable's, and `parts` has Change.ONSET, VOWEL or CODA."""

    pattern: str
    numbers: Indices
    parts: Indices


def pause_stretch(emotion: Emotion) -> float:
    """How many times longer a pause is."""
    if not emotion.intensity:
        return 1.0
    return min(float(np.exp(_SHARE * emotion.intensity * delivery_of(emotion.name).pauses)), LONGEST_STRETCH)


def acted(words: Sequence[WordToSay], neutral: Utterance, rate: int, prosody: Sequence[Prosody]) -> Utterance:
    """`prosody` has an entry for each word. Its rate counts from the pace at which the voice has spoken."""
    if not any(word.changes_pitch or word.rate != 1 for word in prosody):
        return neutral
    syllables, times, recording = _syllables(words), np.array(neutral.times), AnalysedSpeech(neutral.samples, rate)
    of_phones = per_phone(words, prosody)
    pitch = _Pitch(recording, times, syllables)
    stretches = np.array([EMPHASIS_STRETCH**phone.emphasis / phone.rate for phone in of_phones])
    semitones = pitch.for_markup(of_phones)

    # Each emotion is worked out for the whole sentence, and holds for its own words.
    emotions: list[tuple[Emotion, Doubles, Doubles]] = []
    for emotion in dict.fromkeys(word.emotion for word in prosody if word.emotion.intensity):
        delivery, holds = delivery_of(emotion.name), np.array([float(phone.emotion == emotion) for phone in of_phones])
        changes = delivery.changes(syllables.pattern, is_question=words[-1].pause == "?")[syllables.numbers]
        stretches *= _stretches(emotion, changes[np.arange(len(times)), syllables.parts], times) ** holds
        semitones += pitch.spread_over(holds) * pitch.for_emotion(delivery, changes, _SHARE * emotion.intensity)
        emotions.append((emotion, holds, changes[pitch.anchors, Change.LOUDNESS]))

    of_pauses = np.array([pause_stretch(phone.emotion) / phone.rate for phone in of_phones[:-1]])
    warp = _warp(times, stretches, of_pauses, len(neutral.samples) / rate)
    samples = recording.reshaped(pitch.moved(semitones), warp).astype(np.float64)

    origins = np.interp(np.arange(len(samples)) / rate, warp.new, warp.old)
    voicing = np.interp(origins, recording.moments, _smoothed(recording.pitch > 0))
    for emotion, holds, loudness in emotions:
        share, weights = _SHARE * emotion.intensity, np.interp(origins, recording.moments, pitch.spread_over(holds))
        decibels = share * weights * np.interp(origins, times[pitch.anchors].mean(axis=1), loudness)
        timbre = share * delivery_of(emotion.name).timbre
        samples = _with_timbre(samples, rate, timbre, voicing * weights) * 10 ** (decibels / 20)
    return Utterance(samples.astype(np.float32), [(start, end) for start, end in np.interp(times, *warp).tolist()])


class _Pitch:
    """The voice's own melody in semitones, and changes to it. Each has a value at every moment of the analysis."""

    def __init__(self, recording: AnalysedSpeech, times: Doubles, syllables: _Syllables) -> None:
        self._moments, self._times = recording.moments, times
        self._stressed = np.array(list(syllables.pattern))[syllables.numbers] == STRESSED
        # A hum has no vowel, and its phones stand in.
        vowels = syllables.parts == Change.VOWEL
        self.anchors = vowels if vowels.any() else ~vowels
        hertz = recording.pitch if recording.pitch.any() else np.full(len(recording.pitch), float(LOWEST_HZ))
        self._voiced = np.flatnonzero(hertz)
        self._own = np.interp(np.arange(len(hertz)), self._voiced, 12 * np.log2(hertz[self._voiced]))
        self._middle = float(np.median(self._own[self._voiced]))
        self._tune = np.clip(self._own - self._middle, -_WIDEST, _WIDEST)

    def spread_over(self, of_phones: Doubles) -> Doubles:
        return _smoothed(np.interp(self._moments, self._times.ravel(), np.repeat(of_phones, 2)))

    def for_markup(self, of_phones: Sequence[Prosody]) -> Doubles:
        own = 2 ** (self._middle / 12)
        medians = np.array([max((phone.hertz or own) + phone.added_hertz, LOWEST_HZ) for phone in of_phones])
        heights = 12 * np.log2(medians / own) + [phone.semitones for phone in of_phones]
        accents = EMPHASIS_SEMITONES * self._stressed * [phone.emphasis for phone in of_phones]
        widening = self.spread_over(np.array([phone.spread - 1 for phone in of_phones])) * self._tune
        return self.spread_over(np.clip(heights, -FARTHEST_PITCH, FARTHEST_PITCH) + accents) + _smoothed(widening)

    def for_emotion(self, delivery: Delivery, changes: Doubles, share: float) -> Doubles:
        """Wider, with each syllable's own change, and raised so that the median moves as the actors' did."""
        early_and_late = (self._times[self.anchors] @ [[0.75, 0.25], [0.25, 0.75]]).ravel()
        of_vowels = changes[self.anchors, Change.EARLY_PITCH : Change.LOUDNESS].ravel()
        accents = np.interp(self._moments, early_and_late, of_vowels)
        # Only the tune is widened, not the voice's own tremor.
        shape = _smoothed(np.expm1(share * delivery.spread) * self._tune + share * accents)
        return shape + self._middle + share * delivery.height - float(np.median((self._own + shape)[self._voiced]))

    def moved(self, semitones: Doubles) -> Doubles:
        """In Hz."""
        hertz = 2 ** ((self._own + semitones) / 12)
        # A soft ceiling, as a flat top would sound sung.
        return np.asarray(np.maximum(hertz / (1 + (hertz / HIGHEST_HZ) ** 8) ** (1 / 8), LOWEST_HZ))


def _stretches(emotion: Emotion, changes: Doubles, times: Doubles) -> Doubles:
    """For each phone, scaled so that the sentence's length changes as the actors' did."""
    stretches, lengths = np.exp(emotion.intensity * changes), times[:, 1] - times[:, 0]
    whole = np.exp(emotion.intensity * delivery_of(emotion.name).length)
    return np.asarray(stretches * whole * lengths.sum() / (stretches @ lengths))


def _syllables(words: Sequence[WordToSay]) -> _Syllables:
    pattern, numbers, parts = "", [], []
    for said in (word.pronunciation for word in words):
        for index, phone in enumerate(said.phones):
            if not index or said.syllables[index] != said.syllables[index - 1]:
                pattern += STRESSED if said.stress[index] == PRIMARY else WEAK
                consonant = Change.ONSET
            if phone in VOWELS:
                consonant = Change.CODA
            numbers.append(len(pattern) - 1)
            parts.append(Change.VOWEL if phone in VOWELS else consonant)
    return _Syllables(pattern, np.array(numbers), np.array(parts))


def _warp(times: Doubles, stretches: Doubles, of_pauses: Doubles, seconds: float) -> Warp:
    """What lies before the first phone and after the last keeps its length. The first may start before the sound."""
    old = np.concatenate(([min(times[0, 0], 0)], times.ravel(), [max(times[-1, 1], seconds)]))
    factors = np.ones(len(old) - 1)
    factors[1::2], factors[2:-1:2] = stretches, of_pauses
    new = np.concatenate(([0], np.cumsum(np.diff(old) * np.minimum(factors, LONGEST_STRETCH))))
    return Warp(old, new - np.interp(0, old, new))


def _with_timbre(samples: Doubles, rate: int, decibels: Doubles, voicing: Doubles) -> Doubles:
    """Gives the voiced sounds the timbre, and leaves them as loud as they were."""
    size = 1 << (len(samples) + rate // 10).bit_length()
    gains = 10 ** (np.interp(np.log1p(np.fft.rfftfreq(size, 1 / rate)), np.log1p(BANDS_HZ), decibels) / 20)
    filtered = np.fft.irfft(np.fft.rfft(samples, size) * gains)[: len(samples)]
    if power := voicing @ filtered**2:
        filtered *= np.sqrt(voicing @ samples**2 / power)
    return np.asarray(samples + voicing * (filtered - samples))


def _smoothed(values: np.ndarray) -> Doubles:
    return np.convolve(np.pad(values, len(_SMOOTHING) // 2, "edge"), _SMOOTHING, "valid")
