"""Analysis windows that may be lopsided, for when little of the future is known."""

import numpy as np

from ..util.arrays import Floats


def hann(length: int, *, peak: float, rise: float, fall: float) -> Floats:
    """A window that sums to 1. It rises over `rise` samples to the start of sample `peak`, and falls over `fall`."""
    offsets = np.arange(length) + 0.5 - peak
    window = 1 + np.cos(np.pi * np.clip(offsets / np.where(offsets < 0, rise, fall), -1, 1))
    return np.asarray(window / window.sum(), np.float32)
