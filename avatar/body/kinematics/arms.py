"""Puts a hand at a place before the chest, clear of the body and of the other hand.

The code is written for the left arm, in the axes of the upper chest. Positions are in arm lengths, from the middle of
the shoulders.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..bones import FINGERS, finger_bones
from ..procedural.posing import Turns
from ..quaternions import Array
from ..rigging.build import Build
from .tuples import Rotation, Vector, add_scaled, between, cross, dot, euler, inverse, multiply, normalized, rotate


class HandPlacement(NamedTuple):
    """The wrist is `out`, `up` and `ahead` of its shoulder. The rest is in degrees.

    `elbow` swings the elbow out from the body. The hand points ahead as for a handshake, and is then turned `inward`,
    `raised`, and rolled toward `palm` up.
    """

    out: float = 0
    up: float = 0
    ahead: float = 0
    elbow: float = 0
    inward: float = 0
    raised: float = 0
    palm: float = 0


class HandPose(NamedTuple):
    placement: HandPlacement
    fingers: Turns


# An arm's pose is one vector, so that it can be interpolated: a HandPlacement, the fingertips, and the fingers'
# rotations.
PLACEMENT, TIPS, TURNS = slice(0, 7), slice(7, 22), slice(22, 82)
OUT, UP, AHEAD, ELBOW, INWARD, RAISED, PALM = range(7)

_CHAINS = [finger_bones("left", finger) for finger in FINGERS]
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
_HANDSHAKE = multiply(euler(yaw=-90), euler(pitch=-90))
_LONGEST, _SHORTEST = 0.97, 0.3
# The shoulder is level for a wrist this high and this far ahead. It follows by these degrees for each arm length.
_LEVEL_AT, _SQUARE_AT, _SHRUG, _REACH = -0.5, 0.42, 14, 26
# Half the thickness of the elbow, the forearm and the wrist in arm lengths, and of a finger in hand lengths.
_ELBOW, _FOREARM, _WRIST, _FINGER = 0.085, 0.085, 0.075, 0.045
# A fingertip is this far beyond the last joint, in lengths of the bone before it.
_TIP = 0.85
# How far each clasped hand goes past the middle, in hand lengths.
_OVERLAP = 0.27
_MOST_NUDGES, _NUDGE, _ELBOW_NUDGE, _HIGHEST_ELBOW = 24, 0.025, 4, 62


class Arm:
    def __init__(self, build: Build) -> None:
        joints, length = build.joints, build.arm
        self._build = build
        self._upper = math.hypot(*joints["leftLowerArm"]) / length
        self._collar = add_scaled((0, 0, 0), joints["leftUpperArm"], 1 / length)
        across = sum(joints["left" + part][0] - joints["right" + part][0] for part in ("Shoulder", "UpperArm"))
        self._shoulder = (across / 2 / length, 0.0, 0.0)
        self._finger = _FINGER * build.hand / length
        self._gap = self._finger + build.spare / length
        self.can_clasp = not build.spare
        self._overlap = self.can_clasp * _OVERLAP * build.hand / length
        self._without_room = euler(roll=-build.arm_room)

    def pose(self, placement: Sequence[float], fingers: Turns, clasp: float = 0) -> Array:
        """The nearest pose in which the arm is clear of the body."""
        turns = [fingers[bone] for chain in _CHAINS for bone in chain]
        pose = np.concatenate([placement, *(self._finger_joints(chain, fingers)[-1] for chain in _CHAINS), *turns])
        for _ in range(_MOST_NUDGES):
            wrist, hand, tips = self._hand(pose[: TIPS.stop].tolist(), clasp)
            pose[OUT] = wrist[0] + clasp * self._overlap - self._shoulder[0]
            elbow = add_scaled(
                self._shoulder, self._bones(add_scaled(wrist, self._shoulder, -1), pose[ELBOW])[0], self._upper
            )
            palm = add_scaled(wrist, rotate(hand, _X), self._build.hand / self._build.arm / 2)
            points = np.array([elbow, np.add(elbow, wrist) / 2, wrist, palm, *tips])
            clear = self._build.outside(points) > (_ELBOW, _FOREARM, _WRIST, _WRIST, *[3.5 * self._finger] * len(tips))
            lifts = not clear[:2].all() and pose[ELBOW] < _HIGHEST_ELBOW
            if clear[1:].all() and not lifts:
                break
            pose[ELBOW] += _ELBOW_NUDGE * lifts
            if not clear[1:].all():
                can_reach = np.linalg.norm(pose[:3]) < 0.85
                pose[AHEAD if can_reach else OUT] += _NUDGE
        return pose

    def clasped(self, inner: HandPose, outer: HandPose) -> tuple[Array, Array]:
        """Two poses in which one hand lies over the other's fingers, and can slide off them to its side."""
        below, above = self.pose(*inner, clasp=1), self.pose(*outer, clasp=1)
        gaps = self._hand_points(above, outer.fingers)[:, None] * (-1, 1, 1) - self._hand_points(below, inner.fingers)
        # The nearest that each pair of points comes as the hands slide apart, and how far apart that needs them.
        passing = (2 * self._finger) ** 2 - gaps[..., 0].clip(max=0) ** 2 - gaps[..., 1] ** 2
        above[AHEAD] += (np.sqrt(passing[passing > 0]) - gaps[passing > 0, 2]).max(initial=0)
        return below, self.pose(above[PLACEMENT].tolist(), outer.fingers, clasp=1)

    def turns(self, pose: list[float], clasp: float, shrug: float, reach: float) -> list[Rotation]:
        """The rotations of the shoulder, upper arm, forearm and hand.

        The shoulder starts `shrug` degrees up and `reach` degrees forward.

        The hand slides past the middle as `clasp` goes from 0 to 1.
        """
        wrist, hand, _ = self._hand(pose, clasp)
        shrug += _SHRUG * (pose[UP] - _LEVEL_AT)
        shoulder = euler(yaw=-reach - _REACH * (pose[AHEAD] - _SQUARE_AT), roll=shrug)
        socket = add_scaled(add_scaled(self._shoulder, self._collar, -1), rotate(shoulder, self._collar))
        upper_way, fore_way = self._bones(add_scaled(wrist, socket, -1), pose[ELBOW])
        swing, hinge = between(_X, upper_way), cross(fore_way, upper_way)
        roll = math.atan2(dot(hinge, rotate(swing, _Z)), dot(hinge, rotate(swing, _Y)))
        upper = multiply(swing, euler(math.degrees(roll)))
        elbow = euler(yaw=-math.degrees(math.atan2(math.hypot(*hinge), dot(upper_way, fore_way))))
        bent = multiply(inverse(multiply(upper, elbow)), hand)
        # Few rigs have twist bones, so the elbow and the wrist share the forearm's twist.
        half_twist = euler(math.degrees(math.atan(bent[0] / (bent[3] or 1e-9))))
        upper = multiply(self._without_room, inverse(shoulder), upper)
        return [shoulder, upper, multiply(elbow, half_twist), multiply(inverse(half_twist), bent)]

    def _hand(self, pose: list[float], clasp: float) -> tuple[Vector, Rotation, list[Vector]]:
        """The wrist, the hand's turn and the fingertips. Unclasped, they stop short of the middle."""
        hand = multiply(euler(-pose[RAISED], -pose[INWARD], -pose[PALM]), _HANDSHAKE)
        tips = [rotate(hand, (pose[at], pose[at + 1], pose[at + 2])) for at in range(TIPS.start, TIPS.stop, 3)]
        aside = max(self._shoulder[0] + pose[OUT], self._gap - min(tips)[0])
        wrist = aside - clasp * self._overlap, pose[UP], pose[AHEAD]
        return wrist, hand, [add_scaled(wrist, tip) for tip in tips]

    def _bones(self, way: Vector, swing: float) -> tuple[Vector, Vector]:
        """The directions of the upper arm and the forearm, for a wrist that is `way` from the shoulder."""
        upper, fore = self._upper, 1 - self._upper
        length = min(max(math.hypot(*way), _SHORTEST, abs(upper - fore) + 1e-3), _LONGEST)
        line, pole = normalized(way), (math.sin(math.radians(swing)), -math.cos(math.radians(swing)), -0.3)
        aside = normalized(add_scaled(pole, line, -dot(pole, line)))
        cosine = min(max((upper**2 + length**2 - fore**2) / (2 * upper * length), -1), 1)
        upper_way = add_scaled(add_scaled((0, 0, 0), line, cosine), aside, math.sqrt(1 - cosine**2))
        return upper_way, normalized(add_scaled(add_scaled((0, 0, 0), line, length), upper_way, -upper))

    def _hand_points(self, pose: Array, fingers: Turns) -> Array:
        """Points along the bones of a clasped hand."""
        wrist, hand, _ = self._hand(pose.tolist(), 1)
        chains = [[(0.0, 0.0, 0.0), *self._finger_joints(chain, fingers)] for chain in _CHAINS]
        joints = np.array([[add_scaled(wrist, rotate(hand, joint)) for joint in chain] for chain in chains])
        return np.linspace(joints[:, :-1], joints[:, 1:], 4).reshape(-1, 3)

    def _finger_joints(self, chain: list[str], fingers: Turns) -> list[Vector]:
        """From the wrist, in the hand's axes. The last is the tip."""
        joints, scale = self._build.joints, 1 / self._build.arm
        places, turn = [(0.0, 0.0, 0.0)], euler()
        for bone in chain:
            places.append(add_scaled(places[-1], rotate(turn, joints[bone]), scale))
            turn = multiply(turn, fingers[bone].tolist())
        return [*places[1:], add_scaled(places[-1], rotate(turn, joints[chain[-1]]), _TIP * scale)]
