"""Phrases of one language, joined into the windows that Whisper hears. A window costs the same however full it is."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from ..util.arrays import Floats
from ..util.timing import FPS
from .phrases import Phrase
from .whisper import WINDOW_SECONDS

# Whisper drops the last words of a window that is full to its end.
_MOST_FRAMES = (WINDOW_SECONDS - 1) * FPS
# In windows. A cut that is not at a pause of this length, or at a change of speaker, may well be within a sentence.
_CUT_COST, _SENTENCE_PAUSE = 2.0, 0.8
# Whisper passes over a quiet speaker beside a loud one, so each phrase is brought near to this root mean square.
_LEVEL, _MOST_GAIN = 0.05, 300.0


@dataclass(frozen=True, eq=False)
class Window:
    """`samples` are those of the phrases, one after another."""

    lang: str
    phrases: tuple[Phrase, ...]
    samples: Floats

    @property
    def edges(self) -> list[int]:
        """The frame of the window at which each phrase begins, and the one at which the last ends."""
        return [0, *accumulate(phrase.last - phrase.first for phrase in self.phrases)]

    def phrase_at(self, seconds: float) -> int:
        return min(max(bisect_right(self.edges, seconds * FPS) - 1, 0), len(self.phrases) - 1)

    def offset(self, phrase: int) -> float:
        """The recording's time less the window's, within this phrase."""
        return (self.phrases[phrase].first - self.edges[phrase]) / FPS


def windows_of(phrases: Sequence[Phrase], langs: Sequence[str], sounds: Iterable[Floats]) -> Iterator[Window]:
    """Each comes as soon as its last phrase has been read."""
    by_language = defaultdict(list)
    for phrase, lang in zip(phrases, langs, strict=True):
        by_language[lang].append(phrase)
    lasts = {phrase for own in by_language.values() for phrase in _last_phrases(own)}
    waiting = defaultdict(list)
    for phrase, lang, sound in zip(phrases, langs, sounds, strict=True):
        waiting[lang].append((phrase, levelled(sound)))
        if phrase in lasts:
            own, parts = zip(*waiting.pop(lang), strict=True)
            yield Window(lang, own, np.concatenate(parts))


def levelled(sound: Floats) -> Floats:
    return sound * np.float32(_LEVEL / max(float(sound.std()), _LEVEL / _MOST_GAIN))


def _last_phrases(phrases: Sequence[Phrase]) -> Iterator[Phrase]:
    """Those that end a window, such that the windows are few and end where sentences are likely to."""
    reached = [0, *accumulate(phrase.last - phrase.first for phrase in phrases)]
    cuts = [*(_cut_cost(*pair) for pair in pairwise(phrases)), 0.0]
    best = [(0.0, 0)]
    for end, cut in enumerate(cuts, 1):
        earliest = min(bisect_right(reached, reached[end] - _MOST_FRAMES), end - 1)
        best.append(min((best[start][0] + 1 + cut, start) for start in range(earliest, end)))
    end = len(phrases)
    while end:
        yield phrases[end - 1]
        end = best[end][1]


def _cut_cost(before: Phrase, after: Phrase) -> float:
    doubt = max(1 - (after.start - before.end) / _SENTENCE_PAUSE, 0)
    return _CUT_COST * doubt / (1 if before.speaker == after.speaker else 4)
