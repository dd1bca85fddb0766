"""Poses that are mixed by weight, as morph targets are, so that a whole body costs one product of matrices."""

from collections.abc import Iterable

import numpy as np

from ..quaternions import Array, unit
from .posing import Turns, table

# Keeps a value that fades to zero from becoming subnormal, which processors are slow with.
_NEARLY_NOTHING = 1e-30


class PoseBlend:
    """Each target names only the bones that it changes from `base`."""

    def __init__(self, base: Turns, targets: Iterable[Turns]) -> None:
        self._base = table(base)
        self._changes = np.array([(table(base | target) - self._base).ravel() for target in targets])

    def rotations(self, weights: Array) -> Array:
        return unit(self._base + (weights @ self._changes).reshape(-1, 4))


class Smoother:
    """Values that follow `targets` through three lags, so that neither speed nor acceleration ever jumps.

    Each is half way there after its number of `steps`, at a pace of 1.
    """

    def __init__(self, steps: Array) -> None:
        self._rates = 2.67 / (steps + 1.67)
        self._stages = np.zeros((4, *steps.shape))

    @property
    def targets(self) -> Array:
        return self._stages[0, ...]

    @property
    def values(self) -> Array:
        return self._stages[-1, ...]

    def jump(self, values: Array) -> None:
        self._stages[:] = values

    def step(self, pace: float = 1.0) -> None:
        self._stages[1:] += (self._stages[:-1] - self._stages[1:] + _NEARLY_NOTHING) * (self._rates * pace)
