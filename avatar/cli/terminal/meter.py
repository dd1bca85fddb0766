"""The level meter of `avatar live`."""

import time
from collections.abc import Callable

from visemes import Frame

from ...outputs import Output
from . import messages

_WIDTH = 30
_FLOOR_DB = -60.0
_REDRAW_INTERVAL = 0.05


class Meters:
    """One line for all voices. It shows each one's loudest frame since the last redraw."""

    def __init__(self) -> None:
        self._meters: list[_Meter] = []
        self._drawn_at = 0.0

    def add(self) -> Output:
        self._meters.append(_Meter(self._redraw))
        return self._meters[-1]

    def _redraw(self) -> None:
        if time.monotonic() - self._drawn_at >= _REDRAW_INTERVAL:
            self._drawn_at = time.monotonic()
            messages.status(_line([meter.read() for meter in self._meters]))


class _Meter(Output):
    def __init__(self, redraw: Callable[[], None]) -> None:
        self._redraw = redraw
        self._loudest = Frame.rest(0)
        self._was_read = True

    def read(self) -> Frame:
        self._was_read = True
        return self._loudest

    def send(self, frame: Frame) -> None:
        if self._was_read or frame.energy >= self._loudest.energy:
            self._loudest, self._was_read = frame, False
        self._redraw()

    def close(self) -> None:
        messages.status("")


def _line(frames: list[Frame]) -> str:
    minutes, seconds = divmod(int(max(frame.time for frame in frames)), 60)
    clock = f"{minutes:3}:{seconds:02}"
    if len(frames) > 1:
        width = max(2, 2 * _WIDTH // len(frames) - 3)
        return " ".join([clock, *(_bar(frame, width) for frame in frames)])
    [frame] = frames
    pitch = f"{frame.pitch:.0f} Hz" if frame.pitch else ""
    return f"{clock} {_bar(frame, _WIDTH)} {frame.energy:4.0f} dB {pitch:>7}  {frame.viseme}"


def _bar(frame: Frame, width: int) -> str:
    filled = round(width * min(1, max(0, 1 - frame.energy / _FLOOR_DB)))
    return f"[{'#' * filled:-<{width}}]"
