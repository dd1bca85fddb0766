"""Puts a BodyPose on a character's own nodes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..bones import BONES, FACE, INDEX, BodyPose, lineage
from ..quaternions import IDENTITY, Array, Z, about, from_matrix, inverse, multiply, rotate
from .arm_room import SkinnedPoints, arm_room, hand_length, trunk_vertices
from .build import AVERAGE, Build
from .t_pose import TPose
from .tree import Tree

_ARMS = {"leftUpperArm": 1, "rightUpperArm": -1}


class Skeleton:
    """A character's humanoid, in any rest pose and with any bone axes.

    `parents` has None or -1 for a root, and `transforms` is each node's local (4, 4) matrix at rest, with the
    translation in its last column. A bone that the character lacks gives its turn to the bones that hang on it.
    The eyes and the jaw are left to the face. With `flesh`, a wide character holds its arms `arm_room` degrees out.
    `build` has the proportions that a Body fits its poses to.
    """

    def __init__(
        self,
        parents: Sequence[int | None],
        transforms: ArrayLike,
        humanoid: Mapping[str, int],
        flesh: SkinnedPoints | None = None,
    ) -> None:
        tree = Tree(parents)
        local = np.asarray(transforms, float).reshape(-1, 4, 4)
        world, rotations = local.copy(), from_matrix(local[:, :3, :3])
        for node in tree.order:
            if (parent := tree.parents[node]) is not None:
                world[node] = world[parent] @ local[node]
                rotations[node] = multiply(rotations[parent], rotations[node])
        humanoid = {bone: humanoid[bone] for bone in BONES if bone in humanoid and bone not in FACE}
        self._hips = humanoid.get("hips")
        # `from_matrix` treats a mirrored armature as one that is scaled by -1, so the positions are negated to match.
        sign = -1 if self._hips is not None and np.linalg.det(world[self._hips, :3, :3]) < 0 else 1
        t_pose = TPose(tree, sign * world[:, :3, 3], rotations, humanoid)
        to_upright = sign * rotate(t_pose.facing, np.eye(3))
        self.arm_room = arm_room(flesh, to_upright, world[:, :3, 3], humanoid) if flesh else 0.0
        self.build = AVERAGE
        if self._hips is not None and t_pose.hip_height > 0:
            scale = 1 / t_pose.hip_height
            trunk = flesh.points[trunk_vertices(flesh, humanoid)] @ to_upright * scale if flesh else None
            hand = hand_length(flesh, world[:, :3, 3], humanoid, "left") * scale if flesh else 0
            places = {bone: place * scale for bone, place in t_pose.places().items()}
            self.build = Build.measure(places, trunk, hand, self.arm_room)
        # Stands the world upright, with the body facing +Z.
        self.facing = t_pose.facing

        driven = _driven(tree, humanoid)
        self._nodes = list(driven)
        self._chains = []
        for node, bone in driven.items():
            above = [driven[ancestor] for ancestor in tree.path(node)[:-1] if ancestor in driven]
            self._chains.append([INDEX[link] for link in lineage(bone)[len(lineage(above[-1])) if above else 0 :]])
        holders = [t_pose.facing if (parent := tree.parents[node]) is None else t_pose.turns[parent] for node in driven]
        outward = [self.arm_room * _ARMS.get(bone, 0) for bone in driven.values()]
        self._before = multiply(inverse(np.reshape(holders, (-1, 4))), about(Z, outward))
        self._after = t_pose.turns[self._nodes]
        longest = max(map(len, self._chains), default=0)
        self._links = np.array([chain + [len(BONES)] * (longest - len(chain)) for chain in self._chains], int).T

        self._hips_rest, self._hips_axes = np.zeros(3), np.zeros((3, 3))
        if self._hips is not None:
            parent = tree.parents[self._hips]
            to_parent = np.eye(3) if parent is None else np.linalg.pinv(world[parent, :3, :3])
            axes = to_upright.T @ to_parent.T
            self._hips_rest = local[self._hips, :3, 3] + t_pose.rise * axes[1]
            self._hips_axes = t_pose.hip_height * axes

    @property
    def hips(self) -> int | None:
        """The node that `hips_translation` is for."""
        return self._hips

    def rotations(self, pose: BodyPose) -> dict[int, Array]:
        """The local rotation of each node that the body drives."""
        padded = np.vstack([pose.rotations, IDENTITY])
        return dict(zip(self._nodes, multiply(self._before, *padded[self._links], self._after), strict=True))

    def hips_translation(self, pose: BodyPose) -> Array:
        """The local translation of the hips' node."""
        return self._hips_rest + pose.offset @ self._hips_axes

    def to_json(self) -> dict[str, Any]:
        """The mapping from poses to nodes as a table, for pages to evaluate.

        A node's rotation is before * rotations[bones[0]] * rotations[bones[1]] ... * after. The hips' translation is
        rest + offset[0] * axes[0] + offset[1] * axes[1] + offset[2] * axes[2], and `hips` is null without them.
        """
        rows = zip(self._nodes, self._before.tolist(), self._chains, self._after.tolist(), strict=True)
        hips = {"node": self._hips, "rest": self._hips_rest.tolist(), "axes": self._hips_axes.tolist()}
        return {
            "bones": list(BONES),
            "nodes": [dict(zip(("node", "before", "bones", "after"), row, strict=True)) for row in rows],
            "hips": None if self._hips is None else hips,
        }


def _driven(tree: Tree, humanoid: Mapping[str, int]) -> dict[int, str]:
    """Leaves out a bone that carries another's limb, as 3ds Max's neck carries the arms."""
    bones = {node: bone for bone, node in reversed(list(humanoid.items()))}
    carriers = {
        above
        for node, bone in bones.items()
        for above in tree.path(node)
        if bones.get(above, bone) not in lineage(bone)
    }
    return {node: bone for bone, node in humanoid.items() if bones[node] == bone and node not in carriers}
