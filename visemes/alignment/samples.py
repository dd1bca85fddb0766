"""A recording at the engine's rate."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from ..audio.mending import Mending
from ..audio.resampling import Resampler
from ..util.arrays import Floats

_STEPS_AT_ONCE = 250


def resampled(chunks: Iterable[Floats], sample_rate: int, *, silent_steps: int = 0) -> Iterator[Floats]:
    """Blocks of whole steps. Silence fills the last step, and `silent_steps` more."""
    resampler, waiting = Resampler(sample_rate), np.zeros(0, np.float32)
    for chunk in _centred(map(Mending(), chunks), sample_rate):
        waiting = np.concatenate((waiting, chunk))
        while len(waiting) >= (needed := resampler.needed(_STEPS_AT_ONCE)):
            yield resampler.push(waiting[:needed], _STEPS_AT_ONCE)
            waiting = waiting[needed:]
    steps = next(steps for steps in range(_STEPS_AT_ONCE + 1) if resampler.needed(steps) >= len(waiting)) + silent_steps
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
