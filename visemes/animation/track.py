"""A recording's animation, and its JSON form. docs/api.md describes the format."""

import io
import os
import reprlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TextIO

import numpy as np
import orjson

from ..phonetics.phones import Viseme
from ..util.arrays import Floats
from ..util.files import atomic_write
from ..util.stored_format import StoredFormat
from ..util.text_files import read_text
from ..util.timing import FPS, MAX_DELAY, MAX_HOURS, MAX_SECONDS
from .curves import CURVE_INDEX, CURVES
from .frame import Frame, named

FORMAT, VERSION = "visemes-track", 1
_STORED = StoredFormat(FORMAT, VERSION, "track", "avatar animate")
# What MAX_HOURS of speech take, with room to spare.
MAX_BYTES = 1_000_000_000
_MAX_FPS = 1000
_LARGEST = 1e6
_VISEMES = frozenset(Viseme)
_CURVE_DECIMALS, _STYLE_DECIMALS, _PROSODY_DECIMALS = 4, 3, 2


@dataclass(frozen=True, slots=True)
class PhoneSpan:
    start: float
    end: float
    phone: str
    viseme: Viseme


@dataclass(frozen=True, slots=True)
class WordSpan:
    start: float
    end: float
    word: str


@dataclass(frozen=True, slots=True)
class Mark:
    """A place where a recording departs from its script. docs/alignment.md lists the kinds."""

    start: float
    end: float
    kind: str
    text: str = ""


@dataclass(eq=False, kw_only=True)
class Track:
    """Times are seconds. Sample `i` of a curve, of `pitch` and of `energy` is at `i / fps`. A curve left out is 0."""

    duration: float
    fps: int = FPS
    delay: float | None = None
    phones: list[PhoneSpan]
    words: list[WordSpan] = field(default_factory=list)
    marks: list[Mark] = field(default_factory=list)
    curves: dict[str, Floats]
    pitch: Floats
    energy: Floats
    style: dict[str, float] = field(default_factory=dict)
    style_curves: dict[str, Floats] = field(default_factory=dict)

    def frames(self) -> Iterator[Frame]:
        """The track as an `Animator` gives it."""
        values = np.zeros((len(self.pitch), len(CURVES)), np.float32)
        for name in self.curves.keys() & CURVE_INDEX.keys():
            values[:, CURVE_INDEX[name]] = self.curves[name]
        spans = self.phones or [PhoneSpan(0, self.duration, "sil", Viseme.SIL)]
        times = np.arange(len(values)) / self.fps
        current = np.searchsorted([span.start for span in spans[1:]], times, side="right")
        for index, (time, pitch, energy) in enumerate(np.c_[times, self.pitch, self.energy].tolist()):
            span = spans[current[index]]
            style = named(self.style_curves, [float(curve[index]) for curve in self.style_curves.values()])
            yield Frame(time, span.phone, span.viseme, pitch, energy, values[index], style)

    def to_json(self) -> str:
        text = io.StringIO()
        self.write(text)
        return text.getvalue()

    def write(self, stream: TextIO) -> None:
        for piece in self._json_pieces():
            stream.write(piece.decode())

    def save(self, path: str | os.PathLike[str]) -> None:
        """The file is replaced whole or not at all."""
        with atomic_write(path) as file:
            file.writelines(self._json_pieces())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Track":
        return cls.from_json(read_text(path, max_bytes=MAX_BYTES), name=str(path))

    @classmethod
    def from_json(cls, text: str, *, name: str = "the track") -> "Track":
        return _STORED.parse(text, _from_document, file=name)

    def _json_pieces(self) -> Iterator[bytes]:
        """A curve at a time, so that a long track is never in memory as text."""
        head = {"format": FORMAT, "version": VERSION, "duration": self.duration, "fps": self.fps, "delay": self.delay}
        about = {"phones": self.phones, "words": self.words, "style": self.style}
        marks = {"marks": self.marks} if self.marks else {}
        yield orjson.dumps(head | about | marks, option=orjson.OPT_SERIALIZE_NUMPY).removesuffix(b"}")
        yield b',\n"pitch":' + _numbers(self.pitch, _PROSODY_DECIMALS)
        yield b',\n"energy":' + _numbers(self.energy, _PROSODY_DECIMALS)
        if self.style_curves:
            yield from _curve_pieces(b"style_curves", self.style_curves, _STYLE_DECIMALS)
        yield from _curve_pieces(b"curves", self.curves, _CURVE_DECIMALS)
        yield b"}\n"


