"""Key reduction: Ramer-Douglas-Peucker, with a tolerance for each frame."""

from dataclasses import dataclass

import numpy as np

from ..loading.container import Array

# Splitting starts from keys this many frames apart, which bounds its depth on a long track.
_LONGEST_SEGMENT = 2048


@dataclass(frozen=True)
class Keys:
    """`times` are seconds, and `values` has a row for each."""

    times: Array
    values: Array


def linear_keys(values: Array, tolerances: Array, *, norm: float = np.inf) -> Array:
    """The frames to keep, so that straight lines between them stay within each frame's tolerance of every row."""
    frames = np.arange(len(values))
    keys = np.union1d(frames[::_LONGEST_SEGMENT], frames[-1:])
    while len(frames) and len(keys) > 1:
        segments = np.minimum(np.searchsorted(keys, frames, side="right"), len(keys) - 1)
        before, after = keys[segments - 1], keys[segments]
        line = values[before] + (values[after] - values[before]) * ((frames - before) / (after - before))[:, None]
        excess = np.linalg.norm(line - values[frames], norm, axis=1) / tolerances[frames]
        worst = np.zeros(len(keys))
        np.maximum.at(worst, segments, excess)
        is_split = worst[segments] > 1
        peaks = np.flatnonzero(is_split & (excess == worst[segments]))
        added = frames[peaks[np.unique(segments[peaks], return_index=True)[1]]]
        keys, frames = np.union1d(keys, added), np.setdiff1d(frames[is_split], added, assume_unique=True)
    return keys


def step_keys(values: Array) -> Array:
    """The frames at which a row changes, and both ends."""
    return np.union1d(np.flatnonzero(np.diff(values, axis=0).any(axis=1)) + 1, [0, len(values) - 1])
