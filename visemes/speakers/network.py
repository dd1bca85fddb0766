"""The speaker network: a time-delay network like the x-vector's (Snyder and others, 2018), with an output at each step.

The embedding of any stretch is the sum of its steps' outputs, so one pass serves every way of cutting a recording.
"""

import hashlib
from functools import cache
from pathlib import Path

import numpy as np

from ..util.arrays import Floats
from ..util.dependencies.shipped import shipped
from ..util.timing import SAMPLE_RATE
from .features import FEATURES, HOP, LEVEL_REACH, band_powers, normalised

PATH = shipped("speakers/network.npz")
STRIDE, WIDTH, POOLED, DIMENSIONS = 2, 256, 1024, 128
DILATIONS = (1, 2, 3, 1)
STEP_SAMPLES = STRIDE * HOP
STEPS_A_SECOND = SAMPLE_RATE // STEP_SAMPLES
# An output depends on this many steps on each side.
REACH = sum(DILATIONS) + 2 + LEVEL_REACH // STRIDE
_ID_LENGTH = 12


class Network:
    """The recipe's Network is the same in PyTorch. `id` is a digest of the weights."""

    def __init__(self, path: Path) -> None:
        with np.load(path) as arrays:
            self._weights = {name: array.astype(np.float32) for name, array in arrays.items()}
        self.id = hashlib.sha256(path.read_bytes()).hexdigest()[:_ID_LENGTH]

    def __call__(self, samples: Floats) -> tuple[Floats, Floats]:
        """Whole steps of samples to their outputs (steps, DIMENSIONS), and the log odds that each is speech."""
        hidden = self._dense("entry", _taps(normalised(band_powers(samples)).reshape(-1, STRIDE * FEATURES), 1))
        for number, dilation in enumerate(DILATIONS):
            hidden += np.maximum(self._dense(f"blocks.{number}", _taps(_standardised(hidden), dilation)), 0)
        hidden = _standardised(hidden)
        wide = np.maximum(self._dense("widen", hidden), 0)
        return self._dense("embed", wide * wide), self._dense("speech", hidden)[:, 0]

    def _dense(self, name: str, rows: Floats) -> Floats:
        return np.asarray(rows @ self._weights[f"{name}.weight"].T + self._weights[f"{name}.bias"])


def _taps(rows: Floats, dilation: int) -> Floats:
    padded = np.pad(rows, ((dilation, dilation), (0, 0)))
    return np.concatenate([padded[tap * dilation :][: len(rows)] for tap in range(3)], 1)


def _standardised(rows: Floats) -> Floats:
    centred = rows - rows.mean(1, keepdims=True)
    return np.asarray(centred / np.sqrt(np.mean(centred * centred, 1, keepdims=True) + np.float32(1e-5)))


@cache
def network() -> Network:
    return Network(PATH)
