"""The files that a model may read: those in its own folder or archive, and no others."""

import io
import posixpath
import re
import zipfile
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from urllib.parse import unquote

from visemes import InputError

from ...inputs import file_key
from ..errors import broken
from ..limits import MAX_BYTES, MAX_FILES, check_limit, unpacked_limit

# A scheme or a drive, or a path from the root.
_NOT_RELATIVE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|/")
_UTF8_FLAG = 0x800


class Folder(ABC):
    """`name` is the character's, for messages. All that is read counts toward one limit.

    References start from `base`, which is the model's own folder within this one.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self.base = ""
        self._bytes_read = 0

    def read(self, reference: str) -> bytes:
        """The file that a model refers to, by a relative URI or a plain path."""
        for spelling in (unquote(reference), reference):
            path = posixpath.normpath(spelling.replace("\\", "/"))
            if _NOT_RELATIVE.match(path) or path.split("/")[0] == ".." or "\0" in path:
                raise self._outside(reference)
            # A browser's upload loses its subfolders.
            for place in (path, posixpath.basename(path)):
                if (data := self.file(self._as_stored(posixpath.join(self.base, place)))) is not None:
                    return data
        raise InputError(
            f"{self.name}: needs the file {reference[:200]!r}, which is not with it; "
            "keep or zip the model's files together, or export one .glb"
        )

    def file(self, path: str) -> bytes | None:
        """One of `paths`, or None if there is no such file."""
        size = self._size(path)
        if size is None:
            return None
        self._bytes_read += size
        check_limit(self.name, "bytes", self._bytes_read, MAX_BYTES)
        return self._read(path)

    @abstractmethod
    def paths(self) -> list[str]:
        """The paths of all the files that are not hidden."""

    def _as_stored(self, path: str) -> str:
        """A model from Windows or macOS may spell a file's name in another case, or code its accents another way."""
        if self._size(path) is None:
            with suppress(InputError):
                return next((stored for stored in self.paths() if file_key(stored) == file_key(path)), path)
        return path

    def _outside(self, reference: str) -> InputError:
        return InputError(
            f"{self.name}: refers to {reference[:200]!r}, which is outside its folder and is not read; "
            "put that file beside the model, or export one .glb"
        )

    @abstractmethod
    def _size(self, path: str) -> int | None:
        """None if there is no such file."""

    @abstractmethod
    def _read(self, path: str) -> bytes: ...


class DiskFolder(Folder):
    """Each file that is read is added to `files_read`."""

    def __init__(self, root: Path, *, name: str, files_read: list[Path]) -> None:
        super().__init__(name)
        self._root, self._files_read = root.resolve(), files_read

    def paths(self) -> list[str]:
        entries = list(islice(self._root.rglob("*"), MAX_FILES + 1))
        if len(entries) > MAX_FILES:
            raise InputError(f"{self.name}: holds over {MAX_FILES:,} files; give the character's own file or folder")
        return _visible(entry.relative_to(self._root).as_posix() for entry in entries if entry.is_file())

    def _size(self, path: str) -> int | None:
        try:
            file = (self._root / path).resolve()
            if not file.is_relative_to(self._root):
                raise self._outside(path)
            return file.stat().st_size if file.is_file() else None
        except (OSError, RuntimeError):
            return None

    def _read(self, path: str) -> bytes:
        self._files_read.append(self._root / path)
        return read_file(self._root / path, name=self.name)


class ZipFolder(Folder):
    """Members are read in memory, and nothing is extracted."""

    def __init__(self, data: bytes, *, name: str) -> None:
        super().__init__(name)
        self._length = len(data)
        # Counted by their signatures, since zipfile would first make an object of each.
        check_limit(name, "files", data.count(b"PK\1\2"), MAX_FILES)
        try:
            self._archive = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError) as error:
            raise broken(name, "the zip archive is damaged or cut short") from error
        self._members = {_member_path(member): member for member in self._archive.infolist()}

    def paths(self) -> list[str]:
        return _visible(path for path in self._members if not path.endswith("/"))

    def _size(self, path: str) -> int | None:
        return self._members[path].file_size if path in self._members else None

    def _read(self, path: str) -> bytes:
        member = self._members[path]
        check_limit(self.name, "bytes when unpacked", member.file_size, unpacked_limit(self._length))
        # Python unpacks the other methods without a bound on their output.
        if member.flag_bits & 1 or member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"{self.name}: has a password or an unusual compression; unpack it, and give the model")
        try:
            with self._archive.open(member) as file:
                return file.read(member.file_size)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError) as error:
            raise broken(self.name, f"{path!r} in the archive is damaged") from error


def read_file(path: Path, *, name: str, most: int | None = None) -> bytes:
    """The whole file, or its first `most` bytes."""
    try:
        size = path.stat().st_size
        if not path.is_file():
            raise InputError(f"{name}: is not an ordinary file; check the name")
        check_limit(name, "bytes", most or size, MAX_BYTES)
        with path.open("rb") as file:
            return file.read(most)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror}); check the name") from error


def _member_path(member: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without the flag that says so."""
    path = member.filename.replace("\\", "/")
    with suppress(UnicodeError):
        return path if member.flag_bits & _UTF8_FLAG else path.encode("cp437").decode()
    return path


def _visible(paths: Iterable[str]) -> list[str]:
    # macOS adds a hidden ._ file for each file.
    return sorted(path for path in paths if not posixpath.basename(path).startswith("."))
