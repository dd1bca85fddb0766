"""One speaker's styles, and their file. docs/styles.md describes the format."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Annotated

import msgspec
import numpy as np

from ..core import lib
from ..util import jsonio
from ..util.files import atomic_write
from ..util.limits import MAX_PROFILE_BYTES, check_limit
from ..util.stored_format import StoredFormat
from ..util.text_files import read_text
from .cues import CUES, Readout
from .expressions import EXPRESSIONS
from .names import LONGEST_NAME, NEUTRAL, is_fit

FORMAT, VERSION = "visemes-profile", 1
# The face also has a column for each expression.
MOST_OWN_STYLES: int = lib.VISEMES_MAX_STYLES - len(EXPRESSIONS)
_LARGEST_NUMBER, _LARGEST_SHARE = 1e4, 2
_STORED = StoredFormat(FORMAT, VERSION, "profile", "make one with `avatar calibrate`")

_Number = Annotated[float, msgspec.Meta(ge=-_LARGEST_NUMBER, le=_LARGEST_NUMBER)]
_Cues = Annotated[list[_Number], msgspec.Meta(min_length=CUES, max_length=CUES)]


class _Style(msgspec.Struct):
    face: dict[str, float]
    weights: _Cues


class _Document(msgspec.Struct):
    neutral: _Cues
    styles: Annotated[dict[str, _Style], msgspec.Meta(min_length=1, max_length=MOST_OWN_STYLES)]
    recognizer: str | None = None


@dataclass(frozen=True, eq=False)
class Profile:
    """How one voice sounds in each of its styles. `faces` has the share of each expression that a style shows.

    `recognizer` is the id of the model that heard the voice. Files from before models had ids have none.
    """

    faces: Mapping[str, Mapping[str, float]]
    _readout: Readout = field(repr=False)
    recognizer: str | None = None

    @property
    def styles(self) -> tuple[str, ...]:
        return tuple(self.faces)

    def to_json(self) -> str:
        styles = [
            f'{_json(name)}: {{"face": {_json(dict(face))},\n  "weights": {_json(weights)}}}'
            for (name, face), weights in zip(self.faces.items(), self._readout.weights, strict=True)
        ]
        head = f'"format": "{FORMAT}", "version": {VERSION}, "recognizer": {_json(self.recognizer)},\n'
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
        faces = {name: _checked_face(name, style.face) for name, style in document.styles.items()}
        weights = np.array([style.weights for style in document.styles.values()], np.float32)
        return cls(faces, Readout(np.array(document.neutral, np.float32), weights), document.recognizer)


def _json(value: object) -> str:
    return jsonio.encode(value).decode()


def _checked_face(style: str, shares: dict[str, float]) -> dict[str, float]:
    if not is_fit(style) or style == NEUTRAL:
        raise ValueError(f"{style[:LONGEST_NAME]!r} cannot name a style")
    for expression, share in shares.items():
        if expression not in EXPRESSIONS or not 0 <= share <= _LARGEST_SHARE:
            raise ValueError(f"the face of {style} takes {', '.join(EXPRESSIONS)}, each from 0 to {_LARGEST_SHARE}")
    return shares
