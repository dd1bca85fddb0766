"""Writing files so that a reader, or a crash, never sees half of one."""

import os
import secrets
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import lru_cache
from pathlib import Path
from typing import BinaryIO

_TEMPORARY_DIGITS = 16
_ABANDONED_SECONDS = 3600
_WINDOWS_WAITS = (0.01, 0.03, 0.1, 0.3, 0.6, 1.0)


@contextmanager
def atomic_write(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Give a binary file that takes the place of `path` when the block ends. On an error, `path` stays as it was.

    Within the block, a library may open the same file by its `name`.
    """
    path = Path(path)
    file: BinaryIO
    if path.exists() and not path.is_file():
        # A pipe or a device, such as /dev/null, must be written to and not replaced.
        with path.open("wb") as file:
            yield file
        return

    target = Path(os.path.realpath(path))
    _remove_abandoned(target.parent)
    # Not tempfile, whose files are private to their owner whatever the umask says.
    temporary = target.with_name(f".{secrets.token_hex(_TEMPORARY_DIGITS // 2)}.tmp")
    try:
        with ExitStack() as stack:
            nameless = _nameless_file(target.parent, stack)
            file = nameless or stack.enter_context(temporary.open("xb"))
            yield file
            file.flush()
            os.fsync(file.fileno())
            if nameless:
                _name(nameless, temporary)
        with suppress(OSError):
            shutil.copymode(target, temporary)
        _replace(temporary, target)
    except OSError as error:
        if error.filename in (None, str(temporary)) and error.errno is not None:
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise
    finally:
        with suppress(OSError):
            temporary.unlink()
    _sync_folder(target.parent)


def _replace(temporary: Path, target: Path) -> None:
    """Windows refuses while either file is open, as it is for a moment in a virus scanner or a game's importer."""
    for seconds in _WINDOWS_WAITS if sys.platform == "win32" else ():
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(seconds)
    temporary.replace(target)


def _nameless_file(folder: Path, stack: ExitStack) -> BinaryIO | None:
    """Linux can write a file that is in no folder yet, so that nothing is left of it if the process is killed."""
    if not hasattr(os, "O_TMPFILE"):
        return None
    try:
        descriptor = os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666)
        stack.callback(os.close, descriptor)
        return stack.enter_context(Path(os.path.realpath("/proc/self"), "fd", str(descriptor)).open("wb"))
    except OSError:
        return None


def _name(nameless: BinaryIO, path: Path) -> None:
    try:
        # The descriptor has no effect on an absolute path, but without it Python would link the symbolic link and not
        # its target.
        os.link(nameless.name, path, src_dir_fd=nameless.fileno())
    except OSError:
        # Some sandboxes allow no links.
        with Path(nameless.name).open("rb") as source, path.open("xb") as copy:
            shutil.copyfileobj(source, copy)
            copy.flush()
            os.fsync(copy.fileno())


@lru_cache(maxsize=256)
def _remove_abandoned(folder: Path) -> None:
    """Removes the temporary files of killed processes. It runs once for a folder, which may hold many files."""
    with suppress(OSError):
        for part in folder.glob(f".{'[0-9a-f]' * _TEMPORARY_DIGITS}.tmp"):
            if time.time() - part.stat().st_mtime > _ABANDONED_SECONDS:
                part.unlink()


def _sync_folder(folder: Path) -> None:
    """Make a rename survive a power cut. Windows and some file systems cannot do this."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
