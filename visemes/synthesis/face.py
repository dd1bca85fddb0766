"""Animates spoken sentences with one engine, so that the head does not jump between them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

import numpy as np

from ..animation.curves import CURVES
from ..animation.track import Mark, PhoneSpan, Track, WordSpan, moving_curves
from ..engine.gestures import Strengths
from ..engine.phone_spans import covering
from ..engine.styles.changes import StyleChanges
from ..engine.voice import ROW_WORDS, Voice
from ..util.arrays import Floats
from ..util.timing import FPS, MAX_DELAY
from .lines import TimedSentence
from .prosody.emotions import Emotion

Span = TypeVar("Span", PhoneSpan, WordSpan, Mark)


class FaceSettings(NamedTuple):
    sample_rate: int
    gestures: Strengths
    articulation: float
    seed: int


class _Face:
    """The engine, and the changes of emotion that it has yet to reach."""

    def __init__(self, settings: FaceSettings, delay: float | None, emotion: Emotion) -> None:
        self.voice = Voice(**settings._asdict(), delay=delay, style=emotion.style, external_phones=True)
        self._styled = StyleChanges(self.voice)

    def push(self, line: TimedSentence) -> Floats:
        self._styled.add((time, emotion.style) for time, emotion in line.emotions)
        return self._styled.push(line.samples)

    def flush(self) -> Floats:
        return self._styled.flush()

    def track(self, rows: Floats, start: float, duration: float, lines: Sequence[TimedSentence]) -> Track:
        block = self.voice.block(rows)
        return Track(
            duration=duration,
            phones=list(covering(_earlier([span for line in lines for span in line.phones], start), duration)),
            words=_earlier([span for line in lines for span in line.words], start),
            marks=_earlier([mark for line in lines for mark in line.marks], start),
            curves=moving_curves(CURVES, block.curves.T),
            pitch=block.pitch,
            energy=block.energy,
            style=self.voice.style or {},
            style_curves=moving_curves(self.voice.style_names.names, block.styles.T),
        )


def whole_track(lines: Sequence[TimedSentence], settings: FaceSettings) -> Track:
    """Its `style` is the mean of the emotions over the time for which each holds."""
    changes = [change for line in lines for change in line.emotions]
    face = _Face(settings, None, changes[0][1])
    face.voice.set_phones([span for line in lines for span in line.phones])
    rows = np.concatenate([*map(face.push, lines), face.flush()])
    track = face.track(rows, 0, face.voice.samples_in / settings.sample_rate, lines)
    lengths = np.diff([*(time for time, _ in changes), lines[-1].phones[-1].end])
    style = dict.fromkeys(track.style, 0.0)
    for (_, emotion), share in zip(changes, (lengths / lengths.sum()).tolist(), strict=True):
        for name, intensity in emotion.style.items():
            style[name] = round(style.get(name, 0) + share * intensity, 3)
    track.style = style
    return track


class SentenceAnimator:
    def __init__(self, settings: FaceSettings, emotion: Emotion) -> None:
        self._face, self._rate = _Face(settings, MAX_DELAY, emotion), settings.sample_rate
        self._frames_given = 0
        self._held_samples = np.zeros(0, np.float32)
        self._held_marks: list[Mark] = []
        self._last_phones: list[PhoneSpan] = []
        self._last_frame = np.zeros((0, ROW_WORDS), np.float32)

    def push(self, line: TimedSentence) -> tuple[Floats, Track]:
        """The engine trails the sound, so the end of each silence is held for the start of the next sentence."""
        self._face.voice.set_phones([*self._last_phones, *line.phones])
        rows = np.concatenate((self._last_frame, self._face.push(line)))
        self._last_phones, self._last_frame, frames = line.phones, rows[-1:], len(rows) - 1
        start, duration = self._frames_given / FPS, frames / FPS
        count = round((start + duration) * self._rate) - round(start * self._rate)
        samples, self._held_samples = np.split(np.concatenate((self._held_samples, line.samples)), [count])
        self._frames_given += frames
        marks = self._held_marks + line.marks
        due = [mark for mark in marks if mark.start <= start + duration]
        self._held_marks = marks[len(due) :]
        return samples, self._face.track(rows, start, duration, [line._replace(marks=due)])


def _earlier(spans: list[Span], seconds: float) -> list[Span]:
    return [replace(span, start=round(span.start - seconds, 3), end=round(span.end - seconds, 3)) for span in spans]
