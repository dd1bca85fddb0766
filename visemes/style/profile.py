"""One speaker's styles and voice print, and their file. docs/reference/emotion.md describes the format."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated

import msgspec
import numpy as np

from ..core import lib
from ..util.limits import MAX_PROFILE_BYTES, check_limit
from ..util.storage import jsonio
from ..util.storage.atomic import atomic_write
from ..util.storage.stored_format import StoredFormat
from ..util.storage.text_files import read_text
from .cues import CUES, Readout
from .expressions import EXPRESSIONS
from .names import LONGEST_NAME, NEUTRAL, is_valid_name

FORMAT, VERSION = "visemes-profile", 1
# The face also has a column for each expression.
MOST_OWN_STYLES: int = lib.VISEMES_MAX_STYLES - len(EXPRESSIONS)
_LARGEST_NUMBER, _LARGEST_SHARE, _LONGEST_PRINT = 1e4, 2, 4096
_STORED = StoredFormat(FORMAT, VERSION, "profile", "make one with `avatar calibrate`")

_Number = Annotated[float, msgspec.Meta(ge=-_LARGEST_NUMBER, le=_LARGEST_NUMBER)]
_Cues = Annotated[list[_Number], msgspec.Meta(min_length=CUES, max_length=CUES)]


class VoicePrint(msgspec.Struct, frozen=True):
    """The mean of `seconds` of a person's speech. `embedding` is the id of the network that heard it."""

    embedding: str
    seconds: Annotated[float, msgspec.Meta(gt=0)]
    vector: Annotated[tuple[_Number, ...], msgspec.Meta(min_length=1, max_length=_LONGEST_PRINT)]


class _Style(msgspec.Struct):
    face: dict[str, float]
    weights: _Cues


class _Document(msgspec.Struct):
    neutral: _Cues
    styles: Annotated[dict[str, _Style], msgspec.Meta(max_length=MOST_OWN_STYLES)]
    recognizer: str | None = None
    voice_print: VoicePrint | None = None


@dataclass(frozen=True, eq=False)
class Profile:
    """How one voice sounds in each of its styles. `faces` has the share of each expression that a style shows.

    `recognizer` is the id of the model that heard the voice. Files from before models had ids have none.
    A profile may have styles, a `voice_print`, or both.
    """

    faces: Mapping[str, Mapping[str, float]]
    _readout: Readout = field(repr=False)
    recognizer: str | None = None
    voice_print: VoicePrint | None = field(default=None, repr=False)

    @property
    def styles(self) -> tuple[str, ...]:
        return tuple(self.faces)

    def keeping_styles_of(self, earlier: "Profile") -> "Profile":
        """If this has only a voice print, the earlier profile with that print. Otherwise this one."""
        return self if self.styles else replace(earlier, voice_print=self.voice_print)

    def to_json(self) -> str:
        styles = [
            f'{_json(name)}: {{"face": {_json(dict(face))},\n  "weights": {_json(weights)}}}'
            for (name, face), weights in zip(self.faces.items(), self._readout.weights, strict=True)
        ]
        head = f'"format": "{FORMAT}", "version": {VERSION}, "recognizer": {_json(self.recognizer)},\n'
        if self.voice_print:
            head += f'"voice_print": {_json(self.voice_print)},\n'
        head += f'"neutral": {_json(self._readout.neutral)}'
        return f'{{{head},\n"styles": {{\n ' + ",\n ".join(styles) + "\n}}\n"

    def save(self, path: str | os.PathLike[str]) -> None:
        """The file is replaced whole or not at all."""
        with atomic_write(path) as file:
            file.write(self.to_json().encode())

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Profile":
        return cls.from_json(read_text(path, max_bytes=MAX_PROFILE_BYTES), name=str(path))

    @classmethod
    def from_json(cls, text: str, *, name: str = "the profile") -> "Profile":
        check_limit(name, "characters", len(text), MAX_PROFILE_BYTES)
        return _STORED.parse(text, _Document, cls._from_document, file=name)

    @classmethod
    def _from_document(cls, document: _Document) -> "Profile":
        if not (document.styles or document.voice_print):
            raise ValueError("it has no styles and no voice print")
        faces = {name: _checked_face(name, style.face) for name, style in document.styles.items()}
        weights = np.array([style.weights for style in document.styles.values()], np.float32).reshape(-1, CUES)
        readout = Readout(np.array(document.neutral, np.float32), weights)
        return cls(faces, readout, document.recognizer, document.voice_print)


def _json(value: object) -> str:
    return jsonio.encode(value).decode()


def _checked_face(style: str, shares: dict[str, float]) -> dict[str, float]:
    if not is_valid_name(style) or style == NEUTRAL:
        raise ValueError(f"{style[:LONGEST_NAME]!r} cannot name a style")
    for expression, share in shares.items():
        if expression not in EXPRESSIONS or not 0 <= share <= _LARGEST_SHARE:
            raise ValueError(f"the face of {style} takes {', '.join(EXPRESSIONS)}, each from 0 to {_LARGEST_SHARE}")
    return shares
