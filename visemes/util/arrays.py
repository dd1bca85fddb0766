"""Array types, and the runs in a mask. Comments give shapes, with time first."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


def runs(mask: Mask, *, joining: int = 0) -> Indices:
    """(runs, 2): where each run of true values starts, and the index after its end.

    Runs that are at most `joining` values apart count as one.
    """
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    gaps = edges[1:-1].reshape(-1, 2)
    return np.concatenate((edges[:1], gaps[gaps[:, 1] - gaps[:, 0] > joining].ravel(), edges[-1:])).reshape(-1, 2)