def moving_curves(names: Iterable[str], values: Floats) -> dict[str, Floats]:
    """The columns of `values` by name, without those that stay 0."""
    return {name: curve for name, curve in zip(names, values.T, strict=True) if curve.any()}


def _curve_pieces(key: bytes, curves: dict[str, Floats], decimals: int) -> Iterator[bytes]:
    yield b',\n"%s":{' % key
    for index, (name, curve) in enumerate(curves.items()):
        yield b"%s\n%s:%s" % (b"," if index else b"", orjson.dumps(name), _numbers(curve, decimals))
    yield b"}"


def _numbers(values: Floats, decimals: int) -> bytes:
    # Adding 0 turns -0.0 into 0.0.
    return orjson.dumps(np.round(np.asarray(values, np.float64), decimals) + 0, option=orjson.OPT_SERIALIZE_NUMPY)


def _from_document(document: dict[str, Any]) -> Track:
    fps = _number(document, "fps", 1, _MAX_FPS)
    if fps % 1:
        raise ValueError("'fps' is not a whole number")
    frames = len(document["pitch"])
    if frames > MAX_SECONDS * min(fps, FPS) + 1:
        raise ValueError(f"it has more frames than the limit of {MAX_HOURS} hours")

    def series(holder: dict[str, Any], name: str) -> Floats:
        array = np.array(holder[name], np.float64) if _is_flat(holder[name]) else np.empty(())
        if array.shape != (frames,) or not (np.abs(array) <= _LARGEST).all():
            raise ValueError(f"{reprlib.repr(name)} is not a list of {frames} numbers")
        return array.astype(np.float32)

    def curves(holder: dict[str, Any]) -> dict[str, Floats]:
        return {name: series(holder, name) for name in dict.keys(holder)}

    style = document.get("style") or {}
    return Track(
        duration=_number(document, "duration", 0, MAX_SECONDS),
        fps=int(fps),
        delay=None if document.get("delay") is None else _number(document, "delay", 0, MAX_DELAY + 1e-6),
        phones=[PhoneSpan(*_times(span), _text(span, "phone"), _viseme(span)) for span in document["phones"]],
        words=[WordSpan(*_times(span), _text(span, "word")) for span in document.get("words") or []],
        marks=[
            Mark(*_times(mark), _text(mark, "kind"), _text({"text": "", **mark}, "text"))
            for mark in document.get("marks") or []
        ],
        curves=curves(document["curves"]),
        pitch=series(document, "pitch"),
        energy=series(document, "energy"),
        style={name: _number(style, name, -_LARGEST, _LARGEST) for name in dict.keys(style)},
        style_curves=curves(document.get("style_curves") or {}),
    )


def _is_flat(numbers: object) -> bool:
    return isinstance(numbers, list) and set(map(type, numbers)) <= {int, float}


def _number(holder: dict[str, Any], name: str, low: float, high: float) -> float:
    if type(holder[name]) not in (int, float) or not low <= holder[name] <= high:
        raise ValueError(f"{reprlib.repr(name)} is not a number from {low:g} to {high:g}")
    return float(holder[name])


def _text(holder: dict[str, Any], name: str) -> str:
    if not isinstance(text := holder[name], str):
        raise ValueError(f"a {name!r} is not text")
    return text


def _viseme(span: dict[str, Any]) -> Viseme:
    if (name := _text(span, "viseme")) not in _VISEMES:
        raise ValueError(f"{reprlib.repr(name)} is not a viseme")
    return Viseme(name)


def _times(span: dict[str, Any]) -> tuple[float, float]:
    start = _number(span, "start", -_LARGEST, _LARGEST)
    return start, _number(span, "end", start, _LARGEST)
