"""Downloads models from the Hugging Face Hub. Nothing else in this package uses the network."""

import hashlib
import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ..errors import InputError
from .extras import require_extra

# A callback that is given the bytes downloaded so far, and the total.
Progress = Callable[[int, int], None]

_TIMEOUT_SECONDS = 20
# The hub states this hash as the ETag of a large file.
_SHA256 = re.compile("[0-9a-f]{64}")


class DownloadError(InputError):
    """A model could not be downloaded. The message says why."""


def find(repository: str, files: Sequence[str], *, folder: Path | None = None) -> Path | None:
    """The folder that holds all the files, if they have been downloaded. It is `folder`, or one in the hub's cache."""
    if folder is None:
        first = _library().try_to_load_from_cache(repository, files[0])
        if not isinstance(first, str):
            return None
        folder = _root(Path(first), files[0])
    return folder if all((folder / file).is_file() for file in files) else None


def fetch(
    repository: str,
    files: Sequence[str],
    *,
    folder: Path | None = None,
    progress: Progress | None = None,
    what: str | None = None,
) -> Path:
    """As `find`, but downloads the files if any is missing. An error calls them `what`, or else `repository`."""
    if found := find(repository, files, folder=folder):
        return found
    hub = _library()
    try:
        return _download(hub, repository, files, folder, progress or (lambda done, total: None))
    except Exception as error:  # the errors of its HTTP library differ between versions
        raise DownloadError(f"cannot download {what or repository} ({_cause(error)})") from error


def has(repository: str, file: str) -> bool:
    """Asks the hub. A repository that is missing or private has no files."""
    hub, endpoint = _library(), _endpoint()
    try:
        url = hub.hf_hub_url(repository, file, endpoint=endpoint)
        hub.get_hf_file_metadata(url, timeout=_TIMEOUT_SECONDS, endpoint=endpoint)
    except Exception as error:
        if _status(error) in (401, 404) and not isinstance(error, hub.errors.GatedRepoError):
            return False
        raise DownloadError(f"cannot download {repository} ({_cause(error)})") from error
    return True


def _endpoint() -> str | None:
    return os.environ.get("HF_ENDPOINT", "").rstrip("/") or None


def _status(error: Exception) -> int | None:
    return getattr(getattr(error, "response", None), "status_code", None)


def _download(hub: Any, repository: str, files: Sequence[str], folder: Path | None, progress: Progress) -> Path:
    endpoint = _endpoint()
    # This gives the total. It also fails at once without a network, where a download would retry for half a minute.
    describe = partial(hub.get_hf_file_metadata, timeout=_TIMEOUT_SECONDS, endpoint=endpoint)
    stated = [describe(hub.hf_hub_url(repository, file, endpoint=endpoint)) for file in files]
    done, total = 0, sum(metadata.size or 0 for metadata in stated)
    progress(done, total)
    for file, metadata in zip(files, stated, strict=True):
        bar = _progress_bar(progress, done, total)
        path = Path(hub.hf_hub_download(repository, file, local_dir=folder, endpoint=endpoint, tqdm_class=bar))
        _check_hash(path, metadata.etag or "")
        done += metadata.size or 0
        progress(done, total)
    return _root(path, file)


def _progress_bar(progress: Progress, before: int, total: int) -> type:
    """The library reports progress only to a tqdm class."""
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[misc]
        def __init__(self, **options: Any) -> None:
            super().__init__(disable=True, initial=options.get("initial", 0))

        def update(self, count: int = 1) -> None:
            self.n += count
            progress(before + self.n, total)

        # Without these two, a Xet download would open a second bar for its compressed bytes.
        def update_transfer(self, count: int) -> None: ...
        def set_transfer_postfix_str(self, text: str, refresh: bool = False) -> None: ...

    return Bar


def _check_hash(path: Path, etag: str) -> None:
    """The library checks only a file's length."""
    if not _SHA256.fullmatch(etag):
        return
    with path.open("rb") as file:
        if hashlib.file_digest(file, "sha256").hexdigest() == etag:
            return
    # In the hub's cache, the path is a link.
    for copy in (path.resolve(), path):
        copy.unlink(missing_ok=True)
    raise ValueError("it arrived damaged")


def _cause(error: Exception) -> str:
    if status := _status(error):
        return "the hub has no such file" if status == 404 else f"HTTP status {status}"
    if isinstance(error, _library().errors.OfflineModeIsEnabled):
        return "HF_HUB_OFFLINE is set"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return re.sub(r"^\[\w+ -?\d+\] ", "", str(error)).partition("\n")[0][:200] or type(error).__name__


def _root(path: Path, file: str) -> Path:
    return path.parents[file.count("/")]


def _library() -> Any:
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    # A failure is reported once, in our own error.
    os.environ.setdefault("HF_HUB_VERBOSITY", "error")
    return require_extra("speech", "huggingface_hub")
