"""A recording's animation, and its JSON form. docs/reference/python.md describes the format."""

import io
import os
import reprlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Annotated, TextIO

import msgspec
import numpy as np
from numpy.typing import NDArray

from ..phonetics.phones import Viseme
from ..util.arrays import Floats, Mask
from ..util.errors import InputError
from ..util.storage import jsonio
from ..util.storage.atomic import atomic_write
from ..util.storage.stored_format import StoredFormat
from ..util.storage.text_files import read_json_text
from ..util.timing import FPS, MAX_DELAY, MAX_HOURS, MAX_SECONDS
from .curves import CURVE_INDEX, CURVES
from .frame import Frame, named
from .frame_rates import closed_frames, source_frames

FORMAT, VERSION = "visemes-track", 1
_STORED = StoredFormat(FORMAT, VERSION, "track", "make one with `avatar animate`")
# What MAX_HOURS of speech take, with room to spare.
MAX_BYTES = 1_000_000_000
_MAX_FPS = 1000
_LARGEST = 1e6
_CURVE_DECIMALS, _STYLE_DECIMALS, _PROSODY_DECIMALS = 4, 3, 2
_SPELLED_STEPS = 10**_CURVE_DECIMALS


@dataclass(frozen=True, slots=True)
class PhoneSpan:
    start: float
    end: float
    phone: str
    viseme: Viseme


@dataclass(frozen=True, slots=True)
class WordSpan:
    """`speaker` is a name, and `lang` a code such as "eu". Each is None where it is not known."""

    start: float
    end: float
    word: str
    speaker: str | None = None
    lang: str | None = None


@dataclass(frozen=True, slots=True)
class Mark:
    """A place where a recording departs from its script, or one that SSML cues."""

    start: float
    end: float
    kind: str
    text: str = ""


@dataclass(eq=False, kw_only=True)
class Track:
    """Times are seconds. Sample `i` of a curve, of `pitch` and of `energy` is at `i / fps`. A curve left out is 0."""

    duration: float
    fps: float = FPS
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

    def closures(self) -> Mask:
        """For each frame, whether the lips are shut for p, b or m, or on the teeth for f or v."""
        return closed_frames(self.curves, len(self.pitch))

    def resampled(self, fps: float) -> "Track":
        """The track at another frame rate, with each closure on a frame. Only a whole rate can be saved as JSON."""
        if not 1 <= fps <= _MAX_FPS:
            raise InputError(f"the frame rate is {fps}; give 1 to {_MAX_FPS}")
        if fps == self.fps:
            return self
        frames = np.arange(len(self.pitch))
        places = source_frames(self.curves, len(frames), self.fps / fps)

        def at_places(curve: Floats) -> Floats:
            return np.interp(places, frames, curve).astype(np.float32) if len(frames) else curve

        return replace(
            self,
            fps=fps if fps % 1 else int(fps),
            curves={name: at_places(curve) for name, curve in self.curves.items()},
            # Between a voiced frame and an unvoiced one there is no pitch to interpolate.
            pitch=self.pitch[np.rint(places).astype(np.intp)],
            energy=at_places(self.energy),
            style_curves={name: at_places(curve) for name, curve in self.style_curves.items()},
        )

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
        return _STORED.parse(read_json_text(path, max_bytes=MAX_BYTES), _Document, _from_document, file=str(path))

    @classmethod
    def from_json(cls, text: str, *, name: str = "the track") -> "Track":
        return _STORED.parse(text, _Document, _from_document, file=name)

    def _json_pieces(self) -> Iterator[bytes]:
        """A curve at a time, so that a long track is never in memory as text."""
        if self.fps % 1:
            raise InputError(f"a track's JSON needs a whole frame rate, not {self.fps:g}; use {round(self.fps)}")
        head = _STORED.header | {"duration": self.duration, "fps": self.fps, "delay": self.delay}
        words = [_Word(it.start, it.end, it.word, it.speaker, it.lang) for it in self.words]
        about = {"phones": self.phones, "words": words, "style": self.style}
        marks = {"marks": self.marks} if self.marks else {}
        yield jsonio.encode(head | about | marks).removesuffix(b"}")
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
        yield b"%s\n%s:%s" % (b"," if index else b"", jsonio.encode(name), _numbers(curve, decimals))
    yield b"}"


