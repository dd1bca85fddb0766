"""Mends samples before they are analysed, without looking ahead."""

import numpy as np

from ..util.arrays import Floats

# Far above full scale, and far below what overflows when squared.
_LOUDEST_SAMPLE = 1e5


class Mending:
    """A NaN, infinite or absurd sample repeats the one before it, which is silence whatever the DC offset."""

    def __init__(self) -> None:
        self.last = np.float32(0)

    def __call__(self, samples: Floats) -> Floats:
        # One product finds every kind of bad sample.
        if not np.vdot(samples, samples) <= _LOUDEST_SAMPLE**2:
            good = np.abs(samples) <= _LOUDEST_SAMPLE
            samples = np.concatenate(([self.last], samples[good]))[good.cumsum()]
        if len(samples):
            self.last = samples[-1]
        return samples
