"""Breaks a track's words into captions, choosing the cheapest of all the ways to do so."""

import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from ...animation.track import Track, WordSpan
from ...util.checks import check_type
from ...util.errors import InputError
from ..said import said_words
from .phrasing import CLAUSE, SENTENCE, break_costs

LINE_LENGTH = 42
MIN_SECONDS, MAX_SECONDS = 1.0, 7.0
CHARACTERS_A_SECOND = 17
# In seconds: how long a caption outlasts its speech, and how early it may come to give more time for reading.
_LINGER, _LEAD = 0.5, 0.5
# A shorter blank between two captions would flicker.
_SHORTEST_BLANK = 0.3
# No caption spans a longer silence, since it would give away what comes next.
_LONGEST_PAUSE = 2.0

# These are on the scale of the costs in phrasing.py.
_PER_CAPTION = 4.0
_PER_SECOND_TOO_SHORT = 20.0
_PER_SECOND_OF_PAUSE = 6.0
_PER_UNEVEN_CHARACTER = 0.2
_PER_SENTENCE_END = 5.0
_PER_SENTENCE_END_IN_LINE = 3.0
_PER_DANGLING_END = 5.0
_LINE_BREAK_SHARE = 0.7


@dataclass(frozen=True, slots=True)
class Caption:
    """Times are seconds. `lines` are one or two, of plain text."""

    start: float
    end: float
    lines: tuple[str, ...]


def captions(track: Track) -> list[Caption]:
    """In order and never overlapping, from `track.words`."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    words = [piece for span in said_words(track.words, track.duration) for piece in _fitting(span)]
    if not words:
        raise InputError("captions need words, and this track has none; make it with `avatar align` and a script")
    return list(_timed(_Layout(words, track.duration).best(), track.duration))


def _fitting(span: WordSpan) -> Iterator[WordSpan]:
    """A word that is longer than a line is cut, after a slash or a hyphen if there is one."""
    text, first = span.word, 0
    pace = (span.end - span.start) / len(text)
    while len(text) - first > LINE_LENGTH:
        places = range(first + LINE_LENGTH, first + LINE_LENGTH // 2, -1)
        whole = [at for at in places if not unicodedata.category(text[at]).startswith("M")] or places
        cut = next((at for at in whole if text[at - 1] in " /-—"), whole[0])
        yield WordSpan(span.start + first * pace, span.start + cut * pace, text[first:cut].strip())
        first = cut
    yield WordSpan(span.start + first * pace, span.end, text[first:].strip())


class _Layout:
    """`first` and `stop` bound a run of words, as in a slice."""

    def __init__(self, words: list[WordSpan], duration: float) -> None:
        self._words = words
        self._breaks = break_costs(words)
        self._starts = [*(span.start for span in words), duration]
        self._columns = [0, *accumulate(len(span.word) + 1 for span in words)]
        self._clauses = [0, *accumulate(cost <= CLAUSE for cost in self._breaks)]
        self._sentences = [0, *accumulate(cost == SENTENCE for cost in self._breaks)]

    def best(self) -> list[Caption]:
        """Each lasts just as long as its speech."""
        count = len(self._words)
        totals, choices = [0.0] + [math.inf] * count, [(0, 0)] * (count + 1)
        for first in range(count):
            for stop, second_line, cost in self._options(first):
                if totals[first] + cost < totals[stop]:
                    totals[stop], choices[stop] = totals[first] + cost, (first, second_line)
        found, stop = [], count
        while stop:
            first, second_line = choices[stop]
            runs = self._words[first:second_line], self._words[second_line:stop]
            lines = tuple(" ".join(span.word for span in run) for run in runs if run)
            found.append(Caption(self._starts[first], self._words[stop - 1].end, lines))
            stop = first
        return found[::-1]

    def _options(self, first: int) -> Iterator[tuple[int, int, float]]:
        """For each caption that can start here: where it stops, where its second line starts, and its cost."""
        pauses = 0.0
        for stop in range(first + 1, len(self._words) + 1):
            cost, second_line = self._lines(first, stop)
            too_long = self._words[stop - 1].end - self._starts[first] > MAX_SECONDS
            if cost == math.inf or (too_long and stop > first + 1):
                return
            # Speech that is too fast to read costs the same however it is cut, so only brevity counts here.
            lacking = max(0.0, MIN_SECONDS - (self._starts[stop] - self._starts[first]))
            cost += _PER_CAPTION + self._breaks[stop - 1] + _PER_SECOND_OF_PAUSE * pauses
            cost += _PER_SENTENCE_END * self._sentence_ends(first, stop) + self._dangling(first, stop)
            yield stop, second_line, cost + _PER_SECOND_TOO_SHORT * lacking
            pause = self._starts[stop] - self._words[stop - 1].end
            if pause > _LONGEST_PAUSE:
                return
            pauses += max(0.0, pause - _LINGER)

    def _lines(self, first: int, stop: int) -> tuple[float, int]:
        if self._width(first, stop) <= LINE_LENGTH:
            return self._sentence_ends(first, stop) * _PER_SENTENCE_END_IN_LINE, stop
        best = math.inf, stop
        for middle in range(stop - 1, first, -1):
            upper, lower = self._width(first, middle), self._width(middle, stop)
            if lower > LINE_LENGTH:
                break
            if upper <= LINE_LENGTH:
                ends = self._sentence_ends(first, middle) + self._sentence_ends(middle, stop)
                cost = _LINE_BREAK_SHARE * self._breaks[middle - 1] + _PER_UNEVEN_CHARACTER * abs(upper - lower)
                best = min(best, (cost + _PER_SENTENCE_END_IN_LINE * ends, middle))
        return best

    def _dangling(self, first: int, stop: int) -> float:
        """A caption that holds the end of one sentence or clause should not stop in the midst of the next."""
        sentence = self._breaks[stop - 1] > SENTENCE and self._sentence_ends(first, stop) > 0
        clause = self._breaks[stop - 1] > CLAUSE and self._clauses[stop - 1] > self._clauses[first]
        return _PER_DANGLING_END * (sentence + clause)

    def _width(self, first: int, stop: int) -> int:
        return self._columns[stop] - self._columns[first] - 1

    def _sentence_ends(self, first: int, stop: int) -> int:
        return self._sentences[stop - 1] - self._sentences[first]


def _timed(spoken: list[Caption], duration: float) -> Iterator[Caption]:
    """Stretches each caption into the silence after it, and then before it, until there is time to read it."""
    needs = [max(MIN_SECONDS, len(" ".join(caption.lines)) / CHARACTERS_A_SECOND) for caption in spoken]
    limits = [*(caption.start for caption in spoken[1:]), duration]
    wishes = [
        max(c.start - _LEAD, min(c.start, limit - need)) for c, limit, need in zip(spoken, limits, needs, strict=True)
    ]
    reached = 0.0
    for caption, need, limit, wish, next_wish in zip(
        spoken, needs, limits, wishes, [*wishes[1:], duration], strict=True
    ):
        start = max(reached, wish)
        read = min(limit, max(caption.end, start + need))
        next_start = max(read, next_wish)
        end = max(read, caption.end + _LINGER)
        if next_start - end < _SHORTEST_BLANK:
            end = next_start
        # Files hold milliseconds.
        start = round(max(start, min(caption.start, caption.end - MAX_SECONDS)), 3)
        reached = round(max(min(end, start + MAX_SECONDS), start + 0.001), 3)
        yield Caption(start, reached, caption.lines)
