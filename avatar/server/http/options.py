"""Checks the engine options that clients send, in a query string or in JSON."""

import dataclasses
from collections.abc import Mapping
from typing import Annotated, TypeVar

import msgspec

import visemes
from visemes.util.storage import jsonio

GESTURE_NAMES = tuple(field.name for field in dataclasses.fields(visemes.Gestures))
MAX_STRENGTH = 2
_MAX_SEED = 2**32 - 1

Message = TypeVar("Message")
Seed = Annotated[int, msgspec.Meta(ge=0, le=_MAX_SEED)]
Strength = Annotated[float, msgspec.Meta(ge=0, le=MAX_STRENGTH)]


def from_json(text: str | bytes, kind: type[Message], *, advice: str = "") -> Message:
    try:
        message: Message = jsonio.decode(text, kind, lenient=True)
    except jsonio.MalformedError as error:
        raise visemes.InputError(f"This is not JSON ({error}). {advice}".rstrip()) from None
    except jsonio.JsonError as error:
        raise visemes.InputError(f"{error}. {advice}".rstrip()) from None
    return message


def number(name: str, value: object, lowest: float, highest: float) -> float:
    try:
        if isinstance(value, int | float | str) and not isinstance(value, bool) and lowest <= float(value) <= highest:
            return float(value)
    except (ValueError, OverflowError):
        pass
    raise visemes.InputError(f"{name} must be a number from {lowest} to {highest}.")


def whole_number(name: str, value: object, lowest: int, highest: int) -> int:
    checked = number(name, value, lowest, highest)
    if not checked.is_integer():
        raise visemes.InputError(f"{name} must be a whole number.")
    return int(checked)


def flag(name: str, value: object) -> bool:
    return whole_number(name, value, 0, 1) == 1


def file_name(given: str | None) -> str:
    """What the user calls a file, for messages."""
    return "".join(filter(str.isprintable, given or ""))[:255] or "upload"


def seed(value: object) -> int:
    return whole_number("seed", value, 0, _MAX_SEED)


def articulation(value: object) -> float:
    return number("articulation", value, 0, MAX_STRENGTH)


def gestures(strengths: object) -> visemes.Gestures:
    """Gestures from a mapping of names to strengths. A name left out keeps its default."""
    if not isinstance(strengths, Mapping):
        raise visemes.InputError('gestures must be an object such as {"nods": 0.5}.')
    for name in strengths:
        if name not in GESTURE_NAMES:
            raise visemes.InputError(f"{name[:40]!r} is not known. The gestures are {', '.join(GESTURE_NAMES)}.")
    return visemes.Gestures(**{name: number(name, value, 0, MAX_STRENGTH) for name, value in strengths.items()})
