"""Downloads models in the background, so that a page can show how far each has come."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

import visemes

from ... import voices

Status = dict[str, str | int]

_FIRST_RETRY_SECONDS = 1
_LAST_RETRY_SECONDS = 300


@dataclass
class _Download:
    status: Status = field(default_factory=lambda: _downloading(0, 0))
    is_running: bool = False
    retry_at: float = -math.inf
    backoff: float = _FIRST_RETRY_SECONDS


class Downloads:
    """Runs each download once.

    One that has failed is reported as failed until a retry succeeds, so that callers do not wait for retries.
    """

    def __init__(self, is_present: Callable[[str], object], fetch: Callable[..., object]) -> None:
        self._is_present, self._fetch = is_present, fetch
        self._changed = threading.Condition()
        self._downloads: dict[str, _Download] = {}
        self._is_closed = False

    def prepare(self, name: str, *, patience: float | None, retry: bool = False) -> Status:
        """Starts the download if it is due, and waits up to `patience` for it. `retry` forgets an earlier failure."""
        is_present = self._is_present(name)
        with self._changed:
            download = self._downloads.setdefault(name, _Download())
            if is_present and not download.is_running:
                return {"state": "ready"}
            if download.status["state"] == "ready" or (retry and download.status["state"] == "failed"):
                download.status, download.retry_at = _downloading(0, 0), -math.inf
            if not download.is_running and time.monotonic() >= download.retry_at:
                download.is_running = True
                threading.Thread(target=self._run, args=(name, download), daemon=True).start()
            self._changed.wait_for(lambda: download.status["state"] != "downloading" or self._is_closed, patience)
            return download.status

    def require(self, name: str) -> None:
        """Waits for the whole download, or raises a DownloadError."""
        status = self.prepare(name, patience=None)
        if status["state"] != "ready":
            raise voices.DownloadError(status.get("error", "the server is stopping"))

    def fail(self, name: str, error: str) -> None:
        """Records a failure, and schedules a retry.

        It is also called for a model that was downloaded but does not load.
        """
        with self._changed:
            download = self._downloads.setdefault(name, _Download())
            download.status = {"state": "failed", "error": error}
            download.retry_at = time.monotonic() + download.backoff
            download.backoff = min(2 * download.backoff, _LAST_RETRY_SECONDS)

    def close(self) -> None:
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()

    def _run(self, name: str, download: _Download) -> None:
        def progress(done: int, total: int) -> None:
            if download.status["state"] == "downloading":
                download.status = _downloading(done, total)

        problem: str | None = f"cannot download {name}"
        try:
            self._fetch(name, progress=progress)
            problem = None
        except visemes.InputError as error:
            problem = str(error)
        finally:
            with self._changed:
                if problem:
                    self.fail(name, problem)
                else:
                    download.status = {"state": "ready"}
                download.is_running = False
                self._changed.notify_all()


def _downloading(done: int, total: int) -> Status:
    return {"state": "downloading", "bytes": done, "total": total}
