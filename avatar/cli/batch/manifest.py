"""The list of an --out-dir's finished results, so that a second run can skip them, and can tell which have been edited.

It is kept in the user's cache, since a game imports whatever lies in its folders.
It goes by content and not by dates, which a checkout or a copy changes. A line is added as each result is written,
so a run that is killed keeps what it has done. Whatever goes wrong with the list, no file of the user's is lost.
"""

import argparse
import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import suppress
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, Self

from visemes import atomic_write
from visemes.util.storage import jsonio

from ... import __version__
from ...resources import cache_folder
from ..terminal import messages

_FORMAT, _VERSION = "avatar-finished", 1
_KEPT_SECONDS = 180 * 24 * 3600
# These options choose the inputs, the destination and the workers. They do not change a result's content.
_IGNORED_OPTIONS = {"cluster", "force", "inputs", "out_dir", "output", "workers"}


class State(Enum):
    """The state of the file that a result would be written to."""

    UP_TO_DATE = auto()
    # There is no file, or a batch wrote it and nobody has edited it.
    REPLACEABLE = auto()
    # It has been edited since it was made from these very inputs.
    EDITED = auto()
    # It may be the user's own work, so it is kept unless the new result is identical.
    UNKNOWN = auto()


class Manifest:
    """Without --out-dir it knows nothing and writes nothing."""

    def __init__(self, args: argparse.Namespace) -> None:
        self._folder: Path | None = args.out_dir
        self._is_forced: bool = args.force
        # A result's name, to the key of what it was made from and the digest of its file.
        self._entries: dict[str, tuple[str, str | None]] = {}
        self._is_tidy = self._is_appendable = False
        if self._folder:
            settings = {
                name: _digest(value) or value if isinstance(value, Path) else value
                for name, value in _settings(args).items()
            }
            self._settings = (__version__, settings)
            place = hashlib.sha256(os.fsencode(os.path.normcase(os.path.realpath(self._folder))))
            self._path = cache_folder() / "finished" / f"{place.hexdigest()[:32]}.jsonl"
            self._load()

    def key(self, recording: Path, *others: object) -> str | None:
        """A digest of everything that the result depends on. `others` are included through their repr."""
        if not self._folder or not (content := _digest(recording)):
            return None
        sources = (self._settings, content, others)
        return hashlib.sha256(ascii(sources).encode()).hexdigest()

    def state(self, result: Path | None, key: str | None) -> State:
        if not (self._folder and result) or self._is_forced or not result.is_file() or not result.stat().st_size:
            return State.REPLACEABLE
        found = _digest(result)
        if (entry := self._entries.get(_name(result, self._folder))) is None:
            return State.REPLACEABLE if found in self._written_elsewhere else State.UNKNOWN
        made_from, content = entry
        if made_from == key:
            return State.UP_TO_DATE if found == content else State.EDITED
        return State.REPLACEABLE if found == content else State.UNKNOWN

    @cached_property
    def _written_elsewhere(self) -> set[str]:
        """The digests of every folder's results, since a folder may have been moved or copied."""
        digests: set[str] = set()
        with suppress(OSError):
            for path in self._path.parent.glob("*.jsonl"):
                with suppress(OSError), path.open("rb") as file:
                    digests.update(content for _, (_, content) in _entries(file))
        return digests

    def add(self, result: Path, key: str | None) -> None:
        if not (self._folder and key):
            return
        name = _name(result, self._folder)
        self._is_tidy &= name not in self._entries
        self._entries[name] = key, _digest(result)
        if not self._is_appendable:
            self._save()
            return
        with suppress(OSError), self._path.open("ab") as file:
            file.write(self._line(name))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._is_appendable and not self._is_tidy:
            self._save()

    def _load(self) -> None:
        with suppress(OSError, ValueError, RecursionError), self._path.open("rb") as file:
            match jsonio.decode(file.readline()):
                case {"format": str(name), "version": int(number)} if name == _FORMAT and number > _VERSION:
                    messages.warning(f"{self._path}: is from a newer talking-avatar, so every result is made again")
                    return
            self._entries.update(_entries(file))
            self._path.touch()

    def _save(self) -> None:
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with atomic_write(self._path) as file:
                file.write(jsonio.encode({"format": _FORMAT, "version": _VERSION}) + b"\n")
                file.writelines(map(self._line, self._entries))
            self._is_tidy = self._is_appendable = True
            for other in self._path.parent.glob("*.jsonl"):
                if time.time() - other.stat().st_mtime > _KEPT_SECONDS:
                    other.unlink()

    def _line(self, name: str) -> bytes:
        return jsonio.encode([name, *self._entries[name]]) + b"\n"


def _name(result: Path, folder: Path) -> str:
    """JSON cannot hold the stray bytes of a name that is not UTF-8."""
    return result.relative_to(folder).as_posix().encode(errors="backslashreplace").decode()


def _entries(file: BinaryIO) -> Iterator[tuple[str, tuple[str, str]]]:
    for line in file:
        with suppress(ValueError, RecursionError):
            match jsonio.decode(line):
                case [str(name), str(key), str(content)]:
                    yield name, (key, content)


def _settings(args: argparse.Namespace) -> dict[str, object]:
    return {name: value for name, value in sorted(vars(args).items()) if name not in _IGNORED_OPTIONS}


def _digest(path: Path) -> str | None:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
    return None
