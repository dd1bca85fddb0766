"""Steps back to the mark after a motion that ends elsewhere, so that no foot slides. Lengths are in hip heights."""

import math
from typing import NamedTuple

import numpy as np

from visemes import FPS

from ..bones import BodyPose
from ..kinematics.legs import Feet, Foot
from ..kinematics.tuples import add_scaled, euler, heading, multiply, nlerp, rotate
from ..phrasing import TICK
from .pose_blend import Smoother
from .submovements import ease

# A step on the spot, a full stride, and putting a foot down.
_STEP_SECONDS, _STRIDE_SECONDS, _LANDING_SECONDS = 0.42, 0.54, 0.3
# The share of a step in which the foot is in the air, and its height and pitch there in a full stride.
_SWING, _LIFT, _PITCH = 0.98, 0.05, 16
# The share of its swing in which a foot only rises, and again only sinks.
_LIFTING = 0.085
# From further away than _NEAR, the body turns and walks. From nearer, it faces ahead and takes short steps.
_STRIDE, _SHORT_STRIDE, _NEAR = 0.42, 0.28, 0.8
# How far a foot turns out, turns in, and crosses toward the other in one step.
_TURNING_OUT, _TURNING_IN, _CROSSING = 68, 22, 0.03
# How far the pelvis leans over the bearing foot, sinks as a full stride lands, and sinks in any step.
_SWAY, _CROUCH, _UNLOCKED = 0.025, 0.03, 0.005
_PELVIS_HALF_TIME, _PELVIS_LEAD = 0.1, 0.24
# A foot that is nearer than this to its place is there, and one that is lower is on the floor.
_THERE, _ON_FLOOR = 0.002, 0.04


class Mark(NamedTuple):
    """A place on the floor, a heading in degrees, and how far the knees let the pelvis down."""

    x: float = 0
    z: float = 0
    yaw: float = 0
    crouch: float = 0

    def carry(self, pose: BodyPose) -> BodyPose:
        """Moves a pose from the origin to this mark."""
        if not any(self):
            return pose
        turn, rotations = euler(yaw=self.yaw), pose.rotations.copy()
        rotations[0] = multiply(turn, rotations[0].tolist())
        return BodyPose(
            rotations, np.array(add_scaled((self.x, -self.crouch, self.z), rotate(turn, pose.offset.tolist())))
        )

    def foot(self, standing: Foot) -> Foot:
        turn = euler(yaw=self.yaw)
        return Foot(add_scaled((self.x, 0, self.z), rotate(turn, standing.ankle)), multiply(turn, standing.turn))


def swing_foot(start: Foot, end: Foot, share: float) -> Foot:
    """A foot on its way. It lifts before it travels, by more for a longer way, and lands heel first."""
    share = min(max(share, 0), 1)
    way = add_scaled(end.ankle, start.ankle, -1)
    length = math.hypot(way[0], way[2]) + abs(heading(multiply(end.turn, _inverse_heading(start)))) / 400
    stride_share = min(length / _STRIDE, 1)
    airborne = min(max((share - _LIFTING) / (1 - 2 * _LIFTING), 0), 1)
    travelled = airborne * airborne * (3 - 2 * airborne)
    x, _, z = add_scaled(start.ankle, way, travelled)
    lift = math.sin(math.pi * share) ** 2 * stride_share**0.3
    forward = rotate(_inverse_heading(start), way)[2] / (2 * _STRIDE)
    pitch = _PITCH * min(max(forward, 0), 1) * math.sin(math.tau * share) * lift
    return Foot(
        (x, start.ankle[1] + ease(share) * way[1] + _LIFT * lift, z),
        multiply(nlerp(start.turn, end.turn, travelled), euler(pitch)),
    )


def _inverse_heading(foot: Foot) -> tuple[float, float, float, float]:
    return euler(yaw=-heading(foot.turn))


