"""Finds the setting that caused a change to be refused, so that a desk can explain it with its own labels and units."""

from collections.abc import Callable, Iterator, Mapping

from msgspec import inspect

import visemes

_MAX_STRENGTH = 2


class SettingError(visemes.InputError):
    """`details` has the `setting`'s path, and for a number its `lowest` and `highest` values and if it is `whole`."""

    def __init__(self, message: str, details: Mapping[str, object]) -> None:
        super().__init__(message)
        self.details = details


def refused_setting(kind: type, changes: object, accepts: Callable[[object], bool]) -> dict[str, object]:
    """Tries each setting in `changes` alone, and describes the first that is not accepted."""
    for path, value, field in _settings(inspect.type_info(kind), changes, ()):
        alone = value
        for key in reversed(path):
            alone = {key: alone}
        if path and not accepts(alone):
            # An unknown name may hold half of a surrogate pair, which cannot be sent.
            return {"setting": ".".join(path).encode(errors="replace").decode()[:100], **_limits(path, field)}
    return {}


def _settings(
    field: inspect.Type | None, value: object, path: tuple[str, ...]
) -> Iterator[tuple[tuple[str, ...], object, inspect.Type | None]]:
    if isinstance(field, inspect.StructType | inspect.DataclassType) and isinstance(value, Mapping):
        types = {part.name: part.type for part in field.fields}
        for key, inner in value.items():
            yield from _settings(types.get(key), inner, (*path, key))
    else:
        yield path, value, field


def _limits(path: tuple[str, ...], field: inspect.Type | None) -> dict[str, object]:
    if not isinstance(field, inspect.IntType | inspect.FloatType):
        return {}
    # Gestures check their own strengths.
    lowest, highest = (0, _MAX_STRENGTH) if "gestures" in path else (field.ge, field.le)
    return {"lowest": lowest, "highest": highest, "whole": isinstance(field, inspect.IntType)}
