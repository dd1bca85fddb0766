"""The humanoid in a BVH file: its bones, its T pose, and which way is up."""

import numpy as np
from numpy.typing import NDArray

import visemes

from ..bones import FACE, FINGERS, SIDES, TRUNK, finger_bones
from ..quaternions import Array, X, Y, Z, between, blend, inverse, multiply, rotate, snapped, unit
from ..rigging.humanoid import find_humanoid
from ..rigging.names import read_name
from ..rigging.t_pose import TPose
from ..rigging.tree import Tree
from .bvh import Bvh
from .kinematics import settle_offsets, solve
from .posture import Posture, posture

_LIMBS = (("UpperArm", "LowerArm"), ("UpperLeg", "LowerLeg"))
_SAMPLED_FRAMES = 200
_SMALLEST = 1e-6
# Cosines. A body that never comes this near to an axis does not stand along it.
_STANDING = 0.8
_OPPOSITE = -0.5
# The share of its full height at which a body stands straight enough to serve as the rest pose.
_TALL = 0.99
# Degrees of lean that count as anatomy. Offsets are meant as a rest pose, so they are trusted further than a frame.
_UPRIGHT_FRAME, _UPRIGHT_OFFSETS = 7, 15
_AXES = np.array([Y, Z, -Z, X, -X, -Y])


