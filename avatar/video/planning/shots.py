"""Which shot and which title are on at each moment."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from visemes import FPS
from visemes.util.arrays import runs

from ...staging import Performance
from ...staging.cues.cue import TimedCue, changes
from ...staging.interview.cuts import SHORTEST_SHOT, planned_cuts
from ..graphics.titles import Title
from .camera import DEFAULT_SHOT

# In seconds.
_TITLE, _SHORTEST_NAME_TITLE, _AFTER_CUT = 5.0, 2.2, 0.3
_PAUSE = 0.8


class Shot(NamedTuple):
    """`size` is close, medium or full. `person` is shown alone, or is None for both."""

    start: float
    size: str
    person: int | None


def plan_shots(performance: Performance) -> list[Shot]:
    """The shots in order, from time 0.

    In an interview, close and medium shots follow the speaker, unless their cue names a person.
    """
    cued = [(0.0, None), *((max(time, 0), timed) for time, timed in changes(performance.cues, "shot"))]
    is_alone = len(performance.people) == 1
    cuts = [(0.0, 0)] if is_alone else planned_cuts(performance.speaking().T.tolist(), FPS)
    shots: list[Shot] = []
    for (start, timed), (end, _) in pairwise([*cued, (math.inf, None)]):
        for shot in _shots(timed, start, end, cuts, is_alone=is_alone) if start < end else ():
            if not shots or shot[1:] != shots[-1][1:]:
                shots.append(shot)
    return shots


def _shots(
    timed: TimedCue | None, start: float, end: float, cuts: Sequence[tuple[float, int | None]], *, is_alone: bool
) -> Iterator[Shot]:
    size, person = (str(timed.cue.value), timed.person) if timed else (DEFAULT_SHOT, None)
    if is_alone:
        yield Shot(start, size, 0)
    elif size == "both":
        yield Shot(start, DEFAULT_SHOT, None)
    elif person is not None or size == "full":
        yield Shot(start, size, person)
    else:
        # No cut to the speaker comes so near a cued one that a shot would flash by.
        earliest, latest = start + SHORTEST_SHOT - 1 / FPS, end - SHORTEST_SHOT
        first = [subject for time, subject in cuts if time < min(earliest, end)][-1]
        for time, subject in [(start, first), *(cut for cut in cuts if earliest <= cut[0] <= latest)]:
            yield Shot(time, DEFAULT_SHOT if subject is None else size, subject)


def plan_titles(performance: Performance, shots: Sequence[Shot], *, names: bool) -> list[Title]:
    """The cued titles. With `names`, each person's name is added when they are first seen speaking for long enough."""
    cued = sorted((timed for timed in performance.cues if timed.cue.action == "title"), key=lambda timed: timed.time)
    titles = [
        Title(time, min(time + (cue.seconds or _TITLE), following), str(cue.value))
        for (time, _, cue), following in zip(cued, [*(timed.time for timed in cued[1:]), math.inf], strict=False)
        if str(cue.value).strip("| \n").casefold() not in ("", "off")
    ]
    speaking = performance.speaking()
    times = np.arange(speaking.shape[1]) / FPS
    shot_at = np.searchsorted([shot.start for shot in shots], times, side="right") - 1
    for index, person in enumerate(performance.people):
        if not (names and person.title.strip("| \n")):
            continue
        is_free = np.array([shot.person in (index, None) for shot in shots])[shot_at] & _in_turn(speaking, index)
        for title in titles:
            is_free &= (times < title.start - _AFTER_CUT) | (times >= title.end)
        # An interview's name title keeps to one shot, since the next may be of the other person.
        if len(performance.people) > 1:
            is_free[1:] &= shot_at[1:] == shot_at[:-1]
        if windows := runs(is_free).tolist():
            # The first that is long enough, or else the longest.
            first, last = max(windows, key=lambda run: min(run[1] - run[0], (_SHORTEST_NAME_TITLE + _AFTER_CUT) * FPS))
            start, is_on_right = first / FPS + _AFTER_CUT, index == 1 and shots[shot_at[first]].person is None
            titles.append(Title(start, min(start + _TITLE, last / FPS), person.title, is_on_right))
    return sorted(title for title in titles if title.start < title.end)


def _in_turn(speaking: NDArray[np.bool_], person: int) -> NDArray[np.bool_]:
    """From when the person speaks until another has spoken alone for a while."""
    frames = np.arange(speaking.shape[1])
    latest = np.maximum.accumulate(np.where(speaking, frames, -1), axis=1)
    return np.asarray((latest[person] >= 0) & (latest.max(axis=0) - latest[person] < _PAUSE * FPS))
