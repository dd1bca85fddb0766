"""onnxruntime, without its telemetry."""

import onnxruntime

# Older releases ignore the variable that visemes/__init__.py sets.
onnxruntime.disable_telemetry_events()

__all__ = ["onnxruntime"]