class CaptureSkeleton:
    def __init__(self, bvh: Bvh, name: str) -> None:
        self._joints = settle_offsets(bvh.joints, bvh.values)
        parents = [joint.parent for joint in self._joints]
        tree = Tree(parents)
        self.nodes = _moving_bones(find_humanoid([joint.name for joint in self._joints], parents))
        limbs = any(all(side + part in self.nodes for part in limb) for limb in _LIMBS for side in SIDES)
        if not (limbs or {"neck", "head"} <= self.nodes.keys()):
            raise visemes.InputError(
                f"{name}: its joints are not named as a human's are; rename them as in Hips, Head and LeftForeArm"
            )

        self._pelvis = self._leg_carriers(tree)
        if self._pelvis:
            self.nodes["hips"] = tree.shared_path(self._pelvis)[-1]
        everything = range(len(parents))
        places, rotations = solve(self._joints, bvh.values[:0], everything)
        moving = solve(self._joints, bvh.values[:: len(bvh.values) // _SAMPLED_FRAMES + 1], everything)
        uprights = self._uprights(moving[0])
        if self._is_a_body(places[0]):
            held = self._posture_of_offsets(tree, places[0], rotations[0])
        else:
            heights = np.linalg.norm(uprights, axis=-1)
            first_tall = [np.argmax(heights >= _TALL * np.percentile(heights, 90))]
            places, rotations = moving[0][first_tall], moving[1][first_tall]
            up = _up(unit(uprights), [*_AXES, _AXES[np.argmax(_AXES @ uprights.mean(axis=0))]])
            held = posture(tree, places[0], rotations[0], self.nodes, up=up, upright=_UPRIGHT_FRAME)
        t_pose = TPose(tree, places[0], rotations[0], self.nodes, held)

        self.hip_height = t_pose.hip_height
        rest = rotate(t_pose.facing, places[0])
        ankles = [rest[self.nodes[side + "Foot"], 1] for side in SIDES if side + "Foot" in self.nodes]
        self.stands = len(ankles) == 2 and "hips" in self.nodes and self.hip_height > _SMALLEST
        self.hips_above_ankles = rest[self.nodes["hips"], 1] - np.mean(ankles) + t_pose.rise if self.stands else 0.0
        self._from_t_pose = inverse(t_pose.turns[[*self.nodes.values(), *self._pelvis]])
        # Some tools export a skeleton that rests along Z, and turn its root to stand along Y. Its first frame may not.
        at_rest = rotate(inverse(t_pose.facing), Y)
        self._upright = between(_up(unit(uprights[len(uprights) > 1 :]), [at_rest, *_AXES, at_rest]), Y)

    def evaluate(self, values: NDArray[np.float32]) -> tuple[dict[str, Array], dict[str, Array]]:
        """Each bone's (frames, 3) places, and its (frames, 4) turns from the T pose, in a world with Y up."""
        places, rotations = solve(self._joints, values, [*self.nodes.values(), *self._pelvis])
        places, turns = rotate(self._upright, places), multiply(self._upright, rotations, self._from_t_pose)
        if self._pelvis:
            turns[:, list(self.nodes).index("hips")] = blend(turns[:, -2], turns[:, -1], 0.5)
        by_bone = (dict(zip(self.nodes, array.swapaxes(0, 1), strict=False)) for array in (places, turns))
        return next(by_bone), next(by_bone)

    def _leg_carriers(self, tree: Tree) -> list[int]:
        """The joints that the two legs hang on. They turn as the pelvis does, even below a root that is tilted."""
        hips = self.nodes.get("hips")
        carriers = [tree.parents[self.nodes[side + "UpperLeg"]] for side in SIDES if side + "UpperLeg" in self.nodes]
        below = [node for node in carriers if node is not None and hips in tree.path(node)]
        # 3ds Max hangs the legs on the spine.
        names = [read_name(self._joints[node].name) for node in below]
        return below if len(below) == 2 and not any(name and name.part == "spine" for name in names) else []

    def _posture_of_offsets(self, tree: Tree, places: Array, rotations: Array) -> Posture | None:
        """The posture of the rest pose if it is stooped, as when a tool takes it from a frame of the motion.

        Otherwise None.
        """
        if not {"hips", "neck", "leftFoot", "rightFoot"} <= self.nodes.keys():
            return None
        up = snapped(unit(self._uprights(places[None])[0]), 45)
        trunk = unit(places[self.nodes["neck"]] - places[self.nodes["hips"]])
        legs = unit(places[self.nodes["hips"]] - places[[self.nodes[side + "Foot"] for side in SIDES]].mean(axis=0))
        if trunk @ up > np.cos(np.radians(_UPRIGHT_OFFSETS)) or not legs.any():
            return None
        # A straight body that leans as a whole was saved in a tilted world.
        up = legs if trunk @ legs > np.cos(np.radians(_UPRIGHT_FRAME)) else up
        return posture(tree, places, rotations, self.nodes, up=up, upright=_UPRIGHT_OFFSETS)

    def _uprights(self, places: Array) -> Array:
        """The vector from the feet to the head in each frame, or between the nearest bones that the skeleton has."""
        trunk = [self.nodes[bone] for bone in TRUNK if bone in self.nodes] or [0]
        feet = [self.nodes[side + "Foot"] for side in SIDES if side + "Foot" in self.nodes] or trunk[:1]
        return np.asarray(places[:, trunk[-1]] - places[:, feet].mean(axis=1))

    def _is_a_body(self, places: Array) -> bool:
        """Whether the offsets alone form a human figure.

        A game engine's bones all lie along one axis until they are rotated.
        """

        def span(start: str, end: str) -> Array:
            return unit(places[self.nodes[end]] - places[self.nodes[start]])

        for side in SIDES:
            leg, arm = (side + "UpperLeg", side + "Foot"), (side + "UpperArm", side + "LowerArm")
            if {"hips", "head", *leg} <= self.nodes.keys() and span("hips", "head") @ span(*leg) > _OPPOSITE:
                return False
            if {"hips", "head", *arm} <= self.nodes.keys() and span("hips", "head") @ span(*arm) > _STANDING:
                return False
        return True


def _up(uprights: Array, candidates: list[Array]) -> Array:
    """The first candidate axis that the body ever stands along, or else the last candidate."""
    return next((up for up in candidates if (uprights @ up).max() > _STANDING), candidates[-1])


def _moving_bones(found: dict[str, int]) -> dict[str, int]:
    """Leaves out the face, and the stumps that stand for fingers in many captures."""
    unwanted = set(FACE)
    for side in SIDES:
        fingers = [finger_bones(side, finger) for finger in FINGERS]
        if sum(bones[1] in found for bones in fingers) < 2:
            unwanted.update(*fingers)
    return {bone: node for bone, node in found.items() if bone not in unwanted}
