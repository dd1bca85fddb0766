"""A causal resampler. Those in libraries look ahead by an amount that they do not state, which would break `delay`."""

from functools import lru_cache
from math import ceil

import numpy as np

from ..kernel import lib, pointer
from ..util.arrays import Floats
from ..util.timing import SAMPLE_RATE, STEP

# The filter trails its input by half its length, and that is not made up.
_LENGTH_SECONDS = 0.002
_CUTOFF = 0.96
_KAISER_BETA = 6.0


@lru_cache(maxsize=8)
def _kernels(rate: int) -> Floats:
    """(PHASES, taps): a windowed sinc for each position between two input samples."""
    taps = lib.TAP_GROUP * ceil(_LENGTH_SECONDS * rate / lib.TAP_GROUP)
    age = np.arange(taps - 1, -1, -1) + np.arange(lib.PHASES)[:, None] / lib.PHASES - taps / 2
    window = np.i0(_KAISER_BETA * np.sqrt(np.maximum(1 - (2 * age / taps) ** 2, 0)))
    kernels = np.sinc(age * _CUTOFF * min(SAMPLE_RATE / rate, 1)) * window
    return np.asarray(kernels / kernels.sum(1, keepdims=True), np.float32)


class Resampler:
    """Any whole rate to the engine's, in whole steps. A step uses only input from before its end."""

    def __init__(self, rate: int) -> None:
        self._rate = rate
        self._kernels = pointer(_kernels(rate))
        self._kept = np.zeros(_kernels(rate).shape[1], np.float32)
        # How far the next step starts past the last sample taken, in 1 / SAMPLE_RATE of a sample.
        self._remainder = 0

    def needed(self, steps: int) -> int:
        """How many more input samples complete this many more steps."""
        return (self._remainder + steps * STEP * self._rate) // SAMPLE_RATE

    def push(self, samples: Floats, steps: int) -> Floats:
        """`needed(steps)` samples to (steps * STEP,)."""
        if len(samples) != self.needed(steps):
            raise ValueError(f"{steps} steps take {self.needed(steps)} samples, not {len(samples)}")
        if self._rate == SAMPLE_RATE:
            return samples
        joined, taps = np.concatenate((self._kept, samples)), len(self._kept)
        resampled = np.empty(steps * STEP, np.float32)
        # An output reads up to the last sample that is in by the output's end.
        start = self._remainder + self._rate
        lib.resample(
            pointer(joined), self._kernels, taps, start, self._rate, SAMPLE_RATE, len(resampled), pointer(resampled)
        )
        self._kept = joined[-taps:]
        self._remainder = (self._remainder + len(resampled) * self._rate) % SAMPLE_RATE
        return resampled
