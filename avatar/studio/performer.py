"""The performance: face, body, gaze and camera, computed once for all who watch."""

import dataclasses
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

import numpy as np

import visemes
from visemes import FPS

from ..body import Body, BodyPose, Motion
from .actor import NO_SOUND, Actor, Samples, Step
from .camera import Framing, HeadPlace, View, tracked
from .gaze import Gaze
from .lines import Lines
from .show import Camera, Show
from .taps import Heard, Tap
from .tracking.tracker import Tracker
from .tracking.zoom_table import Lens

_SEAM_FRAMES = 12
# While the voice is late, the camera still has to move.
_LONGEST_HOLD = 0.018


class Moment(NamedTuple):
    """All that a picture needs. `sound` leads up to `frame`, and `time` is the server's steady clock."""

    time: float
    frame: visemes.Frame
    pose: BodyPose
    camera: Camera
    window: tuple[float, ...]
    peak: float
    sound: Samples
    sample_rate: int
    is_line: bool


class Performer:
    """Not safe for two threads at once. `on_frame` is given every frame of the face."""

    def __init__(self, lines: Lines, on_frame: Callable[[visemes.Frame], None]) -> None:
        self.actor, self.lines, self.tracker = Actor(), lines, Tracker()
        self.body, self.gaze, self.framing = Body(), Gaze(), Framing()
        self.face = HeadPlace()
        # The name of the motion that was last started.
        self.motion = ""
        self.frame = self._seam_from = visemes.Frame.rest(0)
        self.taps: list[Tap] = []
        self._on_frame = on_frame
        self._show = Show()
        self._lens: Lens | None = None
        self._source: object = None
        self._seam = self._frames = 0
        self._shown_at = float("-inf")

    def configure(self, show: Show, speaker: visemes.Profile | None) -> None:
        self._show, table = show, show.tracking.zoom_table
        self._lens = Lens(table, sensor_width=show.tracking.sensor_width) if table else None
        self.actor.configure(delay=show.voice.delay, speaker=speaker, gestures=show.gestures)
        self.actor.animator.articulation = show.articulation
        self.tracker.configure(show.tracking)
        self.body.beats = show.beats

    def play(self, name: str, motion: Motion) -> None:
        self.motion = name
        self.body.play(motion)

    def hear(self, samples: Samples, now: float) -> list[Moment]:
        return self._perform(self.actor.hear(samples, now), now)

    def tick(self, now: float) -> list[Moment]:
        return self._perform(self.actor.fill(now), now)

    def camera(self, now: float) -> Camera:
        reading = self.tracker.reading(now)
        if reading is None:
            return self._show.camera
        view = self._lens.view(reading.zoom) if self._lens else self._show.camera.view
        return tracked(reading, self._show.tracking.offsets, view=view)

    def _perform(self, steps: list[Step], now: float) -> list[Moment]:
        if not steps and now - self._shown_at < _LONGEST_HOLD:
            return []
        camera = self.camera(now)
        view = View.of(camera)
        self.framing.update(now - self._shown_at, view, self.face, self._show.placement)
        self.gaze.aim(self._show, self.face, view.position)
        self._shown_at = now

        steps = [self._advance(self.lines.step() or step) for step in steps] or [Step(self.frame)]
        pose, window, moments = self.body.pose(), tuple(self.framing.window.tolist()), []
        for (rate, is_line), group in groupby(steps, key=lambda step: (step.sample_rate, step.is_line)):
            run = list(group)
            sound = np.concatenate([step.sound for step in run]) if rate else NO_SOUND
            for tap in self.taps if rate else ():
                words = tuple(word for step in run for word in step.words)
                tap(Heard(1, sound, rate, now, "line" if is_line else "actor", words))
            moments.append(Moment(now, run[-1].frame, pose, camera, window, self.actor.peak, sound, rate, is_line))
        return moments

    def _advance(self, step: Step) -> Step:
        values = step.frame.values.copy()
        self.gaze.apply(values)
        # A line and each animator have their own idea of where the head is.
        source = self.lines if step.is_line else self.actor.animator
        if source is not self._source:
            self._source, self._seam_from, self._seam = source, self.frame, _SEAM_FRAMES
        if self._seam:
            self._seam -= 1
            values += np.sin(np.pi / 2 * self._seam / _SEAM_FRAMES) ** 2 * (self._seam_from.values - values)
        self.frame = dataclasses.replace(step.frame, time=self._frames / FPS, values=values)
        self._frames += 1
        if step.motion:
            self.play(*step.motion)
        self.body.hear(self.frame)
        self._on_frame(self.frame)
        return step._replace(frame=self.frame)
