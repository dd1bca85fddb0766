"""The characters and the camera together. Each keeps its own actor's clock, so neither waits for the other."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

import visemes
from visemes import FPS

from ...body import BodyPose
from ...staging import BleedGate
from ..shows.show import Camera, Show
from ..taps import AudioChunk, Tap
from ..tracking.tracker import Tracker
from ..tracking.zoom_table import Lens
from .actor import NO_SOUND, Samples, Step
from .camera import Framing, Subject, View, point, tracked
from .performer import Performer

# While the voice is late, the camera still has to move.
_LONGEST_HOLD = 0.018


class Moment(NamedTuple):
    """All that a picture needs of one character. `sound` leads up to `frame`. `time` is the server's steady clock."""

    time: float
    frame: visemes.Frame
    pose: BodyPose
    camera: Camera
    window: tuple[float, ...]
    peak: float
    sound: Samples
    sample_rate: int
    is_line: bool
    character: int = 1


class LivePerformance:
    """Not safe for two threads at once."""

    def __init__(self, first: Performer, second: Performer) -> None:
        self.performers = (first, second)
        self.cast: tuple[Performer, ...] = (first,)
        self.tracker, self.framing = Tracker(), Framing()
        self.taps: list[Tap] = []
        self._gate = BleedGate()
        self._show = Show()
        self._lens: Lens | None = None
        self._camera = self._show.camera
        self._shown_at = float("-inf")

    def configure(self, show: Show, speakers: Sequence[visemes.Profile | None] = (None, None)) -> None:
        self._show, table = show, show.tracking.zoom_table
        self._lens = Lens(table, sensor_width=show.tracking.sensor_width) if table else None
        self.tracker.configure(show.tracking)
        self.cast = self.performers[: len(show.cast)]
        for performer, part, speaker in zip(self.cast, show.cast, speakers, strict=False):
            performer.configure(part, speaker, delay=show.voice.delay)
        if len(self.cast) == 1:
            first, second = self.performers
            second.stop_speaking()
            second.body.stop()
            self.framing.frame = "both"
            # Alone, "auto" is the camera.
            if first.gaze.look in ("camera", "partner"):
                first.gaze.look = "auto"

    def performer(self, character: int) -> Performer:
        if character > len(self.cast):
            raise visemes.InputError("The show has no second character. Add one under Character, or use the first.")
        return self.cast[character - 1]

    def hear(self, character: int, samples: Samples, now: float) -> list[Moment]:
        if character > len(self.cast):
            return []
        performer = self.cast[character - 1]
        actor, own = performer.actor, samples
        if len(self.cast) > 1:
            pieces = np.array_split(samples, max(round(len(samples) * FPS / actor.sample_rate), 1))
            own = np.concatenate([self._gate.apply(character - 1, it, actor.sample_rate) for it in pieces])
        return self._perform(performer, actor.hear(samples, now, own=own), now)

    def tick(self, now: float) -> list[Moment]:
        return [moment for it in self.cast for moment in self._perform(it, it.actor.fill(now), now)]

    def _perform(self, performer: Performer, steps: list[Step], now: float) -> list[Moment]:
        # The first character's moments move the camera.
        if performer.number == 1:
            if not steps and now - self._shown_at < _LONGEST_HOLD:
                return []
            self._move_camera(now)
        elif not steps:
            return []
        partner = self._partner_of(performer)
        steps = [performer.advance(step, partner.frame if partner else None) for step in steps] or [
            Step(performer.frame)
        ]
        pose, window, moments = performer.body.pose(), tuple(self.framing.window.tolist()), []
        peak, character = performer.actor.peak, performer.number
        for (rate, source), group in groupby(steps, key=lambda step: (step.sample_rate, step.source)):
            run = list(group)
            sound = np.concatenate([step.sound for step in run]) if rate else NO_SOUND
            for tap in self.taps if rate else ():
                tap(AudioChunk(character, sound, rate, now, source, tuple(word for step in run for word in step.words)))
            is_line = source != "actor"
            moments.append(
                Moment(now, run[-1].frame, pose, self._camera, window, peak, sound, rate, is_line, character)
            )
        return moments

    def _move_camera(self, now: float) -> None:
        show, reading = self._show, self.tracker.reading(now)
        self._camera = show.camera
        if reading:
            degrees = self._lens.view(reading.zoom) if self._lens else show.camera.view
            self._camera = tracked(reading, show.tracking.offsets, view=degrees)
        view = View.of(self._camera)
        subjects = [
            Subject(it.eyes, it.face.size * it.part.placement.size, it.frame.phone != "sil") for it in self.cast
        ]
        self.framing.update(now - self._shown_at, view, subjects)
        self._shown_at = now
        presenter = point(show.presenter.x, show.presenter.y, show.presenter.height)
        for performer in self.cast:
            performer.aim(view.position, presenter, self._partner_of(performer))

    def _partner_of(self, performer: Performer) -> Performer | None:
        return next((other for other in self.cast if other is not performer), None)
