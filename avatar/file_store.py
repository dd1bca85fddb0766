"""A folder of the user's files, known by name."""

import os
import re
import secrets
import unicodedata
from collections.abc import Callable, Collection, Iterable
from contextlib import AbstractContextManager, suppress
from pathlib import Path

from filelock import FileLock

import visemes

# Names follow Windows' rules on every system, so that the data folder can be copied to any machine.
_FORBIDDEN = re.compile(r'[<>:"/\\|?*]')
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)
_MAX_NAME_BYTES = 200
MAX_FILES = 500
_LOCK_SECONDS = 30


def locked(folder: Path) -> AbstractContextManager[object]:
    """Keeps other threads and servers out of a folder. The system frees the lock if its process is killed."""
    return FileLock(folder.with_name(f".{folder.name}.lock"), timeout=_LOCK_SECONDS)


def file_name(given: str) -> str:
    """The nearest name that any file system takes."""
    name = _FORBIDDEN.sub("-", "".join(filter(str.isprintable, unicodedata.normalize("NFC", given)))).strip(". ")
    if not name or len(name.encode()) > _MAX_NAME_BYTES:
        raise visemes.InputError(f"{name[:40]!r} cannot be a name. Give one of 1 to 60 letters.")
    return f"_{name}" if _RESERVED.match(name) else name


class FileStore:
    """In a store with one suffix, a file's name leaves the suffix out. In a store with several, it includes it."""

    def __init__(self, folder: Path, kind: str, suffixes: Collection[str]) -> None:
        self._folder, self._kind, self.suffixes = folder, kind, suffixes
        self._implied = "".join(suffixes) if len(suffixes) == 1 else ""

    def names(self) -> list[str]:
        return sorted(self.files(), key=str.casefold)

    def find(self, name: str) -> Path:
        if (path := self.files().get(name)) is None:
            raise visemes.InputError(f"There is no {self._kind} called {name[:60]!r}. Choose another, or add it.")
        return path

    def free_name(self, wanted: str, *, taken: Collection[str] = ()) -> str:
        """An unused name, such as "News 2" if "News" exists.

        Another writer may take it unless the store is `locked`.
        """
        wanted, names = file_name(wanted), self.names()
        stem, suffix = (wanted, "") if self._implied else (Path(wanted).stem, Path(wanted).suffix)
        if not self._implied and suffix.lower() not in self.suffixes:
            raise visemes.InputError(f"{wanted}: cannot be a {self._kind}. Use {', '.join(self.suffixes)}.")
        if len(names) >= MAX_FILES:
            raise visemes.InputError(f"{wanted}: the server has its limit of {MAX_FILES} of these. Remove some.")
        used, name, number = {name.casefold() for name in (*names, *taken)}, wanted, 1
        while name.casefold() in used:
            number += 1
            name = f"{stem} {number}{suffix}"
        return name

    def locked(self) -> AbstractContextManager[object]:
        return locked(self._folder)

    def add(
        self,
        wanted: str,
        blocks: Iterable[bytes],
        *,
        taken: Collection[str] = (),
        check: Callable[[Path], None] | None = None,
    ) -> str:
        """Stores a new file under a free name, and gives that name. `check` may refuse it by raising an error."""
        self.free_name(wanted, taken=taken)
        self._folder.mkdir(parents=True, exist_ok=True)
        # An upload may take minutes, so it arrives before the lock is taken. atomic_write clears away abandoned drafts.
        draft = self._folder / f".{secrets.token_hex(8)}.tmp"
        try:
            with visemes.atomic_write(draft) as file:
                file.writelines(blocks)
            if check:
                check(draft)
            with self.locked():
                name = self.free_name(wanted, taken=taken)
                path = draft.rename(self._folder / (name + self._implied))
        finally:
            draft.unlink(missing_ok=True)
        # On a journalling file system, this also commits the new name.
        with suppress(OSError), path.open("r+b") as file:
            os.fsync(file.fileno())
        return name

    def write(self, name: str, blocks: Iterable[bytes]) -> None:
        """Replaces the file of that name."""
        self._folder.mkdir(parents=True, exist_ok=True)
        with visemes.atomic_write(self._folder / (name + self._implied)) as file:
            file.writelines(blocks)

    def files(self) -> dict[str, Path]:
        try:
            paths = [path for path in self._folder.iterdir() if path.suffix.lower() in self.suffixes]
        except OSError:
            return {}
        return {path.stem if self._implied else path.name: path for path in paths if not path.name.startswith(".")}
