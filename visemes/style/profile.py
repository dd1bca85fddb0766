"""One speaker's styles, and their file. docs/styles.md describes the format."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import orjson

from ..core import lib
from ..util.arrays import Floats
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
_STORED = StoredFormat(FORMAT, VERSION, "profile", "avatar calibrate")


@dataclass(frozen=True, eq=False)
class Profile:
    """How one voice sounds in each of its styles. `faces` has the share of each expression that a style shows."""

    faces: Mapping[str, Mapping[str, float]]
    _readout: Readout = field(repr=False)

    @property
    def styles(self) -> tuple[str, ...]:
        return tuple(self.faces)

    def to_json(self) -> str:
        styles = [
            f'{_json(name)}: {{"face": {_json(dict(face))},\n  "weights": {_json(weights)}}}'
            for (name, face), weights in zip(self.faces.items(), self._readout.weights, strict=True)
        ]
        head = f'"format": "{FORMAT}", "version": {VERSION},\n"neutral": {_json(self._readout.neutral)}'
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
        return _STORED.parse(text, cls._from_document, file=name)

    @classmethod
    def _from_document(cls, document: dict[str, Any]) -> "Profile":
        styles = document["styles"]
        if not 0 < len(styles) <= MOST_OWN_STYLES:
            raise ValueError(f"it must have from 1 to {MOST_OWN_STYLES} styles")
        faces = {style: _face(style, about["face"]) for style, about in styles.items()}
        weights = np.array([_numbers(about["weights"]) for about in styles.values()])
        return cls(faces, Readout(_numbers(document["neutral"]), weights))


def _json(value: object) -> str:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _numbers(values: Any) -> Floats:
    array = np.array(values, float)
    if array.shape != (CUES,) or not (np.abs(array) < _LARGEST_NUMBER).all():
        raise ValueError(f"a list must have {CUES} numbers, none of them huge")
    return array.astype(np.float32)


def _face(style: str, shares: Any) -> dict[str, float]:
    if not is_fit(style) or style == NEUTRAL:
        raise ValueError(f"{style[:LONGEST_NAME]!r} cannot name a style")
    for expression, share in shares.items():
        if expression not in EXPRESSIONS or not 0 <= share <= _LARGEST_SHARE:
            raise ValueError(f"the face of {style} takes {', '.join(EXPRESSIONS)}, each from 0 to {_LARGEST_SHARE}")
    return {expression: float(share) for expression, share in shares.items()}
