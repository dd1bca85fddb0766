"""The messages of the live WebSocket. docs/server.md describes them."""

import json
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

import visemes

from ..http import options

VERSION = 1
# A browser captures at the rate of the speakers, which a hi-fi converter may have set very high.
SAMPLE_RATES = (8_000, 384_000)

# Frame number, pitch, energy, viseme number, and the phone in UTF-8. The curves follow as int16.
_FRAME_HEAD = struct.Struct("<IffB7s")
_CURVE_SCALE = 10_000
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
    speaker: object
    wants_styles: bool


@dataclass(frozen=True)
class SetGestures:
    gestures: visemes.Gestures


@dataclass(frozen=True)
class SetStyle:
    style: Any


@dataclass(frozen=True)
class Stop:
    pass


Command = Start | SetGestures | SetStyle | Stop


def parse(text: str) -> Command:
    try:
        message = json.loads(text)
    except (ValueError, RecursionError):
        raise visemes.InputError("A text message must be JSON. Send audio as a binary message.") from None
    match message:
        case {"type": "start", "version": version} if version == VERSION:
            return Start(
                options.whole_number("sample_rate", message.get("sample_rate"), *SAMPLE_RATES),
                options.number("delay", message.get("delay", visemes.DEFAULT_DELAY), 0, visemes.MAX_DELAY),
                options.gestures(message.get("gestures", {})),
                options.seed(message.get("seed", 0)),
                message.get("outputs") is not False,
                message.get("speaker"),
                message.get("styles") is True,
            )
        case {"type": "start"}:
            raise visemes.InputError(f'This server speaks version {VERSION}. Put "version": {VERSION} in start.')
        case {"type": "gestures"}:
            return SetGestures(options.gestures(message.get("gestures")))
        case {"type": "style"}:
            return SetStyle(message.get("style"))
        case {"type": "stop"}:
            return Stop()
    raise visemes.InputError('A text message must be an object whose "type" is start, gestures, style or stop.')


def pack(frames: Iterable[visemes.Frame]) -> bytes:
    parts = []
    for frame in frames:
        number, viseme = round(frame.time * visemes.FPS), _VISEME_NUMBERS[frame.viseme]
        parts.append(_FRAME_HEAD.pack(number, frame.pitch, frame.energy, viseme, frame.phone.encode()))
        parts.append(np.rint(frame.values * _CURVE_SCALE).astype("<i2").tobytes())
    return b"".join(parts)
