"""Estimates the times of phones that lie under static, where the search has nothing to go by."""

import numpy as np
from numpy.typing import NDArray

from ..phonetics.phones import SILENCE
from ..util.arrays import Indices
from .durations import TYPICAL_FRAMES
from .graph import SHORTEST_FRAMES
from .runs import runs

# The speaker's pace starts from this much speech at the usual one.
_PRIOR_FRAMES = 100


def bridged(phones: Indices, bounds: Indices, drowned: NDArray[np.bool_]) -> Indices:
    """Shares each burst among its phones by their usual lengths. A pause beside it takes what they do not need."""
    bounds = bounds.copy()
    spoken = (phones != SILENCE) & ~drowned.take(bounds[:-1]) & ~drowned.take(bounds[1:] - 1)
    pace = (np.diff(bounds)[spoken].sum() + _PRIOR_FRAMES) / (TYPICAL_FRAMES[phones[spoken]].sum() + _PRIOR_FRAMES)
    for start, end in runs(drowned):
        first = max(int(np.searchsorted(bounds, start)) - 1, 0)
        last = min(int(np.searchsorted(bounds, end, side="right")), len(phones))
        if last - first < 2:
            continue
        outer = bounds[first : last + 1]
        heard = np.diff(outer) - np.diff(np.clip(outer, start, end))
        pauses = phones[first:last] == SILENCE
        least = np.maximum(SHORTEST_FRAMES - heard, 0)
        wanted = np.maximum(pace * TYPICAL_FRAMES[phones[first:last]] - heard - least, 0) * ~pauses + 1e-3
        room = end - start - least.sum()
        if pauses.any() and room > wanted.sum():
            wanted += pauses * (room - wanted.sum()) / pauses.sum()
        lengths = least + wanted * room / wanted.sum()
        bounds[first + 1 : last] = start + np.floor(lengths.cumsum()[:-1] + 1e-6)
    return bounds
