"""Animates sentence after sentence with one engine, so that the head does not jump between them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..animation.curves import CURVES
from ..animation.track import PhoneSpan, Track, WordSpan, moving_curves
from ..engine.engine import Block, Engine
from ..engine.listeners import Knowing
from ..engine.phone_spans import covering
from ..engine.stream import Stream
from ..gestures import Gestures
from ..style import Feeling
from ..util.arrays import Floats
from ..util.checks import delay_frames
from ..util.timing import FPS, HOP, MAX_DELAY
from .lines import Line

_LAG = delay_frames(MAX_DELAY)
_STEPS_AT_ONCE = 2

Span = TypeVar("Span", PhoneSpan, WordSpan)


class Face:
    def __init__(self, sample_rate: int, gestures: Gestures, seed: int, style: Mapping[str, float]) -> None:
        self._rate, self._script = sample_rate, _Script()
        self._feeling = Feeling(given=style, delay=_LAG)
        engine = Engine(sample_rate, _LAG, self._script, gestures, seed, self._feeling)
        self._stream = Stream(engine, sample_rate, _STEPS_AT_ONCE)
        self._frames_given = 0
        self._held_samples = np.zeros(0, np.float32)
        self._last_frame: list[Block] = []

    def push(self, line: Line) -> tuple[Floats, Track]:
        """The engine trails the sound, so the end of each silence is held for the start of the next sentence."""
        self._script.add(line.phones)
        block = Block.joined([*self._last_frame, *self._stream.push(line.samples)])
        frames = len(block.labels) - 1
        start, duration = self._frames_given / FPS, frames / FPS
        count = round((start + duration) * self._rate) - round(start * self._rate)
        samples, self._held_samples = np.split(np.concatenate((self._held_samples, line.samples)), [count])
        self._frames_given += frames
        self._last_frame = [block.without_first(frames)]
        return samples, Track(
            duration=duration,
            phones=list(covering(_earlier(line.phones, start), duration)),
            words=_earlier(line.words, start),
            curves=moving_curves(CURVES, block.values),
            pitch=block.pitch,
            energy=block.energy,
            style=self._feeling.given or {},
            style_curves=moving_curves(self._feeling.names, block.styles),
        )


class _Script:
    """A listener that is told its phones a sentence at a time."""

    def __init__(self) -> None:
        self._sentence: list[PhoneSpan] = []
        self._frames_heard = 0

    def add(self, phones: list[PhoneSpan]) -> None:
        self._knowing = Knowing([*self._sentence, *phones], _LAG - self._frames_heard)
        self._sentence = phones

    def push(self, samples: Floats) -> Floats:
        self._frames_heard += len(samples) // HOP
        return self._knowing.push(samples)

    def features(self, samples: Floats) -> Floats:
        return self._knowing.features(samples)


def _earlier(spans: list[Span], seconds: float) -> list[Span]:
    return [replace(span, start=round(span.start - seconds, 3), end=round(span.end - seconds, 3)) for span in spans]
