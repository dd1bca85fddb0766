"""One character on stage: its voice, face, gaze and body."""

import dataclasses
from collections.abc import Callable, Iterator

import numpy as np

import visemes
from visemes import FPS

from ...body import Body, Gaze, Motion
from ..shows.show import Part, Show
from .actor import Actor, Step
from .camera import HeadGeometry, Vector, facing
from .lines import Lines

_CROSSFADE_FRAMES = 12
# More than the 1.2 s that the body reads at once. With fewer, it would read the end of a line again in every frame.
_LOOKAHEAD_FRAMES = 125


class Performer:
    """`number` is 1 or 2. `on_frame` is given every frame of the face."""

    def __init__(self, number: int, lines: Lines, on_frame: Callable[[visemes.Frame], None]) -> None:
        # With one seed, two characters would blink and sway in step.
        seed = number - 1
        self.number, self.lines = number, lines
        self.actor, self.body, self.gaze = Actor(seed), Body(seed), Gaze(seed)
        self.part: Part = Show()
        self.face = HeadGeometry()
        # The name of the motion that was last started.
        self.motion = ""
        self.frame = self._spoken = self._crossfade_from = visemes.Frame.rest(0)
        self._on_frame = on_frame
        self._source: object = None
        self._crossfade_left = self._frames = 0
        self._is_reading_ahead = False

    @property
    def eyes(self) -> Vector:
        return self.face.placed(self.part.placement)

    @property
    def is_busy(self) -> bool:
        return self.body.playing is not None or self.lines.state != "none"

    def configure(self, part: Part, speaker: visemes.Profile | None, *, delay: float) -> None:
        self.part = part
        self.actor.configure(delay=delay, speaker=speaker, gestures=part.gestures)
        self.actor.animator.articulation = part.articulation
        self.body.beats = part.beats
        self.gaze.nods, self.gaze.blinks = part.gestures.nods, part.gestures.blinks

    def play(self, name: str, motion: Motion) -> None:
        self.motion = name
        self.body.play(motion)

    def stop_speaking(self) -> None:
        self.lines.stop()
        self.body.expect(())
        self._is_reading_ahead = False

    def aim(self, camera: Vector, presenter: Vector, partner: "Performer | None") -> None:
        """Tells the gaze where they are in the studio."""
        eyes, axes = self.eyes, facing(self.part.placement)
        aside = (partner.eyes - eyes) @ axes if partner else None
        self.gaze.aim(camera=(camera - eyes) @ axes, presenter=(presenter - eyes) @ axes, partner=aside)

    def advance(self, live: Step, partner: visemes.Frame | None) -> Step:
        """Advances by one frame. It uses the actor's `live` step, unless a line or a recording is playing."""
        step = self.lines.step() or live
        values = step.frame.values.copy()
        # Each line and each animator has its own head pose, so the face crossfades when the source changes.
        source = self.actor.animator if step is live else self.lines.playing
        if source is not self._source:
            self._source, self._crossfade_from, self._crossfade_left = source, self._spoken, _CROSSFADE_FRAMES
        if self._crossfade_left:
            self._crossfade_left -= 1
            values += np.sin(np.pi / 2 * self._crossfade_left / _CROSSFADE_FRAMES) ** 2 * (
                self._crossfade_from.values - values
            )
        self._spoken = dataclasses.replace(step.frame, time=self._frames / FPS, values=values)
        self._frames += 1
        self.frame = self.gaze.apply(self._spoken, partner)
        if step.motion:
            self.play(*step.motion)
        self.body.hear(self.frame)
        if step is not live and not self._is_reading_ahead and self.lines.has_ready(_LOOKAHEAD_FRAMES):
            self._is_reading_ahead = True
            self.body.expect(self._read_ahead(self.lines.upcoming()))
        self._on_frame(self.frame)
        return step._replace(frame=self.frame)

    def _read_ahead(self, frames: Iterator[visemes.Frame]) -> Iterator[visemes.Frame]:
        yield from frames
        self._is_reading_ahead = False
