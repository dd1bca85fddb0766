"""The mapping file, which overrides what is found by name. docs/reference/characters.md describes the format."""

import os
from collections.abc import Collection
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from visemes import ARKIT_SHAPES, InputError, decode_text
from visemes.util.storage import jsonio

from ...body import BONES
from ..limits import MAX_MAPPING_BYTES
from ..loading.container import Json
from ..loading.folders import read_file
from ..loading.morphs import Mix
from .namings import EMOTIONS
from .poses import VISEMES

FORMAT, VERSION = "avatar-mapping", 1
SUFFIX = ".mapping.json"
MOUTHS = ("arkit", "visemes", "jaw")
_KEYS = ("format", "version", "mouth", "visemes", "shapes", "emotions", "bones", "jawDegrees", "turnDegrees")
_BONES = (*BONES, "leftEyelid", "rightEyelid", "leftBrow", "rightBrow")
_MOST_WEIGHT = 10
_MOST_MORPHS = 256


@dataclass(frozen=True, kw_only=True)
class Mapping:
    """Only overrides: what is left out is found by name. `name` is the file's, for messages."""

    mouth: str | None = None
    visemes: dict[str, Mix] = field(default_factory=dict)
    shapes: dict[str, Mix] = field(default_factory=dict)
    emotions: dict[str, Mix] = field(default_factory=dict)
    bones: dict[str, str | None] = field(default_factory=dict)
    jaw_degrees: float | None = None
    turn_degrees: float | None = None
    name: str = field(default="the mapping", compare=False)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Mapping":
        return cls.parse(*read_mapping_file(path))

    @classmethod
    def parse(cls, data: bytes, name: str = "the mapping") -> "Mapping":
        if len(data) > MAX_MAPPING_BYTES:
            raise InputError(f"{name}: is over {MAX_MAPPING_BYTES:,} bytes, too large for a mapping; check the name")
        document = _document(decode_text(data, name=name), name)
        try:
            document = _section(document, "the file", _KEYS)
            mouth = document.get("mouth")
            return cls(
                mouth=None
                if mouth is None
                else _known(mouth if isinstance(mouth, str) else type(mouth).__name__, "mouth", MOUTHS),
                visemes=_mixes(document, "visemes", VISEMES),
                shapes=_mixes(document, "shapes", ARKIT_SHAPES),
                emotions=_mixes(document, "emotions", EMOTIONS),
                bones=_bones(document),
                jaw_degrees=_degrees(document, "jawDegrees", 90),
                turn_degrees=_degrees(document, "turnDegrees", 360),
                name=name,
            )
        except ValueError as error:
            raise InputError(f"{name}: {error}") from error

    def to_json(self) -> Json:
        values = (self.mouth, self.visemes, self.shapes, self.emotions, self.bones, self.jaw_degrees, self.turn_degrees)
        pairs = zip(_KEYS, (FORMAT, VERSION, *values), strict=True)
        return {key: value for key, value in pairs if value not in (None, {})}


def mapping_path(model: str | os.PathLike[str]) -> Path:
    """Where a model's mapping file is looked for."""
    # A folder may be given as `.` or `..`.
    path = Path(model).resolve() if Path(model).name in ("", "..") else Path(model)
    return path.parent / (path.stem + SUFFIX)


def read_mapping_file(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    """Enough of its bytes to tell if they are too many, and its name."""
    return read_file(Path(path), name=str(path), most=MAX_MAPPING_BYTES + 1), str(path)


def quoted(name: str) -> str:
    """For a message of one line."""
    return repr(name[:100])


def nearest(name: str, names: Collection[str]) -> str | None:
    by_case = {known.lower(): known for known in names}
    return next((by_case[match] for match in get_close_matches(name[:100].lower(), by_case, 1)), None)


def _document(text: str, name: str) -> Json:
    try:
        document = jsonio.decode(text)
    except jsonio.JsonError as error:
        raise InputError(f"{name}: is not JSON ({error}); check the quotes, commas and brackets there") from error
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'{name}: is not a mapping; begin it with {{"format": "{FORMAT}", "version": {VERSION},')
    version = document.get("version")
    if type(version) is int and version > VERSION:
        raise InputError(f"{name}: is a version {version} mapping, and this reads {VERSION}; upgrade talking-avatar")
    if version != VERSION:
        raise InputError(f'{name}: has no known version; add "version": {VERSION}')
    return document


def _known(key: str, where: str, keys: Collection[str]) -> str:
    """The known key that matches in upper or lower case, since the spellings of `PP` and `kk` are hard to remember."""
    known = next((known for known in keys if known.lower() == key.lower()), None)
    if known is None:
        hint = nearest(key, keys) if len(keys) > len(VISEMES) else None
        fix = f"did you mean {hint}?" if hint else f"use one of {', '.join(keys)}"
        raise ValueError(f"{quoted(key)} is unknown in {where}; {fix}")
    return known


def _section(given: object, where: str, keys: Collection[str]) -> Json:
    if not isinstance(given, dict | None):
        raise ValueError(f'{where} is not an object; write it as {{"{next(iter(keys))}": ...}}')
    return {_known(key, where, keys): value for key, value in (given or {}).items()}


def _mixes(document: Json, where: str, keys: Collection[str]) -> dict[str, Mix]:
    return {key: _mix(given, key) for key, given in _section(document.get(where), where, keys).items()}


def _mix(given: Any, key: str) -> Mix:
    names = [given] if isinstance(given, str) else [] if given is None else given
    if not isinstance(names, list | dict) or not all(isinstance(name, str) for name in names):
        raise ValueError(f'{key} does not name morphs; write it as {{"name of a morph": 1.0}}')
    if len(names) > _MOST_MORPHS:
        raise ValueError(f"{key} has {len(names):,} morphs; give it at most {_MOST_MORPHS}")
    weights = names if isinstance(names, dict) else dict.fromkeys(names, 1)
    return {name: _number(weight, f"{quoted(name)} in {key}", _MOST_WEIGHT) for name, weight in weights.items()}


def _bones(document: Json) -> dict[str, str | None]:
    bones = _section(document.get("bones"), "bones", _BONES)
    for bone, node in bones.items():
        if not isinstance(node, str | None):
            raise ValueError(f"the bone {bone} is not a name; give a node's name in quotes, or null for none")
    return bones


def _degrees(document: Json, key: str, most: int) -> float | None:
    return None if document.get(key) is None else _number(document[key], key, most)


def _number(given: Any, what: str, most: int) -> float:
    if type(given) not in (int, float) or not abs(given) <= most:
        raise ValueError(f"{what} has a wrong value; give a number from -{most} to {most}, without quotes")
    return float(given)
