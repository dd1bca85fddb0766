"""Keeps the feet where they are put while the pelvis moves. Lengths are in hip heights, from the hips at rest."""

import math
from typing import NamedTuple

import numpy as np

from ..bones import INDEX, LEG, SIDES, BodyPose
from ..procedural.posing import STANCE
from ..rigging.build import Build
from .tuples import Rotation, Vector, add_scaled, between, dot, inverse, multiply, normalized, rotate

_ROWS = [INDEX[side + part] for side in SIDES for part in LEG[:3]]
_DOWN = (0.0, -1.0, 0.0)
# The pelvis's height is a soft minimum of what each leg can reach, since a hard one would snap a knee straight. The
# softness grows with the square of a foot's distance from under its hip.
_SOFTNESS, _STRIDE_SOFTNESS = 0.0004, 0.08
# The most that the pelvis sinks to keep a foot down.
_DEEPEST = 0.25


class Foot(NamedTuple):
    ankle: Vector
    turn: Rotation


Feet = tuple[Foot, Foot]


class Legs:
    def __init__(self, build: Build) -> None:
        joints = build.joints
        self._sockets = [joints[side + "UpperLeg"] for side in SIDES]
        self._lengths = [(math.hypot(*joints[side + "LowerLeg"]), math.hypot(*joints[side + "Foot"])) for side in SIDES]
        self.standing = self.feet(STANCE)
        self._reaches = [math.dist(foot.ankle, hip) for foot, hip in zip(self.standing, self._sockets, strict=True)]

    def feet(self, pose: BodyPose) -> Feet:
        pelvis, *turns = pose.rotations[[0, *_ROWS]].tolist()
        offset, feet = pose.offset.tolist(), []
        for side, (thigh, shin) in enumerate(self._lengths):
            upper = multiply(pelvis, turns[3 * side])
            lower = multiply(upper, turns[3 * side + 1])
            knee = add_scaled(add_scaled(offset, rotate(pelvis, self._sockets[side])), rotate(upper, _DOWN), thigh)
            feet.append(Foot(add_scaled(knee, rotate(lower, _DOWN), shin), multiply(lower, turns[3 * side + 2])))
        return feet[0], feet[1]

    def planted(self, pose: BodyPose, feet: Feet) -> BodyPose:
        """The pose with its feet at `feet`, by the smallest change to its legs.

        The pelvis sinks as far as the legs need.
        """
        pelvis, *turns = pose.rotations[[0, *_ROWS]].tolist()
        offset = pose.offset.tolist()
        ways = [
            add_scaled(foot.ankle, add_scaled(offset, rotate(pelvis, socket)), -1)
            for foot, socket in zip(feet, self._sockets, strict=True)
        ]
        softness = _SOFTNESS + _STRIDE_SOFTNESS * min(sum(x * x + z * z for x, _, z in ways), 0.12)
        needs = [
            min(-y - math.sqrt(max(reach**2 - x * x - z * z, 0)), _DEEPEST) / softness
            for (x, y, z), reach in zip(ways, self._reaches, strict=True)
        ]
        sunk = softness * math.log1p(sum(map(math.exp, needs)))
        solved = []
        for side, (x, y, z) in enumerate(ways):
            way = rotate(inverse(pelvis), (x, y + sunk, z))
            upper, lower = _reach(turns[3 * side], turns[3 * side + 1], way, *self._lengths[side])
            solved += [upper, lower, multiply(inverse(multiply(pelvis, upper, lower)), feet[side].turn)]
        rotations = pose.rotations.copy()
        rotations[_ROWS] = solved
        return BodyPose(rotations, np.array([offset[0], offset[1] - sunk, offset[2]]))


def _reach(upper: Rotation, lower: Rotation, way: Vector, thigh: float, shin: float) -> tuple[Rotation, Rotation]:
    """Bends the knee until the leg is as long as `way`, and then swings the leg onto it."""
    straightness = min(max((dot(way, way) - thigh**2 - shin**2) / (2 * thigh * shin), -1), 1)
    was = rotate(lower, _DOWN)
    # A knee that is straight, or bent the wrong way, bends backward.
    x, _, z = normalized((was[0], 0, min(was[2], -0.02)))
    bend = math.sqrt(1 - straightness**2)
    now = x * bend, -straightness, z * bend
    ankle = rotate(upper, normalized(add_scaled((0, -thigh, 0), now, shin)))
    return multiply(between(ankle, normalized(way)), upper), multiply(between(was, now), lower)
