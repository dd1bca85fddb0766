"""The Mixamo skeleton and its skin weights."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.transform import Rotation

from ..geometry.maths import MIRROR, Array, unit
from .source import MakeHuman

PREFIX = "mixamorig:"

# Where the left limbs point when a presenter stands at ease. The mesh is bound with the arms and legs apart.
_AT_EASE = {
    "Arm": ("ForeArm", (0.2, -1, -0.04)),
    "ForeArm": ("Hand", (0.13, -1, 0.24)),
    "Hand": ("HandMiddle1", (0.02, -1, 0.2)),
    "UpLeg": ("Leg", (-0.005, -1, 0.04)),
    "Leg": ("Foot", (0.01, -1, -0.06)),
}
_FINGER_CURL = {"Index": 9, "Middle": 14, "Ring": 17, "Pinky": 20}  # degrees at each joint


@dataclass(frozen=True)
class Skeleton:
    """Parents come before their children. In the bind pose every bone has the axes of the world."""

    names: list[str]
    parents: list[int | None]
    joints: Array  # (bones, 3)

    def rigid(self, bone: str, count: int) -> Array:
        """Skin weights that tie `count` vertices to one bone."""
        return np.tile(np.eye(len(self.names))[self.names.index(bone)], (count, 1))

    def joint(self, bone: str) -> Array:
        return np.asarray(self.joints[self.names.index(bone)])

    def share(self, skin: Array, *parts: str) -> Array:
        """How much of each vertex belongs to bones with one of `parts` in their name."""
        return np.asarray(skin[:, [any(part in name for part in parts) for name in self.names]].sum(axis=1))

    def at_ease(self) -> list[Rotation]:
        """Each bone's rotation, relative to its parent, in the pose that the file opens in."""
        world: list[Rotation] = []
        local = []
        for name, parent in zip(self.names, self.parents, strict=True):
            inherited = Rotation.identity() if parent is None else world[parent]
            side = "Left" if name.startswith("Left") else "Right"
            limb = name.removeprefix(side)
            turned = Rotation.identity() if limb == "Foot" else inherited
            if limb in _AT_EASE:
                child, direction = _AT_EASE[limb]
                wanted = unit(np.array(direction) * (1 if side == "Left" else MIRROR))
                current = unit(inherited.apply(self.joint(side + child) - self.joint(name)))
                turned = Rotation.align_vectors(wanted, current)[0] * inherited
            elif limb[4:-1] in _FINGER_CURL:
                knuckles = unit(self.joint(side + "HandPinky1") - self.joint(side + "HandIndex1"))
                curl = _FINGER_CURL[limb[4:-1]] * (1 if side == "Left" else -1)
                turned = inherited * Rotation.from_rotvec(curl * knuckles, degrees=True)
                if limb.endswith("1"):
                    turned = turned * self._toward_middle_finger(side, limb[:-1])
            world.append(turned)
            local.append(inherited.inv() * turned)
        return local

    def _toward_middle_finger(self, side: str, finger: str) -> Rotation:
        own, middle = (unit(self.joint(f"{side}{n}2") - self.joint(f"{side}{n}1")) for n in (finger, "HandMiddle"))
        return Rotation.from_rotvec(0.7 * np.cross(own, middle))


def fit_skeleton(source: MakeHuman, positions: Array) -> tuple[Skeleton, Array]:
    """The skeleton of a reshaped base mesh, and the mesh's (vertices, bones) weights."""
    bones = source.rig("rig")["bones"]
    order = [PREFIX + "Hips"]
    for parent in order:
        order.extend(name for name, bone in bones.items() if bone.get("parent") == parent)
    heads = [bones[name]["head"] for name in order]
    markers = [head.get("vertex_indices") or source.vertices(head["cube_name"]) for head in heads]
    skin = np.zeros((len(positions), len(order)))
    for name, pairs in source.rig("weights")["weights"].items():
        for vertex, weight in pairs:
            skin[vertex, order.index(name)] = weight
    skeleton = Skeleton(
        [name.removeprefix(PREFIX) for name in order],
        [None, *(order.index(bones[name]["parent"]) for name in order[1:])],
        np.array([positions[marker].mean(axis=0) for marker in markers]),
    )
    return skeleton, skin / np.maximum(skin.sum(axis=1, keepdims=True), 1e-9)
