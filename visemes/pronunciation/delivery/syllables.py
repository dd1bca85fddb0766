"""The length, loudness, pitch and vowel quality of each syllable that was said."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...alignment import AlignedWord, Evidence
from ...phonetics.durations import TYPICAL_FRAMES
from ...phonetics.phones import IS_VOWEL, PHONE_INDEX, PHONES
from ...util.arrays import Doubles, Floats, Indices, Mask
from ..measurement.attempt import log_pace_of

_REDUCED = [PHONE_INDEX[symbol] for symbol in "əɪɚ"]
# A schwa is short because it is unstressed, so it is measured against the full vowel that stress would make of it.
_TYPICAL = np.where(np.arange(len(PHONES)) == PHONE_INDEX["ə"], 8, TYPICAL_FRAMES)
# In semitones. A frame this far from those around it is the tracker's error, or creak.
_OCTAVE_ERROR, _NEAR_FRAMES = 8.0, 25
_FEWEST_VOICED_FRAMES = 5
_SURELY_VOWEL = 0.5


@dataclass(frozen=True, eq=False)
class Syllables:
    """The arrays have a row for each vowel of the words that were said."""

    word: Indices  # among the aligned words
    vowel: Indices
    times: Floats  # (syllables, 2): the vowel's start and end, in frames
    pace: float  # the log of how many times longer the phones last than is typical
    stretch: Floats  # (syllables, 3): the same at this pace, for the phone before the vowel, the vowel and the next
    neighbours: Indices  # (syllables, 2): those two phones, or -1 outside the word
    level: Floats  # (syllables, 2): the vowel's mean and peak, in dB
    spectrum: Floats  # (syllables, 3): its first cepstra, which hold the tilt
    reduced: Floats  # (syllables, 3): its mean posterior of each reduced vowel
    pitch: Floats  # (syllables, 3): semitones from the speaker's median, in each third of the vowel
    voiced: Floats  # the share of the vowel that has a pitch
    tune: Floats  # the pitch of every voiced frame of the vowels, in those semitones

    def __len__(self) -> int:
        return len(self.word)


def syllables_of(words: Sequence[AlignedWord], evidence: Evidence, pitch: Floats) -> Syllables:
    """At least one word must have been said. `pitch` is Hz for each frame."""
    rows = [
        (index, phone, *word.bounds[place : place + 2])
        for index, word in enumerate(words)
        if word.said
        for place, phone in enumerate(word.said.phones)
    ]
    table = np.array(rows)
    (word, phones), times = table[:, :2].astype(np.intp).T, table[:, 2:]
    _widen_vowels(phones, word, times, evidence)
    stretch = np.log(np.maximum(np.diff(times)[:, 0], 2) / _TYPICAL[phones])
    pace = log_pace_of(stretch)

    vowels = np.flatnonzero(IS_VOWEL[phones])
    around: Indices = vowels[:, None] + np.arange(-1, 2)
    inside = np.pad(word, 1, constant_values=-1)[around + 1] == word[vowels, None]
    around = around.clip(0, len(phones) - 1)
    starts = np.minimum(times[vowels, 0] + 0.5, len(evidence) - 1).astype(np.intp)
    ends = np.clip(times[vowels, 1] + 0.5, starts + 1, len(evidence)).astype(np.intp)
    spans = [slice(start, end) for start, end in zip(starts, ends, strict=True)]
    contour, voiced = _contour(pitch, spans)
    thirds = times[vowels, :1] + np.diff(times[vowels]) * [1 / 6, 1 / 2, 5 / 6] - 0.5

    def each(values: Sequence[object], columns: int) -> Floats:
        return np.array(values, np.float32).reshape(-1, columns)

    level = evidence.level
    # The louder frames count for more, so that a silence that the vowel has taken in does not.
    weights = [np.exp((level[span] - level[span].max()) / 6) for span in spans]
    weighted = [(span, weight / weight.sum()) for span, weight in zip(spans, weights, strict=True)]
    return Syllables(
        word=word[vowels],
        vowel=phones[vowels],
        times=times[vowels].astype(np.float32),
        pace=pace,
        stretch=((stretch[around] - pace) * inside).astype(np.float32),
        neighbours=np.where(inside, phones[around], -1)[:, ::2],
        level=each([(weight @ level[span], level[span].max()) for span, weight in weighted], 2),
        spectrum=each([weight @ evidence.cepstra[span, 1:4] for span, weight in weighted], 3),
        reduced=each([weight @ evidence.posteriors[span][:, _REDUCED] for span, weight in weighted], 3),
        pitch=np.interp(thirds, np.arange(len(contour)), contour).astype(np.float32),
        voiced=each([voiced[span].mean() for span in spans], 1)[:, 0],
        tune=contour[voiced],
    )


def _widen_vowels(phones: Indices, word: Indices, times: Doubles, evidence: Evidence) -> None:
    """A stressed vowel in place of the text's schwa fits it badly, so the aligner gives its frames to a consonant."""
    is_vowel = evidence.posteriors[:, IS_VOWEL].sum(1) > _SURELY_VOWEL
    for first in np.flatnonzero((IS_VOWEL[phones[1:]] != IS_VOWEL[phones[:-1]]) & (word[1:] == word[:-1])):
        start, border, end = (round(time) for time in (*times[first], times[first + 1, 1]))
        follows = bool(IS_VOWEL[phones[first]])
        outward = is_vowel[border : max(end - 2, 0)] if follows else is_vowel[start + 2 : border][::-1]
        frames = int(np.append(outward, False).argmin())
        times[first, 1] = times[first + 1, 0] = times[first, 1] + (frames if follows else -frames)


def _contour(pitch: Floats, vowels: Sequence[slice]) -> tuple[Floats, Mask]:
    """Semitones from the median for every frame, joined across the gaps, and which frames have a pitch of their own."""
    voiced = np.zeros(len(pitch), bool)
    for span in vowels:
        voiced[span] = pitch[span] > 0
    frames = np.flatnonzero(voiced)
    if len(frames) < _FEWEST_VOICED_FRAMES:
        return np.zeros(len(pitch), np.float32), np.zeros(len(pitch), bool)
    semitones = 12 * np.log2(pitch[frames] / np.sort(pitch[frames])[len(frames) // 2])
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(semitones, _NEAR_FRAMES), 2 * _NEAR_FRAMES + 1)
    kept = abs(semitones - np.median(windows, axis=1)) < _OCTAVE_ERROR
    kept |= semitones == 0
    voiced[frames[~kept]] = False
    return np.interp(np.arange(len(pitch)), frames[kept], semitones[kept]).astype(np.float32), voiced
