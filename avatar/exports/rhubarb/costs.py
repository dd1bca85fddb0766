"""A cost for each mouth shape at each tick of a track, which is higher the more wrong the shape would look."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from visemes import PhoneSpan, Track, Viseme

from .mouth_shapes import TICKS_PER_SECOND, MouthCue, MouthShape

Costs = NDArray[np.float64]
SHAPES = tuple(MouthShape)

# An entry lists shapes by their letters, each with its cost for a tick. Any other shape costs this much.
_WRONG = 4.0
_WIDE, _OPEN, _NARROW = "D0 C1 H3", "C0 D1 H1 E2 B2", "B0 C1"
_ROUND, _PUCKER = "E0 F1.5 C2", "F0 E1.5"
# The tongue makes these sounds out of sight, so the lips may stay with the vowels around them.
_HIDDEN = "B0 C0.4 E0.3 F0.2 H0.6 D1.5"
_BY_VISEME = {
    Viseme.PP: "A0",
    Viseme.FF: "G0",
    Viseme.TH: "B0 H0.5 C1.5 F1.5",
    Viseme.DD: "B0 F0.3 E0.8 C1 H1",
    Viseme.KK: _HIDDEN,
    Viseme.CH: "B0 F0.2 E2",
    Viseme.SS: "B0 F0.6",
    Viseme.NN: _HIDDEN,
    Viseme.RR: "E0 F0.2 B0.3 C1.5",
    Viseme.AA: _WIDE,
    Viseme.E: _OPEN,
    Viseme.I: _NARROW,
    Viseme.O: _ROUND,
    Viseme.U: _PUCKER,
}
# Each pair has the entry for a short sound and the entry for a long one. A jaw needs time to drop, and a tongue needs
# time to be seen.
_BY_PHONE = {
    "ə": ("C0 B0.4 E0.5 H0.5 F1.5 D1.5", _OPEN),
    "ʌ": (_OPEN, "C0 D0 H2"),
    "æ": (_OPEN, "D0 C0.3 H2"),
    "ɪ": ("B0 C0 E2", "C0 B0.6"),
    "ɚ": ("E0 B0.5 C0.5 F1", "E0 F2 C2"),
    "l": ("H0 B0.2 C0.3 E0.3 F0.3 D1.5", "H0 C1.5 E1.5 B2 F2"),
    "r": ("B0 C0.4 E0.3 F0.3",) * 2,
    "h": ("B0 C0 D0 E0 F0 H1",) * 2,
    "w": ("F0",) * 2,
}
_LONG_TICKS = 9
_GLIDES = {
    "aɪ": (_WIDE, "B0 C0.2 D1.5"),
    "aʊ": (_WIDE, "E0 F0.3 C1.5 D2"),
    "eɪ": (_OPEN, "B0 C0.5"),
    "oʊ": (_ROUND, "F0 E0.7"),
    "ɔɪ": (_ROUND, "B0 C0.5 E2"),
}
_GLIDE_FROM = 0.6
# Through a catch of breath the mouth stays as it is, and between phrases it only slackens.
_PAUSES = ((12, "A0.3 B0 C0 D0.3 E0 F0 G1 H1 X0.3"), (30, "B0 X0.2 C0.6 E0.6 F0.6 A0.5"))
_REST = "X0 A2 B2"
# Lips move before they are heard, and a late mouth shows sooner than an early one.
_LEAD_TICKS = 2
# Costs in the middle of a closure are multiplied by this, so that the closure is always shown.
_CLOSURE_WEIGHT = 100
_CLOSURES = (Viseme.PP, Viseme.FF)
_UNROUNDED_VOWELS = (Viseme.AA, Viseme.E, Viseme.I)
_OPENED = "C0 B3"


def costs(track: Track, ticks: int) -> Costs:
    """(ticks, SHAPES)"""
    table = np.tile(_row(_REST), (ticks, 1))
    for span in track.phones:
        start, end = _ticks(span)
        if span.viseme is Viseme.SIL and (start == 0 or span is track.phones[-1]):
            continue
        for first, entry in _entries(span, end - start):
            table[start + first : end] = _row(entry)
        if span.viseme in _CLOSURES:
            middle = min((start + end) // 2 + _LEAD_TICKS, end - 1)
            table[middle : middle + 1] *= _CLOSURE_WEIGHT
    return table


def open_a_vowel_in_each(table: Costs, track: Track, cues: list[MouthCue]) -> None:
    """Makes the longest vowel of each cue ask for an open mouth."""
    vowels = sorted(_ticks(span) for span in track.phones if span.viseme in _UNROUNDED_VOWELS)
    for cue in cues:
        if within := vowels[bisect_left(vowels, (cue.start,)) : bisect_left(vowels, (cue.end,))]:
            start, end = max(within, key=lambda vowel: vowel[1] - vowel[0])
            table[start : min(end, cue.end)] = _row(_OPENED)


def _ticks(span: PhoneSpan) -> tuple[int, int]:
    start, end = (max(0, round(time * TICKS_PER_SECOND) - _LEAD_TICKS) for time in (span.start, span.end))
    return start, max(end, start + 1)


def _entries(span: PhoneSpan, ticks: int) -> Iterator[tuple[int, str]]:
    """Each entry, and the tick of the phone from which it holds."""
    if span.viseme is Viseme.SIL:
        yield 0, next((entry for longest, entry in _PAUSES if ticks <= longest), _REST)
    elif span.phone in _GLIDES:
        yield from zip((0, round(_GLIDE_FROM * ticks)), _GLIDES[span.phone], strict=True)
    elif span.phone in _BY_PHONE:
        yield 0, _BY_PHONE[span.phone][ticks >= _LONG_TICKS]
    else:
        yield 0, _BY_VISEME[span.viseme]


@cache
def _row(entry: str) -> Costs:
    given = {word[0]: float(word[1:]) for word in entry.split()}
    return np.array([given.get(shape, _WRONG) for shape in SHAPES])
