"""The bones of a VRM 1 humanoid, and a pose of them."""

from dataclasses import dataclass
from itertools import pairwise

from .quaternions import Array, blend

SIDES = ("left", "right")
# How far an eye turns, sideways and up or down, when its eyeLook shape is at 1.
EYE_REACH_DEGREES = (24.0, 18.0)
FINGERS = ("Thumb", "Index", "Middle", "Ring", "Little")
TRUNK = ("hips", "spine", "chest", "upperChest", "neck", "head")
FACE = ("leftEye", "rightEye", "jaw")
LEG = ("UpperLeg", "LowerLeg", "Foot", "Toes")
ARM = ("Shoulder", "UpperArm", "LowerArm", "Hand")


def finger_bones(side: str, finger: str) -> list[str]:
    joints = ("Metacarpal", "Proximal", "Distal") if finger == "Thumb" else ("Proximal", "Intermediate", "Distal")
    return [side + finger + joint for joint in joints]


_CHAINS = [
    list(TRUNK),
    *(["head", bone] for bone in FACE),
    *(["hips", *(side + part for part in LEG)] for side in SIDES),
    *(["upperChest", *(side + part for part in ARM)] for side in SIDES),
    *([side + "Hand", *finger_bones(side, finger)] for side in SIDES for finger in FINGERS),
]
PARENT = {child: parent for chain in _CHAINS for parent, child in pairwise(chain)}
# Parents come before their children.
BONES = ("hips", *PARENT)
INDEX = {bone: index for index, bone in enumerate(BONES)}


def lineage(bone: str) -> list[str]:
    """From the hips down to the bone."""
    return [*lineage(PARENT[bone]), bone] if bone in PARENT else [bone]


@dataclass(frozen=True, eq=False)
class BodyPose:
    """A pose that fits any humanoid.

    `rotations` is (len(BONES), 4): each bone's turn relative to its parent, as x y z w. With none, the body is in a
    T pose with its palms down, facing +Z with its left at +X, and every bone has the axes of the world.
    `offset` is the shift of the hips, in hip heights.
    """

    rotations: Array
    offset: Array

    def blended(self, other: "BodyPose", share: float) -> "BodyPose":
        return BodyPose(
            blend(self.rotations, other.rotations, share), self.offset + share * (other.offset - self.offset)
        )

    def to_json(self) -> dict[str, list[float]]:
        """The rotations are in one flat list."""
        return {"rotations": self.rotations.round(4).ravel().tolist(), "offset": self.offset.round(4).tolist()}
