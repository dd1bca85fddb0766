"""Frames on their way from the engine to a thread that may be slow."""

import threading
import time
from collections import deque

from visemes import Frame

# In seconds. Older frames are dropped, so that a slow receiver gets current ones. The limit is an age and not a count,
# so that a burst of frames from audio that came faster than real time still gets through.
MAX_WAIT = 1.0
_MAX_FRAMES = 10_000


class Backlog:
    def __init__(self) -> None:
        self.closed = threading.Event()
        self._waiting: deque[tuple[float, Frame]] = deque(maxlen=_MAX_FRAMES)
        self._changed = threading.Condition()

    def put(self, frame: Frame) -> None:
        with self._changed:
            self._drop_stale()
            self._waiting.append((time.monotonic(), frame))
            self._changed.notify()

    def take(self, most: int) -> list[Frame]:
        """Wait for frames. There are none only when the backlog is closed."""
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self.closed.is_set())
            self._drop_stale()
            return [self._waiting.popleft()[1] for _ in range(min(len(self._waiting), most))]

    def close(self) -> None:
        with self._changed:
            self.closed.set()
            self._changed.notify()

    def _drop_stale(self) -> None:
        # The newest frame stays, however old: it may be the one that brings the face to rest.
        oldest = time.monotonic() - MAX_WAIT
        while len(self._waiting) > 1 and self._waiting[0][0] < oldest:
            self._waiting.popleft()
