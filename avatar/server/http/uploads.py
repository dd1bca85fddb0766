"""What routes that take a recording have in common: a limited number of places, a folder, and their refusals."""

import errno
import shutil
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from flask import Response, abort, jsonify
from werkzeug.exceptions import ClientDisconnected, HTTPException, ServiceUnavailable

from ..tasks.analysis import TooLongError
from . import bodies

_PREFIX = "avatar-upload-"
# A newer upload folder may still be in use by another server.
_ABANDONED_SECONDS = 24 * 3600
# Only these mean a problem with the disk. Other OSErrors, such as a process that cannot start, are faults of the
# server.
_STORAGE_ERRORS = {
    *(errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EROFS, errno.EACCES, errno.EPERM),
    *(errno.ENOENT, errno.ENOTDIR, errno.EISDIR, errno.EEXIST, errno.ENOTEMPTY, errno.ENAMETOOLONG),
}


class _InsufficientStorage(HTTPException):
    """Werkzeug has no exception for this status."""

    code = 507


class Uploads:
    def __init__(self, *, at_once: int, max_bytes: int, data_dir: Path | None) -> None:
        self._slots = threading.BoundedSemaphore(at_once)
        self._max_bytes = max_bytes
        self._data_dir = data_dir
        remove_abandoned(data_dir or Path(tempfile.gettempdir()), _PREFIX + "?" * 8)

    @contextmanager
    def folder(self, held: ExitStack) -> Iterator[Path]:
        """A temporary folder for this request's files.

        The folder and the request's upload slot are kept until `held` closes.
        """
        bodies.check_length(self._max_bytes, what="The file", fix="Cut it, or use the command line.")
        if not self._slots.acquire(blocking=False):
            raise ServiceUnavailable("The server is busy with other files. Try again in a moment.", retry_after=5)
        held.callback(self._slots.release)
        try:
            # Windows cannot delete a file that a dying decoder still has open. A later start clears it away.
            folder = tempfile.TemporaryDirectory(prefix=_PREFIX, dir=self._data_dir, ignore_cleanup_errors=True)
            yield Path(held.enter_context(folder))
        except ClientDisconnected:
            abort(408, bodies.CUT_SHORT)
        except TooLongError as error:
            abort(413, str(error))
        except OSError as error:
            if error.errno not in _STORAGE_ERRORS:
                raise
            raise _InsufficientStorage(_storage_problem(error)) from error


def file_blocks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while block := file.read(bodies.BLOCK_BYTES):
            yield block


def cannot_store(error: OSError) -> tuple[Response, int]:
    """An error handler for routes that write files."""
    if error.errno not in _STORAGE_ERRORS:
        raise error
    return jsonify(error=_storage_problem(error)), _InsufficientStorage.code


def _storage_problem(error: OSError) -> str:
    return f"The server cannot store this: {error.strerror}. Check the disk that has its data folder."


def remove_abandoned(folder: Path, pattern: str) -> None:
    """Clears away the folders that a killed server was working in."""
    with suppress(OSError):
        for left in folder.glob(pattern):
            if time.time() - left.lstat().st_mtime > _ABANDONED_SECONDS:
                shutil.rmtree(left, ignore_errors=True)
