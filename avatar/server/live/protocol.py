"""The messages of the live WebSocket. docs/reference/server.md describes them."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import msgspec
import numpy as np

import visemes
from visemes.util.storage import jsonio

from ..http import options

VERSION = 1
# A browser captures at the rate of the speakers, which a hi-fi converter may have set very high.
SAMPLE_RATES = (8_000, 384_000)

# Frame number, pitch, energy, viseme number, and the phone in UTF-8. The curves follow as int16.
_FRAME_HEAD = struct.Struct("<IffB7s")
_CURVE_SCALE, _CURVE_BYTES = 10_000, 2 * len(visemes.CURVES)
_VISEME_NUMBERS = {viseme: number for number, viseme in enumerate(visemes.Viseme)}

HELLO = {
    "type": "hello",
    "version": VERSION,
    "fps": visemes.FPS,
    "curves": visemes.CURVES,
    "visemes": list(visemes.Viseme),
}


@dataclass(frozen=True)
class Start:
    sample_rate: int
    delay: float
    gestures: visemes.Gestures
    seed: int
    feeds_outputs: bool
    speaker: str | None
    wants_styles: bool
    articulation: float = 1.0


@dataclass(frozen=True)
class SetGestures:
    gestures: visemes.Gestures


@dataclass(frozen=True)
class SetStyle:
    style: Any


@dataclass(frozen=True)
class SetArticulation:
    articulation: float


@dataclass(frozen=True)
class Stop:
    pass


Command = Start | SetGestures | SetStyle | SetArticulation | Stop


class _Envelope(msgspec.Struct):
    type: Any = None
    version: Any = None
    gestures: Any = None
    style: Any = None
    articulation: Any = None


class _StartMessage(msgspec.Struct):
    sample_rate: Annotated[int, msgspec.Meta(ge=SAMPLE_RATES[0], le=SAMPLE_RATES[1])]
    delay: Annotated[float, msgspec.Meta(ge=0, le=visemes.MAX_DELAY)] = visemes.DEFAULT_DELAY
    gestures: Any = msgspec.field(default_factory=dict)
    seed: options.Seed = 0
    outputs: bool | None = True
    speaker: str | None = None
    styles: bool | None = False
    articulation: options.Strength = 1.0


def parse(text: str) -> Command:
    try:
        message = jsonio.decode(text, _Envelope, lenient=True)
    except jsonio.MalformedError:
        raise visemes.InputError("A text message must be JSON. Send audio as a binary message.") from None
    except jsonio.JsonError:
        message = _Envelope()
    match message.type:
        case "start" if message.version == VERSION:
            return _start(options.from_json(text, _StartMessage))
        case "start":
            raise visemes.InputError(f'This server speaks version {VERSION}. Put "version": {VERSION} in start.')
        case "gestures":
            return SetGestures(options.gestures(message.gestures))
        case "style":
            return SetStyle(message.style)
        case "articulation":
            return SetArticulation(options.articulation(message.articulation))
        case "stop":
            return Stop()
    types = "start, gestures, style, articulation or stop"
    raise visemes.InputError(f'A text message must be JSON: an object whose "type" is {types}.')


def _start(sent: _StartMessage) -> Start:
    gestures, feeds_outputs = options.gestures(sent.gestures), sent.outputs is not False
    return Start(
        sent.sample_rate,
        sent.delay,
        gestures,
        sent.seed,
        feeds_outputs,
        sent.speaker,
        bool(sent.styles),
        sent.articulation,
    )


def pack_each(frames: Sequence[visemes.Frame]) -> Iterator[bytes]:
    curves = np.rint(np.array([frame.values for frame in frames]) * _CURVE_SCALE).astype("<i2").tobytes()
    for index, frame in enumerate(frames):
        number, viseme = round(frame.time * visemes.FPS), _VISEME_NUMBERS[frame.viseme]
        head = _FRAME_HEAD.pack(number, frame.pitch, frame.energy, viseme, frame.phone.encode())
        yield head + curves[index * _CURVE_BYTES : (index + 1) * _CURVE_BYTES]
