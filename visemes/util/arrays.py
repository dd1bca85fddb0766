"""Array types, and the runs in a mask. Comments give shapes, with time first."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Indices = NDArray[np.intp]


def runs(mask: NDArray[np.bool_]) -> Indices:
    """(runs, 2): where each run of true values starts, and the index after its end."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
