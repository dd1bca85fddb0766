"""The core's causal resampler. Those in libraries look ahead by an amount that they do not state."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from ..core import lib, owned, pointer
from ..util.arrays import Floats
from ..util.checks import checked_rate
from ..util.timing import STEP
from .repair import SampleRepair

_STEPS_AT_ONCE = 250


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


def resampled(chunks: Iterable[Floats], sample_rate: int) -> Iterator[Floats]:
    """A recording at the engine's rate, in blocks of whole steps. Silence fills the last step."""
    resampler, waiting = Resampler(sample_rate), np.zeros(0, np.float32)
    for chunk in _centred(map(SampleRepair(), chunks), sample_rate):
        waiting = np.concatenate((waiting, chunk))
        while len(waiting) >= (needed := resampler.needed(_STEPS_AT_ONCE)):
            yield resampler.push(waiting[:needed], _STEPS_AT_ONCE)
            waiting = waiting[needed:]
    steps = next(steps for steps in range(_STEPS_AT_ONCE + 1) if resampler.needed(steps) >= len(waiting))
    if steps:
        yield resampler.push(np.pad(waiting, (0, resampler.needed(steps) - len(waiting))), steps)


def _centred(chunks: Iterator[Floats], sample_rate: int) -> Iterator[Floats]:
    """Without the DC offset of the first second."""
    head = np.zeros(0, np.float32)
    while len(head) < sample_rate and (chunk := next(chunks, None)) is not None:
        head = np.concatenate((head, chunk))
    if len(head):
        offset = np.float32(head[:sample_rate].mean(dtype=np.float64))
        yield from (chunk - offset for chunk in itertools.chain([head], chunks))
