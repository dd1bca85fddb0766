"""The core's causal resampler. Those in libraries look ahead by an amount that they do not state."""

import numpy as np

from ..core import lib, owned, pointer
from ..util.arrays import Floats
from ..util.checks import checked_rate
from ..util.timing import STEP


class Resampler:
    """Any whole rate to the engine's, in whole steps. A step uses only input from before its end."""

    def __init__(self, rate: int) -> None:
        self._stage = owned(lib.stage_create_resampler(checked_rate(rate)))

    def needed(self, steps: int) -> int:
        """How many more input samples complete this many more steps."""
        return int(lib.stage_resampler_needs(self._stage, steps))

    def push(self, samples: Floats, steps: int) -> Floats:
        """`needed(steps)` samples to (steps * STEP,)."""
        if len(samples) != self.needed(steps):
            raise ValueError(f"{steps} steps take {self.needed(steps)} samples, not {len(samples)}")
        resampled = np.empty(steps * STEP, np.float32)
        lib.stage_resample(self._stage, pointer(np.ascontiguousarray(samples, np.float32)), steps, pointer(resampled))
        return resampled
