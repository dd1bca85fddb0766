"""Moves a neural voice's phone boundaries to where the recognizer hears them, but never far.

VITS's durations say when each symbol is attended to, not when it is heard. The gap differs by voice and by phone.
"""

from collections.abc import Sequence

import numpy as np

from ...alignment.evidence import gather_evidence
from ...phonetics.phones import PHONE_INDEX, PHONES, SILENCE
from ...util.arrays import Floats
from ...util.timing import FPS
from .edges import STOPS, Times

# In frames: the farthest move, the usual error of the voice's own times, and the shortest phone.
_REACH, _SPREAD, _SHORTEST = 10, 3, 2
# Even a phone that the recognizer does not hear at all is not squeezed out.
_FLOOR = 0.02
_MOVES = np.arange(-_REACH, _REACH + 1)
_IMPOSSIBLE = -1e6


def refined(phones: Sequence[str], times: Times, samples: Floats, rate: int) -> Times:
    """The best boundaries under the recognizer's posteriors and a Gaussian prior on each move."""
    labels, bounds, places = [SILENCE], [times[0][0]], []
    for phone, (start, end) in zip(phones, times, strict=True):
        if start > bounds[-1]:
            labels.append(SILENCE)
            bounds.append(start)
        places.append(len(bounds) - 1)
        labels.append(PHONE_INDEX[phone])
        bounds.append(end)
    labels.append(SILENCE)

    margin = 3 * _REACH
    posteriors = gather_evidence([np.pad(samples, margin * rate // FPS)], rate).posteriors
    totals = np.cumsum(np.log(np.pad(posteriors, ((1, 0), (0, 0))) + _FLOOR), axis=0)
    frames = np.clip(np.rint(np.array(bounds) * FPS).astype(int)[:, None] + margin + _MOVES, 0, len(posteriors))
    best, came_from = np.zeros(len(_MOVES)), []
    for index, candidates in enumerate(frames):
        if index:
            lengths = candidates[:, None] - frames[index - 1]
            shortest = 0 if labels[index] == SILENCE else _SHORTEST
            paths = best + _IMPOSSIBLE * np.maximum(shortest - lengths, 0)
            came_from.append(paths.argmax(axis=1))
            best = paths.max(axis=1)
        # A boundary gains what the phone before it has over the phone after it, up to there.
        best = best + totals[candidates, labels[index]] - totals[candidates, labels[index + 1]]
        best -= (_MOVES / _SPREAD) ** 2 / 2
    moves = [int(best.argmax())]
    for sources in reversed(came_from):
        moves.append(int(sources[moves[-1]]))
    seconds = ((frames[np.arange(len(frames)), moves[::-1]] - margin) / FPS).tolist()
    for index in range(1, len(seconds)):
        # The recognizer takes the closure of a last stop for the pause, but the lips stay shut until its burst.
        if labels[index + 1] == SILENCE and PHONES[labels[index]].symbol in STOPS:
            seconds[index] = min(max(seconds[index], bounds[index]), *seconds[index + 1 : index + 2], np.inf)
    return [(seconds[place], seconds[place + 1]) for place in places]
