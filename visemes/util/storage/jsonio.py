"""Reads and writes all JSON, through msgspec. A reader declares the type it expects, and errors are in plain words."""

import re
import reprlib
from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from typing import Any, Literal

import msgspec
from msgspec import inspect

# JSON that is already encoded, or is not yet decoded.
Raw = msgspec.Raw
Text = str | bytes | bytearray | Raw

_SURROGATE = re.compile("[\ud800-\udfff]")
_STRING_OR_NOT_FINITE = re.compile(r'"(?:[^"\\]++|\\.)*+"?|-?Infinity|NaN', re.DOTALL)
# An escape that is kept, or else half of a surrogate pair.
_ESCAPE = re.compile(r"(\\ud[89ab]..\\ud[c-f]..|\\(?!ud[89a-f]).)|\\u....", re.IGNORECASE)
_FAULT = re.compile(r"(.*?)(?: - at (?:`key` in )?`\$([^`]*)`)?", re.DOTALL)
_STEP = re.compile(r"\.(\w+)|\[(\d+|\.\.\.)\]")
_MAX_CHOICES = 20


class JsonError(ValueError):
    """The message gives the place and the cause. The caller adds the file's name and the fix."""


class MalformedError(JsonError):
    """The text is not JSON at all."""


def one_of(choices: Iterable[str]) -> Any:
    """A type for `decode`, whose choices are not known to a type checker."""
    return Literal[*choices]


def encode(value: object, *, indent: int | None = None, ascii_only: bool = False) -> bytes:
    """It also takes dataclasses and numpy's values. `ascii_only` suits a console, whose encoding is not known.

    An `indent` of 0 gives one line, with a space after each comma and colon.
    """
    try:
        data = msgspec.json.encode(value, enc_hook=_from_numpy)
    except UnicodeEncodeError:
        data = msgspec.json.encode(_without_surrogates(msgspec.to_builtins(value, enc_hook=_from_numpy)))
    if indent is not None:
        data = msgspec.json.format(data, indent=indent)
    if ascii_only and not data.isascii():
        data = re.sub("[^\0-\x7f]+", _escaped, data.decode()).encode()
    return data


def decode(text: Text, kind: Any = Any, *, lenient: bool = False, not_finite: str = '"NaN"') -> Any:
    """Raises a JsonError unless the text has that type.

    `lenient` takes what other programs write: numbers in quotes, 1.0 for a whole number, and halves of surrogate
    pairs, which are dropped. It also reads NaN and Infinity, as the JSON text `not_finite`.
    """
    try:
        return msgspec.json.decode(text, type=kind, strict=not lenient)
    except msgspec.ValidationError as error:
        raise JsonError(explain(error, kind)) from None
    except RecursionError:
        raise MalformedError("it is nested too deeply") from None
    except (msgspec.DecodeError, UnicodeError) as error:
        data = text.encode(errors="replace") if isinstance(text, str) else bytes(text)
        problem = _syntax_problem(error, data)
    if lenient:
        with suppress(UnicodeError):
            source = data.decode()
            if (repaired := _STRING_OR_NOT_FINITE.sub(partial(_repaired, not_finite), source)) != source:
                return decode(repaired, kind, lenient=True)
    raise MalformedError(problem)


def convert(value: object, kind: Any) -> Any:
    """As `decode`, for a value that is already decoded."""
    try:
        return msgspec.convert(value, kind)
    except msgspec.ValidationError as error:
        raise JsonError(explain(error, kind)) from None
    except RecursionError:
        raise JsonError("it is nested too deeply") from None


def explain(error: msgspec.ValidationError, kind: Any) -> str:
    """Says what the field must be. msgspec's own message names Python types, and only one of the field's limits."""
    fault, path = _FAULT.fullmatch(str(error)).groups("")  # type: ignore[union-attr]  # it matches any text
    expected = _type_at(inspect.type_info(kind), path)
    place = path.lstrip(".").replace("[...]", ".*")
    inside = f" in {place}" if place else ""
    if missing := re.fullmatch("Object missing required field `(.*)`", fault):
        return f"{missing[1]!r} is missing{inside}"
    if unknown := re.fullmatch("Object contains unknown field `(.*)`", fault, re.DOTALL):
        known = ", ".join(field.encode_name for field in getattr(expected, "fields", ()))
        return f"{reprlib.repr(unknown[1])} is not known{inside}" + (f"; use {known}" if known else "")
    if not fault.startswith(("Expected", "Invalid", "Number out of range", "Integer value out of range")):
        # A __post_init__ has said it.
        return fault[:200] + inside
    given = re.fullmatch("Invalid (?:enum )?value (.*)", fault, re.DOTALL)
    if wanted := _described(expected):
        return f"{place or 'it'} must be {wanted}" + (f", not {given[1][:30]}" if given else "")
    return f"{place or 'it'} cannot be {given[1][:30] if given else 'that value'}"


