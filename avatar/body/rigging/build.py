"""A character's proportions, which inverse kinematics needs. Lengths are in hip heights."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..bones import FINGERS, PARENT, finger_bones
from ..kinematics.tuples import Vector
from ..quaternions import Array
from .t_pose import HIP_HEIGHT

# Each joint of an average adult from its parent, in a T pose, in centimetres.
_LEFT: dict[str, Vector] = {
    "spine": (0, 9, 0),
    "chest": (0, 12, 0),
    "upperChest": (0, 13, 0),
    "neck": (0, 18, 0),
    "head": (0, 10, 0),
    "leftUpperLeg": (9, -4, 0),
    "leftLowerLeg": (0, -42, 0),
    "leftFoot": (0, -42, 0),
    "leftToes": (0, -6, 13),
    "leftShoulder": (3, 13, 0),
    "leftUpperArm": (15, 0, 0),
    "leftLowerArm": (28, 0, 0),
    "leftHand": (25, 0, 0),
}
_KNUCKLES = ((2, -1, 2), (9, 0, 2.7), (9, 0, 0), (8.7, 0, -1.8), (8, 0, -3.5))
for _finger, _knuckle in zip(FINGERS, _KNUCKLES, strict=True):
    _link = (2.4, 0, 2.4) if _finger == "Thumb" else (3, 0, 0)
    _LEFT.update(zip(finger_bones("left", _finger), (_knuckle, _link, _link), strict=True))
AVERAGE_JOINTS = _LEFT | {
    bone.replace("left", "right"): (-x, y, z) for bone, (x, y, z) in _LEFT.items() if "left" in bone
}
AVERAGE_HIP_HEIGHT = HIP_HEIGHT * 84
_AVERAGE_HAND = 17.5

# The girth is sampled at these heights above the shoulders, in arm lengths, and at these angles from straight ahead.
_HEIGHTS, _BEARINGS = np.linspace(-1.0, 0.5, 16), np.radians(np.arange(0, 181, 15))
# A coarse mesh has few vertices, so each level takes in those this near.
_SLAB = 0.08
# A level counts as a hole in the mesh if it is narrower than _HOLLOW times the widest of the _BRIDGE levels on each
# side.
_HOLLOW, _BRIDGE = 0.8, 3
_NEEDED = [side + part for side in ("left", "right") for part in ("UpperLeg", "LowerLeg", "Foot")] + [
    "hips",
    *("left" + part for part in ("UpperArm", "LowerArm", "Hand")),
    "rightUpperArm",
]


@dataclass(frozen=True, eq=False)
class Build:
    """`joints` has each joint from its parent in a T pose, and `hand` is the length from wrist to fingertip.

    `girth` is how far the trunk and head reach out from the middle of the shoulders, by height and bearing.
    `arm_room` is the skeleton's. `spare` is the room that the hands leave, since the true build is not known.
    """

    joints: Mapping[str, Vector]
    hand: float
    girth: Array
    arm_room: float = 0.0
    spare: float = 0.0

    @property
    def arm(self) -> float:
        return math.hypot(*self.joints["leftLowerArm"]) + math.hypot(*self.joints["leftHand"])

    def outside(self, points: Array) -> Array:
        """The distance from the trunk of (n, 3) points, which are measured from the middle of the shoulders.

        All lengths are in arm lengths.
        """
        level = np.interp(points[:, 1], _HEIGHTS, np.arange(len(_HEIGHTS))).round().astype(int)
        beyond = _reaches(points) - self.girth[level] / self.arm
        return np.asarray(beyond.max(axis=1) - self.spare / self.arm)

    @classmethod
    def measure(cls, places: Mapping[str, Array], trunk: Array | None, hand: float, arm_room: float) -> "Build":
        """From the joints' places in a T pose and the trunk's vertices. Without whole limbs, it is the average."""
        if not all(bone in places for bone in _NEEDED):
            return AVERAGE
        limbs = [places[bone] - places[PARENT[bone]] for bone in _NEEDED if bone.endswith(("LowerLeg", "Foot"))]
        limbs += [places[bone] - places[PARENT[bone]] for bone in ("leftLowerArm", "leftHand")]
        lengths = np.linalg.norm(limbs, axis=1)
        if not (np.isfinite(lengths).all() and lengths.min() > 1e-3 * lengths.max()):
            return AVERAGE
        arm = float(lengths[-2:].sum())
        hand = hand or arm * AVERAGE.hand / AVERAGE.arm
        known, joints = dict(places), {}
        for bone, parent in PARENT.items():
            if bone not in known:
                is_finger = any(finger in bone for finger in FINGERS)
                known[bone] = known[parent] + np.multiply(AVERAGE_JOINTS.get(bone, 0), is_finger * hand / _AVERAGE_HAND)
            x, y, z = (known[bone] - known[parent]).tolist()
            joints[bone] = x, y, z
        if trunk is None:
            return cls(joints, hand, AVERAGE.girth * arm / AVERAGE.arm, arm_room)
        trunk = trunk - (places["leftUpperArm"] + places["rightUpperArm"]) / 2
        reaches = _reaches(trunk)
        girth = [reaches[abs(trunk[:, 1] / arm - height) < _SLAB].max(axis=0, initial=0) for height in _HEIGHTS]
        return cls(joints, hand, _bridged(np.array(girth)), arm_room)


def _bridged(girth: Array) -> Array:
    """A level of a coarse mesh may have no vertex on one side. It takes the girth of the levels around it."""
    padded = np.pad(girth, ((_BRIDGE, _BRIDGE), (0, 0)))
    nearby = np.lib.stride_tricks.sliding_window_view(padded, _BRIDGE, axis=0).max(axis=-1)
    around = np.minimum(nearby[: len(girth)], nearby[-len(girth) :])
    return np.where(girth < _HOLLOW * around, around, girth)


def _reaches(points: Array) -> Array:
    return np.outer(abs(points[:, 0]), np.sin(_BEARINGS)) + np.outer(points[:, 2], np.cos(_BEARINGS))


AVERAGE = Build(
    {
        bone: (x / AVERAGE_HIP_HEIGHT, y / AVERAGE_HIP_HEIGHT, z / AVERAGE_HIP_HEIGHT)
        for bone, (x, y, z) in AVERAGE_JOINTS.items()
    },
    _AVERAGE_HAND / AVERAGE_HIP_HEIGHT,
    np.tile(np.hypot(16 * np.sin(_BEARINGS), 14 * np.cos(_BEARINGS)), (len(_HEIGHTS), 1)) / AVERAGE_HIP_HEIGHT,
    spare=0.04,
)
