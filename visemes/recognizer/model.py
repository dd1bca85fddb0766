"""Runs the network, with its state carried from step to step."""

from functools import cache
from pathlib import Path

import numpy as np

from ..phonetics.phones import PHONES
from ..util.arrays import Floats
from ..util.inference import onnxruntime
from ..util.shipped import shipped
from ..util.timing import STEP
from .features import STEP_FEATURES, FrontEnd
from .moments import MOMENTS, NEAR_MOMENTS


def model_path() -> Path:
    return shipped("recognizer/phones.onnx")


@cache
def _session() -> onnxruntime.InferenceSession:
    """One for the process: every voice shares the weights."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(model_path().read_bytes(), options, providers=["CPUExecutionProvider"])


class Recognizer:
    def __init__(self, *, hindsight: bool = True) -> None:
        self.moments = MOMENTS if hindsight else NEAR_MOMENTS
        self._hindsight = np.array(hindsight)
        self._session = _session()
        self._front_end = FrontEnd()
        self._steps = 0
        # Two states take turns as input and output.
        self._states = [np.zeros(self._session.get_inputs()[1].shape, np.float32) for _ in range(2)]

    def push(self, samples: Floats) -> Floats:
        """Whole steps of samples to probabilities (steps, moments, PHONES)."""
        if len(samples) != self._steps * STEP:
            self._bind(len(samples) // STEP)
        self._front_end.push(samples, self.features)
        self._session.run_with_iobinding(self._bindings[0])
        self._bindings.reverse()
        self._states.reverse()
        return self._posteriors.copy()

    def _bind(self, steps: int) -> None:
        """While blocks keep their size, the network reads and writes the same arrays."""
        self._steps = steps
        self.features = np.empty((steps, 1, 2 * STEP_FEATURES), np.float32)
        self._posteriors = np.empty((steps, len(self.moments), len(PHONES)), np.float32)
        self._bindings = [self._session.io_binding() for _ in self._states]
        for binding, state, next_state in zip(self._bindings, self._states, self._states[::-1], strict=True):
            for name, array in {"features": self.features, "state": state, "hindsight": self._hindsight}.items():
                binding.bind_input(name, "cpu", 0, array.dtype.type, array.shape, array.ctypes.data)
            for name, array in {"posteriors": self._posteriors, "next_state": next_state}.items():
                binding.bind_output(name, "cpu", 0, np.float32, array.shape, array.ctypes.data)
