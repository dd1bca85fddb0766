"""Chooses a track's mouth shapes as an animator would: few changes, and each shape held long enough to be seen."""

import itertools
from collections.abc import Iterable

import numpy as np

from visemes import Track

from .costs import SHAPES, Costs, costs, open_a_vowel_in_each
from .mouth_shapes import TICKS_PER_SECOND, MouthCue, MouthShape, drawn

_HOLD_TICKS = 7
# What a change of drawing must gain, in the units of the cost table.
_CHANGE_COST = 3.0
# Syllable after syllable can ask for closed teeth, as in "she sees it". For longer than this, it looks frozen.
_STILL_TICKS = 40
# Just over a frame at 24 a second, so that no frame rate can drop it.
_IN_BETWEEN_TICKS = 5
# A mouth pops open, but closes and rounds by way of a drawing in between.
_IN_BETWEENS = {
    **{
        (MouthShape.WIDE, shape): MouthShape.OPEN
        for shape in (MouthShape.SHUT, MouthShape.TEETH, MouthShape.BITE, MouthShape.REST)
    },
    **{(shape, MouthShape.PUCKER): MouthShape.ROUND for shape in (MouthShape.WIDE, MouthShape.OPEN, MouthShape.TONGUE)},
}


def mouth_cues(track: Track, extended: str) -> list[MouthCue]:
    """Cues from 0 to the track's end, without gaps. `extended` has the letters of the optional shapes to use."""
    # Without the added millionth, rounding error would turn 0.29 s into 28 ticks.
    ticks = int(track.duration * TICKS_PER_SECOND + 1e-6)
    if ticks < _HOLD_TICKS:
        return [MouthCue(0, ticks, drawn(MouthShape.REST, extended))]
    table = costs(track, ticks)
    cues = _cheapest(table)
    if still := [cue for cue in cues if cue.shape is MouthShape.TEETH and cue.end - cue.start > _STILL_TICKS]:
        open_a_vowel_in_each(table, track, still)
        cues = _cheapest(table)
    return _joined(MouthCue(cue.start, cue.end, drawn(cue.shape, extended)) for cue in _with_in_betweens(cues))


def _cheapest(table: Costs) -> list[MouthCue]:
    """The held shapes that cost least in all, by dynamic programming over where each cue ends."""
    ticks = len(table)
    totals = np.concatenate([np.zeros((1, len(SHAPES))), table.cumsum(axis=0)])
    best = np.full(ticks + 1, np.inf)
    best[0] = 0
    # For a cue of each shape that starts at or before each tick: the least of `best - totals` at its start.
    openings = np.empty_like(totals)
    lowest = np.full(len(SHAPES), np.inf)
    # A cue that ends in one block starts in an earlier one, so a whole block is settled at once.
    for first in range(0, ticks + 1 - _HOLD_TICKS, _HOLD_TICKS):
        starts = slice(first, min(first + _HOLD_TICKS, ticks + 1 - _HOLD_TICKS))
        ends = slice(starts.start + _HOLD_TICKS, starts.stop + _HOLD_TICKS)
        openings[starts] = np.minimum(lowest, np.minimum.accumulate(best[starts, None] - totals[starts]))
        lowest = openings[starts.stop - 1]
        best[ends] = (openings[starts] + totals[ends]).min(axis=1) + _CHANGE_COST

    cues, end = [], ticks
    while end:
        start = end - _HOLD_TICKS
        shape = int((openings[start] + totals[end]).argmin())
        while start and openings[start - 1, shape] == openings[start, shape]:
            start -= 1
        cues.append(MouthCue(start, end, SHAPES[shape]))
        end = start
    return _joined(reversed(cues))


def _with_in_betweens(cues: list[MouthCue]) -> Iterable[MouthCue]:
    for cue, following in itertools.pairwise(cues):
        between, start = _IN_BETWEENS.get((cue.shape, following.shape)), cue.end - _IN_BETWEEN_TICKS
        if between and start - cue.start >= _HOLD_TICKS:
            yield from (MouthCue(cue.start, start, cue.shape), MouthCue(start, cue.end, between))
        else:
            yield cue
    yield cues[-1]


def _joined(cues: Iterable[MouthCue]) -> list[MouthCue]:
    runs = (list(run) for _, run in itertools.groupby(cues, lambda cue: cue.shape))
    return [MouthCue(run[0].start, run[-1].end, run[0].shape) for run in runs]
