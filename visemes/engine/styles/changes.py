"""Sets a voice's style at given times."""

import math
import reprlib
from collections import deque
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from ...core import lib
from ...util.arrays import Floats
from ...util.errors import InputError
from ...util.timing import FPS
from ..voice import ROW_WORDS, Voice

# Seconds, and the style from then on. None follows the voice.
StyleChange = tuple[float, Mapping[str, float] | None]

# The face starts to show an emotion this long before the voice does.
_LEAD_SECONDS = 0.15


class StyleChanges:
    """Pushes samples to a voice. The voice trails the sound, so a change waits until its frame is the next one out."""

    def __init__(self, voice: Voice, changes: Iterable[StyleChange] = ()) -> None:
        self._voice = voice
        self._waiting: deque[tuple[int, Mapping[str, float] | None]] = deque()
        self._frames = 0
        self.add(changes)

    def add(self, changes: Iterable[StyleChange]) -> None:
        """They must not be earlier than those that were added before."""
        in_order = sorted(map(_checked, changes), key=lambda change: change[0])
        self._waiting += ((round((time - _LEAD_SECONDS) * FPS), style) for time, style in in_order)

    def push(self, samples: Floats) -> Floats:
        rows = [np.zeros((0, ROW_WORDS), np.float32)]
        while len(samples):
            while self._waiting and self._waiting[0][0] <= self._frames:
                self._voice.style = self._waiting.popleft()[1]
            count = len(samples)
            if self._waiting:
                count = (self._waiting[0][0] - self._frames) * self._voice.sample_rate // FPS
            chunk, samples = samples[:count], samples[count:]
            rows.append(self._voice.push(chunk))
            self._frames += len(rows[-1])
        return np.concatenate(rows)

    def flush(self) -> Floats:
        """The frames that the voice still holds. Silence pushes them out if changes fall among them."""
        voice = self._voice
        if not self._waiting:
            return voice.flush()
        heard = voice.samples_in
        held = heard * FPS // voice.sample_rate + 1 - self._frames
        silence = np.zeros(lib.VISEMES_MAX_HELD_FRAMES * voice.sample_rate // FPS, np.float32)
        rows = np.concatenate([self.push(silence), voice.flush()])
        voice.samples_in = heard
        return rows[:held]


def _checked(change: Any) -> StyleChange:
    match change:
        case (Real() as time, style) if math.isfinite(time):
            return float(time), style
    raise InputError(f'a style change is {reprlib.repr(change)}; give seconds and a style, as in (2.5, {{"sad": 1}})')
