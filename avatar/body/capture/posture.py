"""Measures the posture of a capture's trunk in its reference pose, so that a stoop is not taken for its anatomy."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..bones import SIDES, TRUNK
from ..quaternions import Array, X, Y, about, from_matrix, inverse, multiply, rotate, snapped, unit
from ..rigging.tree import Tree

# All in degrees. A bone that is this close to one of its own axes lies along it. A pelvis may be further off.
_ALONG_AN_AXIS, _PELVIS_ALONG_AN_AXIS = 10, 30
# The most that one bone of an upright spine leans.
_SPINAL_CURVE = 30
# An end site that is further than this from the line of the neck marks the face, not the crown.
_CROWN = 50


class Posture(NamedTuple):
    """`facing` stands the world upright with the pelvis facing +Z. There, `fixes` turn the trunk upright."""

    facing: Array
    fixes: dict[str, Array]


def posture(
    tree: Tree, places: Array, rotations: Array, humanoid: Mapping[str, int], *, up: Array, upright: float
) -> Posture | None:
    """Returns None unless the skeleton has both legs or both arms, and two bones of the trunk.

    A bone's own axes show how it is turned: one runs along it, and one across the body. Bodies are symmetric, so any
    twist or sideways bend is posture. But spines curve, so a lean of under `upright` degrees is anatomy.
    """
    trunk = [bone for bone in TRUNK if bone in humanoid]
    pair = next((part for part in ("UpperLeg", "UpperArm") if all(side + part in humanoid for side in SIDES)), None)
    if pair is None or len(trunk) < 2:
        return None
    across = unit(places[humanoid["left" + pair]] - places[humanoid["right" + pair]])
    if np.linalg.norm(np.cross(across, up)) < 0.5:
        return None
    facing = inverse(_orientation(across, up))
    places, rotations, across = rotate(facing, places), multiply(facing, rotations), rotate(facing, across)

    orientations: dict[str, Array] = {}
    own_along = rotate(inverse(rotations[humanoid[trunk[0]]]), Y)
    for bone, following in zip(trunk, [*trunk[1:], None], strict=True):
        node = humanoid[bone]
        to_own = inverse(rotations[node])
        if following:
            span = unit(rotate(to_own, places[humanoid[following]] - places[node]))
        else:
            span = _crown(own_along, rotate(to_own, places[tree.children[node]] - places[node]))
        if span.any():
            own_along = snapped(span, _PELVIS_ALONG_AN_AXIS) if bone == "hips" else span
        own_across = rotate(to_own, across)
        if bone != "hips" and abs(snapped(own_along, _ALONG_AN_AXIS)).max() == 1:
            own_across = snapped(unit(own_across - own_along * (own_across @ own_along)), 45)
        orientations[bone] = multiply(rotations[node], _orientation(own_across, own_along))
        across = rotate(orientations[bone], X)

    leans = {bone: _lean(rotate(orientation, Y)) for bone, orientation in orientations.items()}
    top = "neck" if "neck" in trunk[1:] else trunk[-1]
    is_upright = dict.fromkeys(trunk, abs(_lean(places[humanoid[top]] - places[humanoid[trunk[0]]])) < upright)
    is_upright["head"] = abs(leans.get("head", 0)) < upright
    is_upright["neck"] = is_upright[trunk[0]] and is_upright["head"]
    curve = {bone: lean * (is_upright[bone] and abs(lean) < _SPINAL_CURVE) for bone, lean in leans.items()}
    return Posture(facing, {bone: multiply(about(X, curve[bone]), inverse(orientations[bone])) for bone in trunk})


def _crown(neck: Array, children: Array) -> Array:
    """Where the head points: to its only child, if that continues the neck. Otherwise as the neck does, in its axes."""
    is_crown = len(children) == 1 and unit(children[0]) @ neck > np.cos(np.radians(_CROWN))
    return unit(children[0]) if is_crown else neck


def _orientation(across: Array, along: Array) -> Array:
    """Takes Y to `along`, and X as near to `across` as it then can."""
    front = unit(np.cross(across, along))
    return from_matrix(np.array([np.cross(along, front), along, front]).T)


def _lean(direction: Array) -> float:
    """Degrees forward."""
    return float(np.degrees(np.arctan2(direction[2], direction[1])))
