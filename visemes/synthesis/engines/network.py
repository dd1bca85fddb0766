"""What the neural voices share: reading an ONNX file, and running it."""

import os
from pathlib import Path
from typing import Any

from ...util.dependencies.extras import require_extra
from ...util.dependencies.inference import onnxruntime
from ...util.errors import InputError

_MAX_THREADS = 4


def read_model(path: Path, damaged: InputError) -> Any:
    """The file as an `onnx.ModelProto`, to be changed before it runs."""
    onnx = require_extra("speech", "onnx")
    try:
        return onnx.load_model_from_string(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the name") from error
    except Exception as error:  # protobuf's DecodeError
        raise damaged from error


def open_session(model: bytes, damaged: InputError) -> Any:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = min(os.cpu_count() or 1, _MAX_THREADS)
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")
    options.log_severity_level = 4
    try:
        session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors have no closer base.
        raise damaged from error
    # The session keeps the whole file, only to try another provider with it.
    session.disable_fallback()
    session._model_bytes = None
    return session
