"""Speech in, face animation out: `animate` for a recording, `Animator` for a live voice."""

import os

import lazy_loader

# onnxruntime reads this as it loads. Its wheels otherwise keep a device id and send usage events to Microsoft.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")

# __init__.pyi lists the names. They load on first use, so that `--help` and worker processes start quickly.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
