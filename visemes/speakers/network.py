"""Runs the speaker network, which has an output for each step. assets/recipes/speakers defines and trains it.

The embedding of any stretch is the sum of its steps' outputs, so one pass serves every way of cutting a recording.
"""

import hashlib
from functools import cache, cached_property
from typing import Any

from ..util.arrays import Floats
from ..util.dependencies.shipped import shipped
from ..util.timing import SAMPLE_RATE
from .features import HOP, band_powers

PATH = shipped("speakers/network.onnx")
STRIDE, DIMENSIONS = 2, 128
STEP_SAMPLES = STRIDE * HOP
STEPS_A_SECOND = SAMPLE_RATE // STEP_SAMPLES
# An output depends on at most this many steps on each side.
REACH = 18
_ID_LENGTH = 12


class Network:
    """`id` is a digest of the weights."""

    def __init__(self, model: bytes) -> None:
        self._model, self.id = model, hashlib.sha256(model).hexdigest()[:_ID_LENGTH]

    @cached_property
    def _session(self) -> Any:
        # Importing onnxruntime is slow, and a profile's id can be checked without it.
        from ..util.dependencies.inference import single_thread_session

        return single_thread_session(self._model)

    def __call__(self, samples: Floats) -> tuple[Floats, Floats]:
        """Whole steps of samples to their outputs (steps, DIMENSIONS), and the log odds that each is speech."""
        outputs, log_odds = self._session.run(None, {"powers": band_powers(samples)[None]})
        return outputs[0], log_odds[0]


@cache
def network() -> Network:
    return Network(PATH.read_bytes())