class Footwork:
    """`feet` are where they are now, and `mark` is where the body stands over them."""

    def __init__(self, standing: Feet) -> None:
        self._standing = self.feet = standing
        self.mark = Mark()
        self._marks = [self.mark, self.mark]
        self._pelvis = Smoother(np.full(4, _PELVIS_HALF_TIME * FPS))
        self._starts, self._ends, self._last_mark = standing, standing, self.mark
        self._side, self._stepped, self._seconds = 0, math.inf, _STEP_SECONDS
        self._is_home = True

    def take_over(self, feet: Feet, pose: BodyPose) -> None:
        """Takes over the feet from a motion that has halted in this pose.

        A foot that is in the air is first put down.
        """
        self.mark = Mark(float(pose.offset[0]), float(pose.offset[2]), heading(pose.rotations[0].tolist()))
        self._marks, self._last_mark = [self.mark, self.mark], self.mark
        self._pelvis.jump(np.array(self.mark))
        heights = [foot.ankle[1] - standing.ankle[1] for foot, standing in zip(feet, self._standing, strict=True)]
        left, right = (
            self.mark.foot(standing)
            if height > _ON_FLOOR
            else Foot((foot.ankle[0], standing.ankle[1], foot.ankle[2]), euler(yaw=heading(foot.turn)))
            for foot, standing, height in zip(feet, self._standing, heights, strict=True)
        )
        self.feet = self._starts = feet
        self._ends = left, right
        self._side, self._stepped = int(heights[1] > heights[0]), 0.0
        self._seconds = _LANDING_SECONDS + math.sqrt(max(*heights, 0)) * 0.6
        self._is_home = False

    def step(self, *, may_leave: bool, may_step: bool) -> None:
        """A step that has begun is always finished. Without `may_leave`, the feet only gather under the body."""
        if self._is_home:
            return
        self._stepped += TICK / self._seconds
        if self._stepped >= 1 and may_step:
            self._begin_step(may_leave)
        share = min(self._stepped, 1)
        left, right = (swing_foot(*ends, share / _SWING) for ends in zip(self._starts, self._ends, strict=True))
        self.feet = left, right

        moving, still = np.array(self._marks[self._side]), np.array(self._marks[1 - self._side])
        # The pelvis is aimed a little ahead of the foot, since it follows late. It leans over the foot that bears it.
        moved = self._last_mark + (moving - self._last_mark) * min(share + _PELVIS_LEAD, 1)
        aside = _SWAY * (2 * self._side - 1) * (self._stepped < 0.6)
        x, _, z = rotate(euler(yaw=self.mark.yaw), (aside, 0, 0))
        stride = math.dist(moving[:2], still[:2]) / _STRIDE
        crouch = _UNLOCKED * (self._stepped < 1.1) + _CROUCH * stride**2 * (0.4 if 0.05 < share < 0.4 else 1)
        self._pelvis.targets[:] = (moved + still) / 2 + np.array([x, z, 0, crouch])
        self._pelvis.step()
        self.mark = Mark(*self._pelvis.values.tolist())
        if self._stepped > 4 and may_step and may_leave:
            self.mark, self._is_home = self._marks[0], True

    def _begin_step(self, may_leave: bool) -> None:
        for side in (1 - self._side, self._side):
            bearing = self._marks[1 - side]
            mark = _toward_home(bearing, 1 - 2 * side) if may_leave else bearing
            was, foot = self._ends[side], mark.foot(self._standing[side])
            if (
                math.dist(was.ankle, foot.ankle) + abs(heading(multiply(foot.turn, _inverse_heading(was)))) / 400
                > _THERE
            ):
                self._starts, self._ends = self._ends, (self._ends[0], foot) if side else (foot, self._ends[1])
                self._last_mark, self._marks[side] = self._marks[side], mark
                stride_share = min(math.dist(was.ankle, foot.ankle) / (2 * _STRIDE), 1)
                self._side, self._stepped = side, 0.0
                self._seconds = _STEP_SECONDS + stride_share * (_STRIDE_SECONDS - _STEP_SECONDS)
                return


def _toward_home(bearing: Mark, outward: int) -> Mark:
    """Where the free foot goes, from the mark of the one that bears the weight. `outward` is 1 for the left foot."""
    x, z, yaw, _ = bearing
    distance = math.hypot(x, z)
    walks = distance > _NEAR
    heading_error = ((math.degrees(math.atan2(-x, -z)) if walks else 0) - yaw + 180) % 360 - 180
    turn = outward * min(max(outward * heading_error, -_TURNING_IN), _TURNING_OUT)
    stride = (
        _STRIDE * max(math.cos(math.radians(heading_error - turn)), 0) ** 2 if walks else min(_SHORT_STRIDE, distance)
    )
    aside, _, ahead = rotate(euler(yaw=-yaw), add_scaled((0, 0, 0), (x, 0, z), -stride / (distance or 1)))
    step = rotate(euler(yaw=yaw), (outward * max(outward * aside, -_CROSSING), 0, ahead))
    return Mark(x + step[0], z + step[2], yaw + turn)
