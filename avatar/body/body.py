"""A standing body that breathes, gestures with a voice, and plays motions."""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

import numpy as np

import visemes

from .bones import BodyPose
from .motion import Motion
from .procedural.bearing import Bearing
from .procedural.beats import Beats
from .procedural.posing import STANCE
from .procedural.sway import Sway
from .quaternions import Array, dot, multiply, unit

# Seconds that a blend takes: at least, more for each half turn of a bone and each hip height of travel, and at most.
_SHORTEST_BLEND, _PER_HALF_TURN, _PER_HIP_HEIGHT, _LONGEST_BLEND = 0.3, 0.8, 0.7, 3.0
# A file of one frame is a pose, which is held this long.
_POSE_SECONDS = 2.0
# A capture may end in mid-stride, and is slowed to a halt there.
_BRAKING_SECONDS = 0.3


@dataclass(frozen=True, eq=False)
class _Layer:
    """A motion, or the idle alone, that fades in over the layers before it.

    `signs` choose each bone's way round once, since the shortest way could change half way through.
    """

    motion: Motion | None
    start: int
    blend_steps: float
    signs: Array

    def share(self, step: int) -> float:
        time = min((step - self.start) / self.blend_steps, 1.0)
        return time**3 * (10 + time * (6 * time - 15))


class Body:
    """The same seed, frames and calls give the same poses. `beats` is the strength of the arms' gestures, 0 to 2."""

    def __init__(self, seed: int = 0) -> None:
        self.beats = 1.0
        self._bearing = Bearing()
        self._sway = Sway(Random(f"sway {seed}"))
        self._beats = Beats(Random(f"beats {seed}"))
        self._step = 0
        self._layers = [_Layer(None, -1, 1, np.ones(1))]

    @property
    def playing(self) -> Motion | None:
        return self._layers[-1].motion

    def hear(self, frame: visemes.Frame) -> None:
        """Go on by one frame's time. The frame's own `time` is not read."""
        self._step += 1
        bearing = self._bearing
        bearing.step(frame.style)
        self._sway.step(bearing.size, bearing.pace)
        self._beats.step(frame, self.beats * bearing.size, bearing.pace)
        layers = self._layers
        while len(layers) > 1 and layers[1].share(self._step) == 1:
            del layers[0]
        played = (self._step - layers[-1].start) / visemes.FPS
        if self.playing and played >= (self.playing.duration or _POSE_SECONDS):
            self.stop()

    def expect(self, frames: Iterable[visemes.Frame]) -> None:
        """The frames that `hear` is about to be given, so that strokes land on their accents. None cancel those."""
        self._beats.expect(frames)

    def play(self, motion: Motion) -> None:
        """Begin now, from whatever is showing."""
        self._blend_to(motion)

    def stop(self) -> None:
        """Go back to the idle."""
        if self.playing:
            self._blend_to(None)

    def pose(self) -> BodyPose:
        pose = self._mixed(self._idle())
        return BodyPose(multiply(pose.rotations, self._bearing.rotations()), pose.offset)

    def _idle(self) -> BodyPose:
        return BodyPose(unit(STANCE.rotations + self._sway.changes() + self._beats.changes()), self._sway.offset())

    def _mixed(self, idle: BodyPose) -> BodyPose:
        rotations, offset = idle.rotations, idle.offset
        for at, layer in enumerate(self._layers):
            pose = _over(idle, layer.motion, (self._step - layer.start) / visemes.FPS)
            if at:
                share = layer.share(self._step)
                rotations = unit(rotations + share * (pose.rotations * layer.signs - rotations))
                offset = offset + share * (pose.offset - offset)
            else:
                rotations, offset = pose.rotations * layer.signs, pose.offset
        return BodyPose(rotations, offset)

    def _blend_to(self, motion: Motion | None) -> None:
        # A layer that has not shown yet is replaced, which bounds their number.
        if self._layers[-1].start == self._step:
            self._layers.pop()
        idle = self._idle()
        now, then = self._mixed(idle), _over(idle, motion, 0)
        nearness = dot(now.rotations, then.rotations)
        half_turns = np.arccos(min(abs(nearness).min(), 1)) / (np.pi / 2)
        seconds = (
            _SHORTEST_BLEND + _PER_HALF_TURN * half_turns + _PER_HIP_HEIGHT * np.linalg.norm(then.offset - now.offset)
        )
        self._layers.append(
            _Layer(motion, self._step, min(seconds, _LONGEST_BLEND) * visemes.FPS, np.copysign(1, nearness))
        )


def _over(idle: BodyPose, motion: Motion | None, time: float) -> BodyPose:
    """The parts that a motion leaves alone go on with the idle, so a nod does not stop the hands."""
    if motion is None:
        return idle
    braking = min(_BRAKING_SECONDS, motion.duration)
    late = min(max(time - motion.duration + braking / 2, 0), braking)
    pose = motion.pose(time - late**2 / (2 * braking) if late else time)
    return BodyPose(
        np.where(motion.moved[:, None], pose.rotations, idle.rotations), pose.offset if motion.moved[0] else idle.offset
    )
