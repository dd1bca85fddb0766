"""A frame as one line of JSON."""

from visemes import CURVES, Frame
from visemes.util.storage import jsonio

VERSION = 1

# A format string rounds the numbers and writes them in one step.
_LINE = (
    f'{{"version":{VERSION},"time":%.2f,"phone":%s,"viseme":"%s","pitch":%.1f,"energy":%.1f,"style":%s,"weights":{{'
    + ",".join(f'"{name}":%.4f' for name in CURVES)
    + "}}\n"
)


def encode(frame: Frame) -> bytes:
    style = _json({name: round(intensity, 3) for name, intensity in frame.style.items()})
    fields = (frame.time, _json(frame.phone), frame.viseme.value, frame.pitch, frame.energy, style)
    return (_LINE % (*fields, *frame.values.tolist())).encode()


def _json(value: object) -> str:
    return jsonio.encode(value, ascii_only=True).decode()