def _type_at(kind: inspect.Type | None, path: str) -> inspect.Type | None:
    for name, index in _STEP.findall(path):
        match _without_null(kind):
            case inspect.StructType(fields=fields) | inspect.DataclassType(fields=fields):
                kind = next((field.type for field in fields if field.encode_name == name), None)
            case inspect.CollectionType(item_type=item) | inspect.DictType(value_type=item):
                kind = item
            case inspect.TupleType(item_types=items) if index.isdecimal() and int(index) < len(items):
                kind = items[int(index)]
            case _:
                return None
    return _without_null(kind)


def _without_null(kind: inspect.Type | None) -> inspect.Type | None:
    if isinstance(kind, inspect.UnionType) and kind.includes_none and len(kind.types) == 2:
        return next(each for each in kind.types if not isinstance(each, inspect.NoneType))
    return kind


def _described(kind: inspect.Type | None) -> str | None:
    match kind:
        case inspect.IntType() | inspect.FloatType():
            words = {"from": kind.ge, "above": kind.gt, "to" if kind.ge is not None else "up to": kind.le}
            limits = [f"{word} {limit:.10g}" for word, limit in words.items() if limit is not None]
            return " ".join(["a whole number" if isinstance(kind, inspect.IntType) else "a number", *limits])
        case inspect.BoolType():
            return "true or false"
        case inspect.StrType(pattern=None):
            return "text" + _length(kind.min_length, kind.max_length, "characters")
        case inspect.LiteralType(values=values) if len(values) <= _MAX_CHOICES:
            return "one of " + ", ".join(str(value) or '""' for value in values)
        case inspect.CollectionType():
            return "a list" + _length(kind.min_length, kind.max_length, "items")
        case inspect.TupleType():
            return f"a list of {len(kind.item_types)} items"
        case inspect.DictType():
            return "an object" + _length(kind.min_length, kind.max_length, "entries")
        case inspect.StructType() | inspect.DataclassType():
            return "an object"
    return None


def _length(least: int | None, most: int | None, unit: str) -> str:
    if most is None:
        return f" of at least {least} {unit}" if least else ""
    return f" of {most} {unit}" if least == most else f" of {f'{least} to' if least else 'at most'} {most} {unit}"


def _syntax_problem(error: Exception, data: bytes) -> str:
    if isinstance(error, UnicodeError):
        return "it is not valid Unicode"
    found = re.search(r"malformed: (.*) \(byte (\d+)\)", str(error))
    cause, before = (found[1], data[: int(found[2])]) if found else ("it ends too soon", data.rstrip())
    lines = before.decode(errors="ignore").split("\n")
    return f"line {len(lines)}, column {len(lines[-1]) + 1}: {cause}"


def _repaired(not_finite: str, token: re.Match[str]) -> str:
    return _ESCAPE.sub(lambda escape: escape[1] or "", token[0]) if token[0].startswith('"') else not_finite


def _from_numpy(value: Any) -> object:
    if not hasattr(value, "dtype"):
        raise TypeError(f"{type(value).__name__} cannot be written as JSON")
    # By way of text, a float32 is 0.1 and not 0.10000000149.
    return (value.astype(str).astype(float) if value.dtype == "float32" else value).tolist()


def _without_surrogates(value: Any) -> Any:
    """Python spells the stray bytes of a file name so, and UTF-8 cannot hold them."""
    match value:
        case str():
            return _SURROGATE.sub("\ufffd", value)
        case dict():
            return dict(map(_without_surrogates, value.items()))
        case list() | tuple():
            return list(map(_without_surrogates, value))
    return value


def _escaped(letters: re.Match[str]) -> str:
    return "\\u" + letters[0].encode("utf-16-be").hex(" ", 2).replace(" ", "\\u")
