"""Animates sentence after sentence with one engine, so that the head does not jump between them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..animation.curves import CURVES
from ..animation.track import PhoneSpan, Track, WordSpan, moving_curves
from ..engine.gestures import Strengths
from ..engine.phone_spans import covering
from ..engine.voice import ROW_WORDS, Voice
from ..util.arrays import Floats
from ..util.timing import FPS, MAX_DELAY
from .lines import TimedSentence

Span = TypeVar("Span", PhoneSpan, WordSpan)


class SentenceAnimator:
    def __init__(self, sample_rate: int, gestures: Strengths, seed: int, style: Mapping[str, float]) -> None:
        self._voice = Voice(sample_rate, MAX_DELAY, gestures=gestures, seed=seed, style=style, external_phones=True)
        self._rate = sample_rate
        self._frames_given = 0
        self._held_samples = np.zeros(0, np.float32)
        self._last_phones: list[PhoneSpan] = []
        self._last_frame = np.zeros((0, ROW_WORDS), np.float32)

    def push(self, line: TimedSentence) -> tuple[Floats, Track]:
        """The engine trails the sound, so the end of each silence is held for the start of the next sentence."""
        self._voice.set_phones([*self._last_phones, *line.phones])
        rows = np.concatenate((self._last_frame, self._voice.push(line.samples)))
        self._last_phones, self._last_frame = line.phones, rows[-1:]
        block, frames = self._voice.block(rows), len(rows) - 1
        start, duration = self._frames_given / FPS, frames / FPS
        count = round((start + duration) * self._rate) - round(start * self._rate)
        samples, self._held_samples = np.split(np.concatenate((self._held_samples, line.samples)), [count])
        self._frames_given += frames
        return samples, Track(
            duration=duration,
            phones=list(covering(_earlier(line.phones, start), duration)),
            words=_earlier(line.words, start),
            curves=moving_curves(CURVES, block.curves.T),
            pitch=block.pitch,
            energy=block.energy,
            style=self._voice.style or {},
            style_curves=moving_curves(self._voice.style_names.names, block.styles.T),
        )


def _earlier(spans: list[Span], seconds: float) -> list[Span]:
    return [replace(span, start=round(span.start - seconds, 3), end=round(span.end - seconds, 3)) for span in spans]
