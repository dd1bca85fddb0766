"""A progress bar on standard error. It shows only in a terminal."""

import math
import time
from typing import Self

from . import messages

_WIDTH = 20
_REDRAW_SECONDS = 0.1
# An earlier estimate of the time left would mostly measure starting up.
_ESTIMATE_AFTER_SECONDS = 2


class Progress:
    """`with Progress(total, "files") as progress:`, then `progress.advance()` as each is done."""

    def __init__(self, total: int, unit: str) -> None:
        self._total = total
        self._unit = unit
        self._done = 0
        self._started_at = time.monotonic()
        self._drawn_at = -math.inf

    def advance(self, count: int = 1, *, label: str = "") -> None:
        self._done = min(self._done + count, self._total)
        now = time.monotonic()
        if now - self._drawn_at >= _REDRAW_SECONDS or self._done == self._total:
            self._drawn_at = now
            messages.status(f"{self._line(now - self._started_at)}  {label}")

    def __enter__(self) -> Self:
        messages.status(self._line(0))
        return self

    def __exit__(self, *exception: object) -> None:
        messages.status("")

    def _line(self, elapsed: float) -> str:
        bar = "#" * (_WIDTH * self._done // max(1, self._total))
        count = self._done if self._unit == "%" else f"{self._done}/{self._total}"
        line = f"[{bar:.<{_WIDTH}}] {count} {self._unit}"
        if not self._done or elapsed < _ESTIMATE_AFTER_SECONDS:
            return line
        minutes, seconds = divmod(math.ceil(elapsed * (self._total - self._done) / self._done), 60)
        return f"{line}, {minutes}:{seconds:02} left"


class DownloadBar:
    """The `progress` of a download. Its first call also says what is being downloaded."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._bar: Progress | None = None
        self._megabytes = 0

    def __call__(self, done: int, total: int) -> None:
        if self._bar is None:
            messages.note(f"downloading {self._what}, once")
            self._bar = Progress(round(total / 1e6), "MB")
        before, self._megabytes = self._megabytes, round(done / 1e6)
        self._bar.advance(self._megabytes - before)
        if done >= total:
            messages.status("")
