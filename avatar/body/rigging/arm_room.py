"""How far a wide character must hold its arms out, for its hands to clear its hips."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from ..bones import SIDES
from ..quaternions import Array

# In lengths from shoulder to wrist: where a hanging arm passes the body, below the shoulder and ahead of it.
_BELOW, _AHEAD = (0.6, 1.3), (-0.15, 0.4)
# How far relaxed fingers curl toward the thigh, in lengths of the hand.
_CURL = 0.42
# In degrees: the angle between arm and body that the poses already have, and the most that is added to it.
_USUAL, _MOST = 9.5, 35
# This percentage of the vertices is ignored, since a few may belong to a buckle or a tassel.
_OUTLIERS = 1


class SkinnedPoints(Protocol):
    """A character's (vertices, 3) `points` in the world, at rest."""

    points: Array

    def follows(self, node: int) -> NDArray[np.bool_]: ...


def trunk_vertices(mesh: SkinnedPoints, humanoid: Mapping[str, int]) -> NDArray[np.bool_]:
    """Whether each vertex belongs to the body, and not to an arm."""
    trunk = mesh.follows(humanoid["hips"]).copy()
    for bone in {"leftUpperArm", "rightUpperArm"} & humanoid.keys():
        trunk &= ~mesh.follows(humanoid[bone])
    return trunk


def hand_length(mesh: SkinnedPoints, places: Array, humanoid: Mapping[str, int], side: str) -> float:
    """From the wrist to the furthest fingertip, or 0 without a hand."""
    if (wrist := humanoid.get(side + "Hand")) is None:
        return 0.0
    return float(np.linalg.norm(mesh.points[mesh.follows(wrist)] - places[wrist], axis=1).max(initial=0))


def arm_room(mesh: SkinnedPoints, to_upright: Array, places: Array, humanoid: Mapping[str, int]) -> float:
    """In degrees. `to_upright` is a matrix that stands the points and the nodes' places up, facing +Z."""
    parts = ("UpperArm", "LowerArm", "Hand", "UpperLeg", "LowerLeg")
    if not {"hips", *(side + part for side in SIDES for part in parts)} <= humanoid.keys():
        return 0.0
    trunk = trunk_vertices(mesh, humanoid)
    if "head" in humanoid:
        trunk &= ~mesh.follows(humanoid["head"])

    angles: list[float] = [_USUAL]
    for side, out in zip(SIDES, (1, -1), strict=True):
        outward = to_upright * (out, 1, 1)
        shoulder, elbow, wrist, hip, knee = places[[humanoid[side + part] for part in parts]] @ outward
        length = np.linalg.norm(elbow - shoulder) + np.linalg.norm(wrist - elbow)
        if not (length > 0 and knee[1] < hip[1]):
            continue
        curl = _CURL * hand_length(mesh, places, humanoid, side) / length
        points = mesh.points[trunk] @ outward
        # Legs that rest apart come together in the stance.
        thigh = mesh.follows(humanoid[side + "UpperLeg"])[trunk]
        points[thigh, 0] -= (points[thigh, 1] - hip[1]).clip(max=0) * (knee[0] - hip[0]) / (knee[1] - hip[1])
        aside, above, ahead = ((points - shoulder) / length).T
        passed = (-above > _BELOW[0]) & (-above < _BELOW[1]) & (ahead > _AHEAD[0]) & (ahead < _AHEAD[1])
        if passed.any():
            angles.append(np.percentile(np.degrees(np.arctan2(aside + curl, -above)[passed]), 100 - _OUTLIERS))
    return float(min(max(angles) - _USUAL, _MOST))
