"""The body when no motion plays: its bearing, its sway and its gestures together."""

from collections.abc import Iterable, Sequence
from random import Random

import numpy as np

from visemes import Frame

from ..bones import ARM, FINGERS, INDEX, SIDES, TRUNK, BodyPose, finger_bones
from ..kinematics.arms import AHEAD, TIPS, TURNS, UP, Arm
from ..phrasing import TICK, Phrasing
from ..quaternions import MIRROR, Array, Z, about, blend, dot, multiply, unit
from ..rigging.build import Build
from .bearing import Bearing
from .beats import Beats, rest_poses
from .posing import STANCE
from .submovements import ease
from .sway import Sway

_TRUNK = [INDEX[bone] for bone in TRUNK]
_UPPER_ARMS = [INDEX[side + "UpperArm"] for side in SIDES]
_ARMS = np.array(
    [
        [INDEX[bone] for bone in (*(side + part for part in ARM), *(b for f in FINGERS for b in finger_bones(side, f)))]
        for side in SIDES
    ]
)
_STANDING_ARMS = STANCE.rotations[_ARMS]
# Degrees by which the chest follows a hand, for each arm length that it goes up or ahead.
_LEAN, _TURN, _TILT = 7.0, 14.0, 3.5
_RAISING_SECONDS, _PARTING_SECONDS, _JOINING_SECONDS = 1.4, 0.35, 0.6


def resting(build: Build, *, clasped: bool) -> BodyPose:
    """The stance with the hands at rest before the waist."""
    arm, rotations = Arm(build), STANCE.rotations.copy()
    rotations[_ARMS] = _arms(arm, rest_poses(arm), clasped, 0, 0)
    return BodyPose(rotations, STANCE.offset)


def _arms(arm: Arm, hands: Sequence[Array], clasp: float, shrug: float, reach: float) -> Array:
    """The rotations of _ARMS."""
    arms = np.empty_like(_STANDING_ARMS)
    for side, hand in enumerate(hands):
        arms[side, : len(ARM)] = arm.turns(hand[: TIPS.stop].tolist(), clasp, shrug, reach)
        arms[side, len(ARM) :] = hand[TURNS].reshape(-1, 4)
    arms[1] *= MIRROR
    return unit(arms * np.copysign(1, dot(arms, _STANDING_ARMS)))


class Idle:
    def __init__(self, seed: int, build: Build) -> None:
        self.bearing = Bearing()
        self._voice = Phrasing()
        self._arm = Arm(build)
        self._sway = Sway(Random(f"sway {seed}"))
        self._beats = Beats(Random(f"beats {seed}"), self._arm)
        # From 0, where the arms hang, to 1. The first frame decides where they begin.
        self._raised: float | None = None
        self._parted = 0.0

    def fit(self, build: Build) -> None:
        self._arm = Arm(build)
        self._beats.fit(self._arm)

    def expect(self, frames: Iterable[Frame]) -> None:
        self._beats.expect(frames)

    def step(self, frame: Frame, beats: float, *, parts: bool) -> None:
        """`parts` unclasps the hands, for a motion that needs one."""
        bearing = self.bearing
        self._voice.hear(frame)
        bearing.step(frame.style)
        self._sway.step(frame, self._voice, bearing.size, bearing.pace)
        self._beats.step(self._voice, frame.style, beats * bearing.size, bearing.pace)
        self._parted = min(max(self._parted + TICK / (_PARTING_SECONDS if parts else -_JOINING_SECONDS), 0), 1)
        change = TICK / _RAISING_SECONDS if beats > 0 else -TICK / _RAISING_SECONDS
        self._raised = float(beats > 0) if self._raised is None else min(max(self._raised + change, 0), 1)

    def pose(self, beats: float) -> BodyPose:
        """The legs in this pose are those of the stance. `Legs.planted` then puts the feet on the floor."""
        raised = ease(min(self._raising(beats) / 0.85, 1))
        hands = self._beats.poses()
        (left_up, left_ahead), (right_up, right_ahead) = (
            ((hand - rest)[UP : AHEAD + 1] * raised).tolist()
            for hand, rest in zip(hands, self._beats.rest, strict=True)
        )
        ups, aheads = left_up + right_up, left_ahead + right_ahead
        trunk, offset, tilt = self._sway.pose(
            _LEAN * (aheads - 0.45 * ups), _TURN * (right_ahead - left_ahead), _TILT * (left_up - right_up)
        )
        rotations = STANCE.rotations.copy()
        rotations[_TRUNK] = trunk
        if raised < 1:
            # Arms hang straight down, but for the room that they make for the hips.
            rotations[_UPPER_ARMS] = multiply(about(Z, -1.3 * tilt), rotations[_UPPER_ARMS])
        rotations = multiply(rotations, self.bearing.rotations())

        # When the arms are lowered to hang, the hands unclasp early in that movement.
        clasp = self._beats.clasp() * ease(1 - self._parted) * ease(max(4 * self._raising(beats) - 3, 0))
        arms = _arms(self._arm, hands, clasp, *self.bearing.shoulders())
        rotations[_ARMS] = arms if raised == 1 else blend(rotations[_ARMS], arms, raised)
        return BodyPose(rotations, np.array(offset))

    def _raising(self, beats: float) -> float:
        return float(beats > 0) if self._raised is None else self._raised
