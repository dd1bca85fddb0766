"""Finds the phrases and accents of a voice: as it is heard, or in advance if its track is known."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from visemes import FPS, Accents, Frame

TICK = 1 / FPS


class Phrasing:
    """`phrase` is the seconds that the present or last phrase has lasted, and `pause` the seconds since it ended.

    `emphasis` is that of an accent that begins in this frame, from 0 to 1.
    """

    def __init__(self) -> None:
        self._accents = Accents()
        self.emphasis: float | None = None
        self.speaking = self.ends = False
        self.phrase, self.pause = 0.0, float("inf")

    def hear(self, frame: Frame) -> None:
        self.emphasis = self._accents.hear(frame)
        spoke, self.speaking = self.speaking, self._accents.speaking
        self.ends = spoke and not self.speaking
        if self.speaking:
            self.phrase, self.pause = self.phrase * spoke + TICK, 0.0
        else:
            self.pause += TICK


class Forecast:
    """Reads the frames that are about to be heard, `seconds` ahead.

    `accents` has the step and the emphasis of those still to come, and `step` counts the frames heard so far.
    """

    def __init__(self, frames: Iterable[Frame], seconds: float) -> None:
        self.step = 0
        self.accents: deque[tuple[int, float]] = deque()
        self._frames: Iterator[Frame] = iter(frames)
        self._phrasing = Phrasing()
        self._read = 0
        self._read_on(round(seconds * FPS))

    @property
    def over(self) -> bool:
        return self.step > self._read

    def advance(self) -> None:
        self.step += 1
        self._read_on(1)
        while self.accents and self.accents[0][0] < self.step:
            self.accents.popleft()

    def _read_on(self, count: int) -> None:
        for frame in islice(self._frames, count):
            self._read += 1
            self._phrasing.hear(frame)
            if self._phrasing.emphasis is not None:
                self.accents.append((self._read, self._phrasing.emphasis))
