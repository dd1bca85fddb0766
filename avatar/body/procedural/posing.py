"""Poses in an animator's terms. Limbs are described for the left side, and angles are degrees."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..bones import BONES, FINGERS, INDEX, BodyPose, finger_bones
from ..quaternions import IDENTITY, MIRROR, Array, X, Y, Z, about, angle, between, from_matrix, inverse, multiply, unit
from ..rigging.t_pose import HIP_HEIGHT

Turns = dict[str, Array]
Direction = Sequence[float]

# How far each finger goes toward the thumb when they spread.
_FAN = {"Index": 1.0, "Middle": 0.1, "Ring": -0.7, "Little": -1.6}
# Of a finger's curl, at each of its joints.
_CURL = (0.85, 1.15, 0.7)


def turn(*, pitch: float = 0, yaw: float = 0, roll: float = 0) -> Array:
    """For the trunk: forward, to its left, and leaning to its right."""
    return multiply(about(Y, yaw), about(X, pitch), about(Z, roll))


def arm(
    upper: Direction,
    fore: Direction,
    *,
    palm: float = 0,
    flex: float = 0,
    tilt: float = 0,
    shrug: float = 0,
    reach: float = 0,
) -> Turns:
    """`upper` and `fore` are where the two bones point, as out, up and forward from the chest.

    `palm` turns the hand from a handshake toward palm up. The wrist bends by `flex` toward the palm and by `tilt`
    toward the thumb. The shoulder goes up by `shrug` and forward by `reach`.
    """
    along = unit(upper)
    hinge = unit(np.cross(fore, along))
    shoulder = multiply(about(Y, -reach), about(Z, shrug))
    # Few rigs have twist bones, so the elbow and the wrist share the forearm's twist.
    half_twist = about(X, -palm / 2)
    return {
        "leftShoulder": shoulder,
        "leftUpperArm": multiply(inverse(shoulder), from_matrix(np.array([along, hinge, np.cross(along, hinge)]).T)),
        "leftLowerArm": multiply(about(Y, -angle(between(upper, fore))), half_twist),
        "leftHand": multiply(half_twist, about(Z, -flex), about(Y, -tilt)),
    }


def hand(curls: Sequence[float], *, spread: float, thumb: Sequence[Direction]) -> Turns:
    """`curls` go from the index to the little finger.

    `thumb` is where its three bones point: along the hand, out of its back, and away from its side.
    """
    turns = {}
    for finger, curl in zip(FINGERS[1:], curls, strict=True):
        for joint, (bone, share) in enumerate(zip(finger_bones("left", finger), _CURL, strict=True)):
            turns[bone] = multiply(about(Y, 0 if joint else -spread * _FAN[finger]), about(Z, -curl * share))
    held, before = IDENTITY, X + Z
    for bone, direction in zip(finger_bones("left", "Thumb"), np.array(thumb, float), strict=True):
        turned = multiply(between(before, direction), held)
        turns[bone] = multiply(inverse(held), turned)
        held, before = turned, direction
    return turns


def legs(*, pelvis: Array = IDENTITY, sideways: float = 0, back: float = 0) -> Turns:
    """Both legs with the soles flat, under a turned pelvis, leaning so that the hips go to the left and back."""
    turns = {"hips": pelvis}
    for side, out in (("left", 1), ("right", -1)):
        toes_out = about(Y, 6 * out)
        lean = multiply(about(Z, 0.8 * out - sideways), about(X, -back), toes_out)
        thigh, shin = multiply(lean, about(X, -1)), multiply(lean, about(X, 4))
        turns[side + "UpperLeg"] = multiply(inverse(pelvis), thigh)
        turns[side + "LowerLeg"] = multiply(inverse(thigh), shin)
        turns[side + "Foot"] = multiply(inverse(shin), toes_out)
    return turns


def hips_offset(*, sideways: float = 0, back: float = 0) -> Array:
    """What keeps the feet in place under `legs`."""
    x, z = np.radians([sideways, -back])
    return np.asarray(np.array([np.sin(x), np.cos(x) * np.cos(z) - 1, np.sin(z)]) / HIP_HEIGHT)


def mirrored(turns: Mapping[str, Array]) -> Turns:
    other = {"left": "right", "righ": "left"}
    return {
        other.get(bone[:4], "") + bone.removeprefix("left").removeprefix("right"): rotation * MIRROR
        for bone, rotation in turns.items()
    }


def both(turns: Turns) -> Turns:
    return turns | mirrored(turns)


def table(turns: Mapping[str, Array]) -> Array:
    """(len(BONES), 4), with no turn for the bones that are left out."""
    rotations = np.tile(IDENTITY, (len(BONES), 1))
    for bone, rotation in turns.items():
        rotations[INDEX[bone]] = rotation if rotation[3] >= 0 else -rotation
    return rotations


RELAXED_HAND = hand((15, 22, 27, 31), spread=1, thumb=((0.74, -0.42, 0.52), (0.88, -0.38, 0.28), (0.92, -0.38, 0.08)))
OPEN_HAND = hand((4, 8, 12, 15), spread=3, thumb=((0.72, -0.26, 0.64), (0.8, -0.16, 0.58), (0.82, -0.06, 0.56)))
HANGING_ARM = arm((0.19, -1, -0.04), (0.14, -1, 0.25), palm=-14, flex=6, tilt=-3)
STANDING = legs() | both(HANGING_ARM | RELAXED_HAND)
STANCE = BodyPose(table(STANDING), np.zeros(3))
