"""The packets of Unreal's Live Link Face app."""

import struct
import uuid
from datetime import datetime

from visemes import ARKIT_SHAPES, Frame

from ..address import Address
from ..transport.udp import UdpOutput
from . import angles

_VERSION = 6
_TIMECODE_FPS = 60
_VALUES = len(ARKIT_SHAPES) + 9
# The frame's number and fraction, the frame rate as a ratio, and the counted values.
_BODY = struct.Struct(f">ifiiB{_VALUES}f")
# Unreal reads at most 774 bytes of a packet.
_MAX_SUBJECT_BYTES = 256
# Radians for a full eyeLook, sideways and up or down: the slopes in two takes recorded with the app.
_EYE_REACH = (0.60, 0.55)


class LiveLinkOutput(UdpOutput):
    def __init__(self, address: Address) -> None:
        subject = address.text("subject") or "Avatar"
        if len(subject.encode(errors="replace")) > _MAX_SUBJECT_BYTES or not subject.isprintable():
            raise address.error(f"subject must be printable, and at most {_MAX_SUBJECT_BYTES} bytes long")
        super().__init__(address, usual_port=11111)
        # Unreal tells subjects apart by their device, and knows this one again after a restart.
        device = str(uuid.uuid5(uuid.NAMESPACE_URL, f"talking-avatar:{subject}")).upper()
        self._head = bytes([_VERSION]) + _string(device) + _string(subject)

    def _encode(self, frame: Frame) -> list[bytes]:
        # As in the app, the timecode is the time of day, which goes on where one voice ends and the next starts at 0.
        now = datetime.now()
        seconds = 3600 * now.hour + 60 * now.minute + now.second + now.microsecond / 1e6
        number, fraction = divmod(seconds * _TIMECODE_FPS, 1)
        return [self._head + _BODY.pack(int(number), fraction, _TIMECODE_FPS, 1, _VALUES, *face_values(frame))]


def face_values(frame: Frame) -> list[float]:
    """ARKIT_SHAPES, then head and eyes in radians. The head's pitch counts upward, and the eyes' yaw to the right."""
    yaw, pitch, roll = angles.head(frame)
    (left_yaw, left_pitch), (right_yaw, right_pitch) = (
        angles.eye(frame, side, _EYE_REACH) for side in ("Left", "Right")
    )
    shapes = frame.values[: len(ARKIT_SHAPES)].tolist()
    return [*shapes, yaw, -pitch, roll, -left_yaw, left_pitch, 0, -right_yaw, right_pitch, 0]


def _string(text: str) -> bytes:
    return len(text.encode()).to_bytes(4) + text.encode()
