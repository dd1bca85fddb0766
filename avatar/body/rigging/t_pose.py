"""Works out how a skeleton gets from the pose that it rests in to the T pose."""

from collections.abc import Mapping

import numpy as np

from ..bones import FINGERS, PARENT, SIDES, TRUNK, finger_bones
from ..capture.posture import Posture
from ..quaternions import (
    IDENTITY,
    Array,
    X,
    Y,
    Z,
    about,
    angle,
    between,
    from_matrix,
    inverse,
    multiply,
    rotate,
    snapped,
    unit,
)
from .tree import Tree

# The height of the hips over the length of thigh and shin, in a human.
HIP_HEIGHT = 1.12
# All in degrees. A body that is this close to an axis was meant to be on it.
_UPRIGHT, _SQUARE = 25, 10
# Between these, an elbow's bend begins to show which way its hinge lies.
_CLEAR_BEND = (20, 35)
# Up to this, legs were set apart with the soles flat. Beyond it, they were swung out whole.
_WIDEST_STANCE = 15
_MOST_BEND_AT_A_TIP = 50


class TPose:
    """From each node's place and rotation in the world at rest.

    `facing` stands the world upright with the body facing +Z. `turns` has each node's rotation in that frame once
    the body is in the T pose. `hip_height` is in the world's units, as is `rise`, by which straight legs lift the hips.
    Without a `posture`, the trunk is taken to be upright as it is.
    """

    def __init__(
        self, tree: Tree, places: Array, rotations: Array, humanoid: Mapping[str, int], posture: Posture | None = None
    ) -> None:
        self._tree, self._humanoid = tree, humanoid
        self.facing = posture.facing if posture else _facing({bone: places[node] for bone, node in humanoid.items()})
        self._places, self._rotations = rotate(self.facing, places), multiply(self.facing, rotations)
        self._fixes = dict(posture.fixes) if posture else {}
        for side, out in zip(SIDES, (X, -X), strict=True):
            self._straighten_arm(side, out)
            self._straighten_leg(side)

        own = {humanoid[bone]: fix for bone, fix in self._fixes.items() if bone in humanoid}
        fixes = np.tile(IDENTITY, (len(places), 1))
        for node in tree.order:
            parent = tree.parents[node]
            fixes[node] = own.get(node, IDENTITY if parent is None else fixes[parent])
        self.turns, self._node_fixes = multiply(fixes, self._rotations), fixes

        legs = [
            self._span(side + a, side + b)
            for side in SIDES
            for a, b in (("UpperLeg", "LowerLeg"), ("LowerLeg", "Foot"))
        ]
        length = float(np.linalg.norm(legs, axis=1).sum()) / 2
        self.hip_height = HIP_HEIGHT * length
        self.rise = length + float(np.sum(legs, axis=0)[1]) / 2

    def places(self) -> dict[str, Array]:
        """The position of each bone, once the body is in the T pose."""
        places = {}
        for bone, node in self._humanoid.items():
            path = self._tree.path(node)
            links = rotate(self._node_fixes[path[:-1]], np.diff(self._places[path], axis=0))
            places[bone] = self._places[path[0]] + links.sum(axis=0)
        return places

    def _straighten_arm(self, side: str, out: Array) -> None:
        upper, lower, hand = side + "UpperArm", side + "LowerArm", side + "Hand"
        self._aim(upper, self._span(upper, lower), out)
        forearm = self._span(lower, hand)
        sureness = float(np.interp(angle(between(self._span(upper, lower), forearm)), _CLEAR_BEND, (0, 1)))
        self._roll(upper, sureness * self._roll_to_front(upper, forearm))
        self._aim(lower, forearm, out)

        knuckles = [bone for finger in FINGERS[1:] if (bone := finger_bones(side, finger)[0]) in self._humanoid]
        if len(knuckles) > 1:
            self._aim(hand, self._span(hand, knuckles[1]), out)
            roll = self._roll_to_front(hand, self._span(knuckles[-1], knuckles[0]))
            self._roll(hand, roll)
            self._roll(lower, roll / 2)
        else:
            self._aim(hand, self._onward(lower, hand), out)

        for finger in FINGERS:
            chain = [bone for bone in finger_bones(side, finger) if bone in self._humanoid]
            for at, bone in enumerate(chain):
                if at + 1 < len(chain):
                    along = self._span(bone, chain[at + 1])
                else:
                    along = self._onward(chain[at - 1], bone) if at else np.zeros(3)
                self._aim(bone, along, out + Z if finger == "Thumb" else out)

    def _straighten_leg(self, side: str) -> None:
        upper, lower, foot = side + "UpperLeg", side + "LowerLeg", side + "Foot"
        self._aim(upper, self._span(upper, lower), -Y)
        self._aim(lower, self._span(lower, foot), -Y)
        is_splayed = abs(unit(self._span(upper, foot))[0]) > np.sin(np.radians(_WIDEST_STANCE))
        self._fixes[foot] = self._fixes[lower] if is_splayed else IDENTITY

    def _aim(self, bone: str, along: Array, wanted: Array) -> None:
        """Applies the parent's correction, and then the shortest rotation that points the bone along `wanted`."""
        parent = PARENT[bone]
        while parent not in self._fixes and parent in PARENT:
            parent = PARENT[parent]
        inherited = self._fixes.get(parent, IDENTITY)
        self._fixes[bone] = multiply(between(rotate(inherited, along), wanted), inherited)

    def _roll_to_front(self, bone: str, direction: Array) -> float:
        _, up, front = rotate(self._fixes[bone], direction)
        return float(np.degrees(np.arctan2(up, front)))

    def _roll(self, bone: str, degrees: float) -> None:
        self._fixes[bone] = multiply(about(X, degrees), self._fixes[bone])

    def _span(self, start: str, end: str) -> Array:
        if start not in self._humanoid or end not in self._humanoid:
            return np.zeros(3)
        return np.asarray(self._places[self._humanoid[end]] - self._places[self._humanoid[start]])

    def _onward(self, parent: str, bone: str) -> Array:
        """Where the last bone of a chain points, if it lies in its own axes as its parent does in its."""
        span = self._span(parent, bone)
        if not span.any():
            return span
        turn = multiply(self._rotations[self._humanoid[bone]], inverse(self._rotations[self._humanoid[parent]]))
        onward = rotate(turn, span)
        return onward if angle(between(span, onward)) < _MOST_BEND_AT_A_TIP else np.zeros(3)


def _facing(places: Mapping[str, Array]) -> Array:
    pairs = [part for part in ("UpperLeg", "UpperArm") if all(side + part in places for side in SIDES)]
    trunk = [places[bone] for bone in TRUNK if bone in places]
    feet = [places[side + "Foot"] for side in SIDES if side + "Foot" in places]
    up = unit(trunk[-1] - (np.mean(feet, axis=0) if feet else trunk[0])) if trunk else Y
    up = snapped(up, _UPRIGHT) if up.any() else Y
    left = sum((places["left" + part] - places["right" + part] for part in pairs), np.zeros(3))
    left = unit(left - up * (left @ up))
    if not left.any():
        return between(up, Y)
    front = unit(np.cross(snapped(left, _SQUARE), up))
    return from_matrix(np.array([np.cross(up, front), up, front]))
