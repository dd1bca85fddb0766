"""A recording's speech as phrases: stretches between pauses, each short enough to have one speaker and one language."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..audio.analysis.gain_control import with_gain_control
from ..audio.analysis.speech_detector import WINDOW, WINDOW_SECONDS, SpeechDetector, speech_spans
from ..speakers import Turn, speaker_at
from ..util.arrays import Floats
from ..util.timing import FPS, HOP

# In seconds. Two of the longest phrases fill a window of Whisper.
_LONGEST, _SHORTEST = 13.5, 0.5
_TOO_SHORT_TO_JUDGE, _JOINED_ACROSS = 2.0, 0.7
# The detector misses a soft first or last sound, so Whisper also hears this much around a phrase.
_MARGIN = 0.4
# How far from the diarizer's change of speaker the cut may move to find a quiet moment.
_LEEWAY = 0.25
# Speech reaches this probability within a syllable or two. A note or a shout that passes for speech seldom does.
_SURE, _NEAR_SURE_SPEECH = 0.85, 1.0
# A window that is surely speech counts as this many dB louder than one that surely is not.
_SPEECH_DB = 20


@dataclass(frozen=True, slots=True)
class Phrase:
    """Speech from `start` to `end`, in seconds. With its margins, it takes the frames from `first` to `last`."""

    start: float
    end: float
    speaker: str | None = None
    first: int = 0
    last: int = 0

    @property
    def seconds(self) -> float:
        return self.end - self.start


class Activity:
    """Where a recording has speech. `blocks` are all of it, at the engine's rate."""

    def __init__(self, blocks: Iterable[Floats]) -> None:
        detector, waiting = SpeechDetector(), np.zeros(0, np.float32)
        found, powers, samples = [waiting], [waiting], 0
        for block in with_gain_control(blocks):
            found.append(detector.push(block))
            whole, waiting = np.split(np.concatenate((waiting, block)), [len(found[-1]) * WINDOW])
            powers.append(whole.reshape(-1, WINDOW).var(1))
            samples += len(block)
        probabilities = np.concatenate(found)
        self.frames = samples // HOP
        self.spans = list(_credible(speech_spans(probabilities), probabilities))
        self._loudness = 10 * np.log10(np.concatenate(powers) + 1e-12) + _SPEECH_DB * probabilities

    def phrases(self, turns: Sequence[Turn] = ()) -> list[Phrase]:
        changes = np.array([(a.end + b.start) / 2 for a, b in pairwise(turns) if a.speaker != b.speaker])
        parts = (part for span in self.spans for turn in self._cut_at(changes, *span) for part in self._short(*turn))
        phrases = _joined(Phrase(start, end, speaker_at(turns, start, end)) for start, end in parts)
        limits = [0.0, *((a.end + b.start) / 2 for a, b in pairwise(phrases)), self.frames / FPS]
        return [
            replace(it, first=round(max(it.start - _MARGIN, low) * FPS), last=round(min(it.end + _MARGIN, high) * FPS))
            for it, (low, high) in zip(phrases, pairwise(limits), strict=False)
        ]

    def _cut_at(self, changes: np.ndarray, start: float, end: float) -> Iterator[tuple[float, float]]:
        for change in changes[slice(*np.searchsorted(changes, (start, end)))].tolist():
            if start + _SHORTEST <= change <= end - _SHORTEST:
                yield start, (start := self._quietest(change - _LEEWAY, change + _LEEWAY))
        yield start, end

    def _short(self, start: float, end: float) -> Iterator[tuple[float, float]]:
        while end - start > _LONGEST:
            yield start, (start := self._quietest(start + _LONGEST / 3, min(start + _LONGEST, end - _LONGEST / 3)))
        yield start, end

    def _quietest(self, start: float, end: float) -> float:
        """Three windows are longer than the closure of a stop, so the moment is seldom within a word."""
        first = round(start / WINDOW_SECONDS)
        smoothed = np.convolve(self._loudness[first : round(end / WINDOW_SECONDS)], np.ones(3), "valid")
        return (first + int(smoothed.argmin()) + 1.5) * WINDOW_SECONDS


def sounds_of(phrases: Iterable[Phrase], blocks: Iterable[Floats]) -> Iterator[Floats]:
    """The samples of each phrase, with its margins. Only those that are still needed are kept in memory."""
    stream, held, origin = iter(blocks), np.zeros(0, np.float32), 0
    for phrase in phrases:
        first, last = phrase.first * HOP, phrase.last * HOP
        while origin + len(held) < last and (block := next(stream, None)) is not None:
            passed = min(max(first - origin, 0), len(held))
            held, origin = np.concatenate((held[passed:], block)), origin + passed
        sound = held[first - origin : last - origin]
        yield np.pad(sound, (0, last - first - len(sound)))


def _credible(spans: list[tuple[float, float]], probabilities: Floats) -> Iterator[tuple[float, float]]:
    for start, end in spans:
        first, last = (round(time / WINDOW_SECONDS) for time in (start - _NEAR_SURE_SPEECH, end + _NEAR_SURE_SPEECH))
        if probabilities[max(first, 0) : last].max() >= _SURE:
            yield start, end


def _joined(phrases: Iterable[Phrase]) -> list[Phrase]:
    """A word or two tell little about the language, so they join the same speaker's phrase beside them."""
    joined: list[Phrase] = []
    for phrase in phrases:
        if (
            joined
            and (before := joined[-1]).speaker == phrase.speaker
            and phrase.start - before.end < _JOINED_ACROSS
            and min(before.seconds, phrase.seconds) < _TOO_SHORT_TO_JUDGE
            and phrase.end - before.start <= _LONGEST
        ):
            joined[-1] = replace(before, end=phrase.end)
        else:
            joined.append(phrase)
    return joined