def _numbers(values: Floats, decimals: int) -> bytes:
    # Adding 0 turns -0.0 into 0.0.
    steps = np.rint(np.asarray(values, np.float64) * 10**decimals) + 0
    if not len(steps) or not np.abs(steps).max() <= _SPELLED_STEPS:
        return jsonio.encode(steps / 10**decimals)
    padded = _spellings(decimals)[steps.astype(np.intp) + _SPELLED_STEPS]
    return b"[%s]" % padded.tobytes().translate(None, b"\0")[1:]


@cache
def _spellings(decimals: int) -> NDArray[np.bytes_]:
    """Each number, after a comma. Curves have few values, and looking them up is several times as fast as encoding."""
    numbers = np.arange(-_SPELLED_STEPS, _SPELLED_STEPS + 1) / 10**decimals
    return np.array([b"," + number for number in jsonio.encode(numbers)[1:-1].split(b",")])


_Number = Annotated[float, msgspec.Meta(ge=-_LARGEST, le=_LARGEST)]


class _Word(msgspec.Struct, omit_defaults=True):
    start: float
    end: float
    word: str
    # Other programs number their speakers.
    speaker: str | int | None = None
    lang: str | None = None

    def span(self) -> WordSpan:
        speaker = None if self.speaker is None else str(self.speaker)
        return WordSpan(self.start, self.end, self.word, speaker or None, self.lang or None)


class _Document(msgspec.Struct, kw_only=True):
    """Each series stays raw until it becomes an array. As Python's floats, all would take 8 times the memory."""

    duration: Annotated[float, msgspec.Meta(ge=0, le=MAX_SECONDS)]
    fps: Annotated[float, msgspec.Meta(ge=1, le=_MAX_FPS)]
    delay: Annotated[float, msgspec.Meta(ge=0, le=MAX_DELAY + 1e-6)] | None = None
    phones: list[PhoneSpan]
    words: list[_Word] | None = None
    marks: list[Mark] | None = None
    curves: dict[str, jsonio.Raw]
    pitch: jsonio.Raw
    energy: jsonio.Raw
    style: dict[str, _Number] | None = None
    style_curves: dict[str, jsonio.Raw] | None = None


def _from_document(document: _Document) -> Track:
    if document.fps % 1:
        raise ValueError("fps must be a whole number")
    pitch = _series("pitch", document.pitch)
    if len(pitch) > MAX_SECONDS * min(document.fps, FPS) + 1:
        raise ValueError(f"it has more frames than the limit of {MAX_HOURS} hours")
    words, marks = [word.span() for word in document.words or []], document.marks or []
    for spans in (document.phones, words, marks):
        if not all(-_LARGEST <= span.start <= span.end <= _LARGEST for span in spans):
            raise ValueError("a phone, word or mark ends before it starts, or lies far outside the recording")

    def curves(series: dict[str, jsonio.Raw] | None) -> dict[str, Floats]:
        return {name: _series(name, raw, len(pitch)) for name, raw in (series or {}).items()}

    return Track(
        duration=document.duration,
        fps=int(document.fps),
        delay=document.delay,
        phones=document.phones,
        words=words,
        marks=marks,
        curves=curves(document.curves),
        pitch=pitch,
        energy=_series("energy", document.energy, len(pitch)),
        style=document.style or {},
        style_curves=curves(document.style_curves),
    )


def _series(name: str, raw: jsonio.Raw, length: int | None = None) -> Floats:
    with suppress(jsonio.JsonError):
        numbers = jsonio.decode(raw, list[_Number])
        if length in (None, len(numbers)):
            return np.array(numbers, np.float32)
    count = "" if length is None else f"{length} "
    raise ValueError(f"{reprlib.repr(name)} is not a list of {count}numbers")
