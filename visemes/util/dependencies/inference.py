"""onnxruntime, without its telemetry."""

from pathlib import Path
from typing import Any

import onnxruntime

# Older releases ignore the variable that visemes/__init__.py sets.
onnxruntime.disable_telemetry_events()

__all__ = ["onnxruntime", "single_thread_session"]


def single_thread_session(model: bytes | Path) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    # A failure is reported once, as an exception.
    options.log_severity_level = 4
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
