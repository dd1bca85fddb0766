"""onnxruntime, without its telemetry. Its wheels otherwise keep a device id and send usage events to Microsoft."""

import os

# It is read as the library loads. The call below comes too late for the first event, but covers older releases.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

import onnxruntime

onnxruntime.disable_telemetry_events()

__all__ = ["onnxruntime"]
