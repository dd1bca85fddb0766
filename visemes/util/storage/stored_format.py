"""What the stored JSON files have in common: a name, a version, and the way that a bad one is refused."""

import reprlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import msgspec

from ..errors import InputError
from . import jsonio

Document = TypeVar("Document")
Content = TypeVar("Content")


class _Header(msgspec.Struct):
    format: Any = None
    version: Any = None


@dataclass(frozen=True)
class StoredFormat:
    name: str
    version: int
    kind: str  # what messages call such a file
    remake: str  # how the user can make a valid one

    @property
    def header(self) -> dict[str, object]:
        return {"format": self.name, "version": self.version}

    def parse(
        self, text: jsonio.Text, document: type[Document], build: Callable[[Document], Content], *, file: str
    ) -> Content:
        """`document` declares the fields. `build` checks what that cannot, and raises ValueError with the cause."""
        self._check_header(text, file)
        try:
            return build(jsonio.decode(text, document))
        except ValueError as error:
            raise InputError(f"{file}: is a damaged {self.kind} ({error}); mend it, or {self.remake}") from error

    def _check_header(self, text: jsonio.Text, file: str) -> None:
        try:
            header = jsonio.decode(text, _Header)
        except jsonio.MalformedError as error:
            raise InputError(f"{file}: is not JSON ({error}), so it is not a {self.kind}; {self.remake}") from error
        except jsonio.JsonError:
            header = _Header()
        if header.format != self.name:
            raise InputError(f'{file}: has no "format": "{self.name}", so it is not a {self.kind}; {self.remake}')
        if header.version != self.version:
            is_newer = isinstance(header.version, int) and header.version > self.version
            found, fix = reprlib.repr(header.version), "upgrade talking-avatar" if is_newer else self.remake
            raise InputError(f"{file}: is a version {found} {self.kind}, and this reads {self.version}; {fix}")
