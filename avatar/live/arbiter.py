"""One set of outputs, shared by voices that come and go."""

import threading
import time
from collections.abc import Sequence
from typing import Self

from visemes import FPS, Frame

from ..outputs import Output
from .rest import PAUSE, ease_to_rest


class OutputArbiter:
    """The first voice that sends has the outputs, until it closes or sends nothing for half a second.

    The face then eases to rest, and the next voice that sends takes over. Any thread may send.
    """

    def __init__(self, outputs: Sequence[Output]) -> None:
        self._outputs = outputs
        self._changed = threading.Condition()
        self._holder: SharedOutput | None = None
        self._shown: Frame | None = None
        self._shown_at = 0.0
        self._is_closed = False
        self._thread = threading.Thread(target=self._watch, name="arbiter", daemon=True)
        if outputs:
            self._thread.start()

    @property
    def has_outputs(self) -> bool:
        return bool(self._outputs)

    def new_output(self) -> "SharedOutput":
        """An output for one voice, to be given 100 frames a second in real time."""
        return SharedOutput(self)

    def close(self) -> None:
        """Bring the face to rest. The outputs belong to the caller."""
        with self._changed:
            self._is_closed, self._holder = True, None
            self._changed.notify()
        if self._outputs:
            self._thread.join()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _offer(self, output: "SharedOutput", frame: Frame) -> None:
        with self._changed:
            if self._shown is None and self._outputs and not self._is_closed:
                self._holder = output
                self._changed.notify()
            if self._holder is output:
                self._shown, self._shown_at = frame, time.monotonic()
                self._send(frame)

    def _release(self, output: "SharedOutput") -> None:
        with self._changed:
            if self._holder is output:
                self._holder = None
                self._changed.notify()

    def _send(self, frame: Frame) -> None:
        for output in self._outputs:
            output.send(frame)

    def _watch(self) -> None:
        while last := self._wait_for_end_of_voice():
            for frame in ease_to_rest(last):
                time.sleep(1 / FPS)
                self._send(frame)
            with self._changed:
                self._shown = None

    def _wait_for_end_of_voice(self) -> Frame | None:
        """Waits until the current voice ends, and returns its last frame. Returns None once the arbiter is closed."""
        with self._changed:
            self._changed.wait_for(lambda: self._shown or self._is_closed)
            while self._holder and (left := self._shown_at + PAUSE - time.monotonic()) > 0:
                self._changed.wait(left)
            self._holder = None
            return self._shown


class SharedOutput(Output):
    """Its frames are dropped while another voice has the outputs. It may be used again after `close`."""

    def __init__(self, arbiter: OutputArbiter) -> None:
        self._arbiter = arbiter

    @property
    def has_outputs(self) -> bool:
        return self._arbiter._holder is self

    @property
    def is_blocked(self) -> bool:
        """Whether another voice has the outputs. While the face eases to rest, no voice has them."""
        return self._arbiter._holder not in (None, self)

    def send(self, frame: Frame) -> None:
        self._arbiter._offer(self, frame)

    def close(self) -> None:
        self._arbiter._release(self)
