"""The messages of the studio's WebSocket. docs/reference/studio-api.md describes them."""

import struct
from typing import Annotated, Literal

import msgspec
import numpy as np

import visemes
from visemes.util.storage import jsonio

from ...body import BONES
from ...studio.control.commands import Action, Character, Input, Value
from ...studio.performance.performance import Moment
from .. import pcm
from ..live.protocol import SAMPLE_RATES

VERSION = 1
HELLO = {"type": "hello", "version": VERSION, "curves": visemes.CURVES, "bones": BONES}

# Time; the camera's x, y, height, pan, tilt, roll and view; the shot's window; the hips' offset; the voice's peak;
# the sound's rate; whether it is a line or a recording; and the character's index. The curves, the bones' turns and the
# sound follow as int16.
_HEAD = struct.Struct("<d7f3f3ffIHH")
_CURVE_SCALE, _TURN_SCALE = 10_000, 32_767


class StartVoice(msgspec.Struct, tag="start"):
    sample_rate: Annotated[int, msgspec.Meta(ge=SAMPLE_RATES[0], le=SAMPLE_RATES[1])]
    character: Character = 1


class StopVoice(msgspec.Struct, tag="stop"):
    character: Character | None = None


class Dismiss(msgspec.Struct, tag="dismiss"):
    """Gives up a voice that is lost, whichever client has it."""

    character: Character = 1


class Press(msgspec.Struct, tag="press"):
    input: Input
    character: Character | None = None


class RunCommand(msgspec.Struct, tag="command"):
    action: Action
    value: Value = ""
    character: Character | None = None


class ProgramReport(msgspec.Struct, tag="report"):
    """What a program page tells the desks about itself."""

    problem: Literal["", "picture", "character", "sound"] = ""
    latency: Annotated[float, msgspec.Meta(ge=0, le=60)] | None = None


Message = StartVoice | StopVoice | Dismiss | Press | RunCommand | ProgramReport


def parse(text: str) -> Message:
    try:
        message: Message = jsonio.decode(text, Message)
    except jsonio.JsonError as error:
        raise visemes.InputError(f"The message is not understood: {error}.") from None
    return message


def text(kind: str, fields: dict[str, object]) -> str:
    return jsonio.encode({"type": kind, **fields}).decode()


def pack(moment: Moment) -> bytes:
    camera, pose = msgspec.structs.astuple(moment.camera), moment.pose
    sound = moment.peak, moment.sample_rate, moment.is_line
    head = _HEAD.pack(moment.time, *camera, *moment.window, *pose.offset, *sound, moment.character - 1)
    numbers = np.concatenate((moment.frame.values * _CURVE_SCALE, pose.rotations.ravel() * _TURN_SCALE))
    return b"".join((head, np.rint(numbers).astype("<i2").tobytes(), pcm.encode(moment.sound)))
