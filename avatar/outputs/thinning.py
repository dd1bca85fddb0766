"""A lower frame rate."""

from dataclasses import replace

import numpy as np

from visemes import CURVES, FPS, Frame

from .output import Output

_REST = Frame.rest(0).values
# A lip closure lasts while its viseme's weight is above _CLOSING. A change of weight below _NOTICEABLE is not visible.
_CLOSING, _NOTICEABLE = 0.5, 0.05


class Thinned(Output):
    """Passes on the newest frame at each tick, so no frame waits.

    Lips can shut and part between two ticks. The next tick then shows that closure in place of its own face.
    Ticks are counted in frames, because `time` may jump or stand still.
    """

    def __init__(self, output: Output, fps: float) -> None:
        self._output = output
        self._fps = fps
        self._until_tick = 0.0
        # Where both fall between two ticks, the more complete one is shown, or else the first.
        self._closures = (_Closure("viseme_PP"), _Closure("viseme_FF"))
        self._is_resting = False

    def send(self, frame: Frame) -> None:
        for closure in self._closures:
            closure.watch(frame)
        # The frame that reaches the rest pose may be the last of all, so it is sent without waiting for a tick.
        comes_to_rest = not self._is_resting and np.array_equal(frame.values, _REST)
        if self._until_tick <= 0 or comes_to_rest:
            self._until_tick += FPS
            missed = [peak for closure in self._closures if (peak := closure.take_missed())]
            self._show(replace(max(missed, key=_completeness), time=frame.time) if missed else frame)
            if missed and comes_to_rest:
                self._show(frame)
        self._until_tick = min(self._until_tick, FPS) - self._fps

    def close(self) -> None:
        self._output.close()

    def _show(self, frame: Frame) -> None:
        for closure in self._closures:
            closure.note_shown(frame)
        self._is_resting = np.array_equal(frame.values, _REST)
        self._output.send(frame)


def _completeness(frame: Frame) -> float:
    return round(max(frame.weights["viseme_PP"], frame.weights["viseme_FF"]), 1)


class _Closure:
    def __init__(self, curve: str) -> None:
        self._curve = CURVES.index(curve)
        self._now = 0.0
        # The highest weight of the current closure that was sent, and its most closed frame that was not.
        self._seen = 0.0
        self._peak: Frame | None = None

    def watch(self, frame: Frame) -> None:
        self._now = frame.values[self._curve]
        if self._now < _CLOSING:
            self._seen = 0.0
        elif self._now > self._seen + _NOTICEABLE and self._now >= (self._peak or frame).values[self._curve]:
            self._peak = frame

    def take_missed(self) -> Frame | None:
        peak, self._peak = self._peak, None
        return peak if peak and peak.values[self._curve] > self._now + _NOTICEABLE else None

    def note_shown(self, frame: Frame) -> None:
        if self._now >= _CLOSING:
            self._seen = max(self._seen, frame.values[self._curve])
