"""A face to VRChat, as v2 parameters or as native tracking, with the eyes on their own addresses."""

import re
from collections.abc import Iterator
from math import degrees
from pathlib import Path

from visemes import Frame

from ...address import Address
from ...transport.bundles import element, packed, small_bundles
from ...transport.udp import UdpOutput
from .. import angles
from . import expressions, inputs, parameters

_CLOSED, _GAZE = element("/tracking/eye/EyesClosedAmount", floats=1), element("/tracking/eye/CenterPitchYaw", floats=2)
# VRChat ignores parameters that an avatar lacks, so without a prefix both usual ones are sent.
_USUAL_PREFIXES = ["", "FT/"]
_GAZE_PARAMETER, _LID_PARAMETER = re.compile("Eye.*[XY]$"), re.compile("Eye(Lid|Open|Closed)")
# Only changes are sent. Each parameter is also repeated in its turn, for a lost packet or a new avatar.
_TURNS = 25


class VrchatOutput(UdpOutput):
    def __init__(self, address: Address) -> None:
        self._is_native = address.choice("face", ("v2", "native")) == "native"
        has_eyes = address.switch("eyes")
        left_out = (*(() if has_eyes else ("Eye",)), *(() if address.switch("head") else ("Head",)))
        taken, is_exact = _inputs(address)
        super().__init__(address, usual_port=9000)

        taken = [found for found in taken if not self._is_native and not found.name.startswith(left_out)]
        self._parameters = parameters.by_name(taken)
        # An avatar that is known to move its own eyes must not have them moved twice.
        known = self._parameters if is_exact else {}
        self._sends_gaze = has_eyes and not any(map(_GAZE_PARAMETER.match, known))
        self._sends_lids = has_eyes and not any(map(_LID_PARAMETER.match, known))
        self._count = 0

    def close(self) -> None:
        # This gives the face back to VRChat's own lip sync.
        if self._count:
            self._send(small_bundles(self._changes(Frame.rest(0), is_active=False, repeat_all=True)))
        super().close()

    def _encode(self, frame: Frame) -> Iterator[bytes]:
        elements = self._changes(frame, is_active=True, repeat_all=self._count == 0)
        self._count += 1
        if self._is_native:
            elements.append(element("/tracking/face/v1", expressions.native(frame)))
        if self._sends_lids:
            elements.append(_CLOSED + packed((frame.weights["eyeBlinkLeft"] + frame.weights["eyeBlinkRight"]) / 2))
        if self._sends_gaze:
            (left_yaw, left_pitch), (right_yaw, right_pitch) = angles.eye(frame, "Left"), angles.eye(frame, "Right")
            elements.append(_GAZE + packed(degrees(left_pitch + right_pitch) / 2, -degrees(left_yaw + right_yaw) / 2))
        return small_bundles(elements)

    def _changes(self, frame: Frame, *, is_active: bool, repeat_all: bool) -> list[bytes]:
        values = expressions.parameters(frame) | dict.fromkeys(inputs.ANNOUNCEMENTS, float(is_active))
        elements = []
        for index, (name, parameter) in enumerate(self._parameters.items()):
            # The jaw is sent in every frame, so that a receiver can tell that the sender is alive.
            repeat = repeat_all or name == "JawOpen" or (index - self._count) % _TURNS == 0
            elements += parameter.changes(values[name], repeat=repeat)
        return elements


def _inputs(address: Address) -> tuple[list[inputs.Input], bool]:
    """The avatar's parameters, and whether they are known and not guessed."""
    prefix, config = address.text("prefix"), address.text("config")
    given_bits = address.number("bits", 0, inputs.MAX_BITS, default=0)
    bits = None if address.text("bits") is None else int(given_bits)
    if config is not None:
        if prefix is not None or bits:
            raise address.error("config tells the prefix and the bits; leave those out")
        return inputs.read_config(Path(config).expanduser()), True
    if given_bits != int(given_bits):
        raise address.error("bits must be a whole number")
    if prefix is None:
        return inputs.guessed(_USUAL_PREFIXES, bits=bits), False
    if not re.fullmatch(r"[\w./-]{0,100}", prefix):
        raise address.error("prefix is what stands before v2/ in the avatar's parameters, as in prefix=FT")
    folder = prefix.strip("/").removesuffix("v2").strip("/")
    return inputs.guessed([f"{folder}/" if folder else ""], bits=bits), False
