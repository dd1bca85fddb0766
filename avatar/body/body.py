"""A standing body that breathes, gestures with a voice, and plays motions."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

import visemes

from .bones import BodyPose
from .kinematics.legs import Legs
from .motion import Motion
from .playback import POSE_SECONDS, Playback
from .procedural.footwork import Footwork, swing_foot
from .procedural.idle import Idle
from .procedural.submovements import ease
from .quaternions import Array, dot, unit
from .rigging.build import AVERAGE
from .rigging.skeleton import Skeleton

# Seconds that a blend takes: at least, more for each half turn of a bone and each hip height of travel, and at most.
_SHORTEST_BLEND, _PER_HALF_TURN, _PER_HIP_HEIGHT, _LONGEST_BLEND = 0.3, 0.8, 0.7, 3.0
# The share of a blend that each foot takes to step to where a motion has it.
_FOOT_SHARE = 0.55
_LEG_STEPS = 0.15 * visemes.FPS
# The shortest blend, in seconds, into a motion that moves the feet.
_STEPPING_BLEND = 0.7


@dataclass(frozen=True, eq=False)
class _Layer:
    """A motion, or the idle alone, that fades in over the layers before it.

    `hemispheres` has the sign of each bone's quaternion. It is fixed when the blend starts, since the shortest arc
    could otherwise flip halfway through.
    """

    playback: Playback | None
    start: int
    blend_steps: float
    hemispheres: Array

    @property
    def steps(self) -> bool:
        return self.playback is not None and self.playback.steps

    def progress(self, step: int) -> float:
        return min((step - self.start) / self.blend_steps, 1.0)

    def time(self, step: int) -> float:
        return (step - self.start) / visemes.FPS


class Body:
    """The same seed, frames and calls give the same poses. `beats` is the strength of the arms' gestures, 0 to 2.

    With a character's `skeleton`, the hands meet and the feet stay put on that character's own proportions. Without
    one, the poses are those of an average adult, with room to spare.
    """

    def __init__(self, seed: int = 0, skeleton: Skeleton | None = None) -> None:
        self.beats = 1.0
        self._build = skeleton.build if skeleton else AVERAGE
        self._idle, self._legs = Idle(seed, self._build), Legs(self._build)
        self._footwork = Footwork(self._legs.standing)
        self._step = 0
        self._layers = [_Layer(None, -1, 1, np.ones(1))]
        self._playing: Motion | None = None
        self._is_waiting = False

    @property
    def playing(self) -> Motion | None:
        return self._playing

    def fit(self, skeleton: Skeleton | None) -> None:
        """Change to another character. It begins on its mark, with its hands at rest."""
        build = skeleton.build if skeleton else AVERAGE
        if build is not self._build:
            self._build, self._legs = build, Legs(build)
            self._idle.fit(build)
            self._footwork = Footwork(self._legs.standing)

    def hear(self, frame: visemes.Frame) -> None:
        """Advances the body by one frame. The frame's `time` is not read."""
        self._step += 1
        layers = self._layers
        self._idle.step(frame, self.beats, parts=any(each.playback and each.playback.takes_an_arm for each in layers))
        while len(layers) > 1 and layers[1].progress(self._step) == 1:
            del layers[0]
        self._footwork.step(may_leave=not layers[0].steps, may_step=not layers[-1].steps)
        if self._is_waiting:
            self._begin_when_free()
        elif self._playing and layers[-1].time(self._step) >= (self._playing.duration or POSE_SECONDS):
            self.stop()

    def expect(self, frames: Iterable[visemes.Frame]) -> None:
        """Announces the frames that `hear` will get next, so that strokes land on their accents.

        An empty list cancels this.
        """
        self._idle.expect(frames)

    def play(self, motion: Motion) -> None:
        """Blends from the current pose into the motion.

        If a motion that moves the feet is playing, it first comes to a halt.
        """
        self._playing = motion
        self._begin_when_free()

    def stop(self) -> None:
        """Go back to the idle."""
        if self._playing:
            self._playing = None
            self._begin_when_free()

    def pose(self) -> BodyPose:
        idle, top = self._idle.pose(self.beats), self._layers[-1]
        pose, feet = self._mixed(idle), self._footwork.feet
        # The legs blend between inverse kinematics and the motion's own rotations over a short time, since a nearly
        # straight knee would otherwise snap.
        own = 0.0
        if top.steps:
            if (progress := top.progress(self._step)) == 1:
                return pose
            wanted = self._legs.feet(self._shown(top.playback, idle, top.time(self._step)))
            left, right = progress / _FOOT_SHARE, 1 - (1 - progress) / _FOOT_SHARE
            feet = swing_foot(feet[0], wanted[0], left), swing_foot(feet[1], wanted[1], right)
            own = 1 - (1 - progress) * top.blend_steps / _LEG_STEPS
        if self._layers[0].steps:
            own = max(own, 1 - (self._step - self._layers[1].start) / _LEG_STEPS)
        planted = self._legs.planted(pose, feet)
        return planted.blended(pose, ease(own)) if own > 0 else planted

    def _shown(self, playback: Playback | None, idle: BodyPose, time: float) -> BodyPose:
        if playback is None:
            return self._footwork.mark.carry(idle)
        pose = playback.over(idle, self._idle.bearing.rotations(), time)
        return (playback.mark if playback.steps else self._footwork.mark).carry(pose)

    def _mixed(self, idle: BodyPose) -> BodyPose:
        rotations, offset = idle.rotations, idle.offset
        for at, layer in enumerate(self._layers):
            pose = self._shown(layer.playback, idle, layer.time(self._step))
            if at:
                share = ease(layer.progress(self._step))
                rotations = unit(rotations + share * (pose.rotations * layer.hemispheres - rotations))
                offset = offset + share * (pose.offset - offset)
            else:
                rotations, offset = pose.rotations * layer.hemispheres, pose.offset
        return BodyPose(rotations, offset)

    def _begin_when_free(self) -> None:
        # A layer that has not shown yet is replaced, which bounds their number.
        if self._layers[-1].start == self._step:
            self._layers.pop()
        top = self._layers[-1]
        if top.playback and top.steps:
            top.playback.brake(top.time(self._step))
            self._is_waiting = top.progress(self._step) < 1 or not top.playback.has_halted(top.time(self._step))
            if self._is_waiting:
                return
            pose = self.pose()
            self._footwork.take_over(self._legs.feet(pose), pose)

        playback = Playback(self._playing) if self._playing else None
        if playback:
            playback.mark = self._footwork.mark._replace(crouch=0)
        idle = self._idle.pose(self.beats)
        now, then = self._mixed(idle), self._shown(playback, idle, 0)
        cosines = dot(now.rotations, then.rotations)
        half_turns = np.arccos(min(abs(cosines).min(), 1)) / (np.pi / 2)
        seconds = (
            _SHORTEST_BLEND + _PER_HALF_TURN * half_turns + _PER_HIP_HEIGHT * np.linalg.norm(then.offset - now.offset)
        )
        if playback and playback.steps:
            seconds = max(seconds, _STEPPING_BLEND)
        self._layers.append(
            _Layer(playback, self._step, min(seconds, _LONGEST_BLEND) * visemes.FPS, np.copysign(1, cosines))
        )
