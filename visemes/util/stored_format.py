"""What the engine's JSON files have in common: a name, a version, and the way that a bad one is refused."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import orjson

from .errors import InputError

Content = TypeVar("Content")


@dataclass(frozen=True)
class StoredFormat:
    name: str
    version: int
    kind: str  # what messages call such a file
    command: str  # the one that writes it

    def parse(self, text: str, build: Callable[[dict[str, Any]], Content], *, file: str) -> Content:
        """`build` need not check the document's shape. It raises ValueError with the cause for a bad value."""
        remake = f"make one with `{self.command}`"
        try:
            document = orjson.loads(text)
        except orjson.JSONDecodeError as error:
            raise InputError(f"{file}: is not JSON ({error}), so it is not a {self.kind}; {remake}") from error
        if not isinstance(document, dict) or document.get("format") != self.name:
            raise InputError(f'{file}: has no "format": "{self.name}", so it is not a {self.kind}; {remake}')
        if (version := document.get("version")) != self.version:
            fix = "upgrade talking-avatar" if isinstance(version, int) and version > self.version else remake
            found = reprlib.repr(version)
            raise InputError(f"{file}: is a version {found} {self.kind}, and this reads {self.version}; {fix}")
        try:
            return build(document)
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise InputError(f"{file}: is a damaged {self.kind} ({_cause(error)}); mend it, or {remake}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, KeyError):
        return f"{error} is missing"
    return str(error) if isinstance(error, ValueError) else "a list or an object is not where it belongs"
