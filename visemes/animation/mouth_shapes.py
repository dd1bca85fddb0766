"""From articulators and closures to ARKit shapes and viseme weights."""

import numpy as np
from numpy.typing import ArrayLike

from ..phonetics.articulation import Articulators
from ..util.arrays import Floats
from .curves import VISEME_CURVES, Pose, pose_values

_SMILE: Pose = {"mouthSmile": 0.7, "cheekSquint": 0.55, "eyeSquint": 0.3}
# What each articulator at 1 adds to the face. Spread lips go back and not up, so that neutral speech does not grin.
_FREE: dict[str, Pose] = {
    "jaw": {"jawOpen": 0.48},
    "teeth": {"mouthLowerDown": 0.8, "mouthUpperUp": 0.48},
    "pucker": {"mouthPucker": 0.95, "mouthShrugLower": 0.15},
    "funnel": {"mouthFunnel": 0.6},
    "spread": {"mouthDimple": 0.42, "mouthStretch": 0.45, "mouthSmile": 0.05},
    "tongue": {"tongueOut": 0.38},
    "smile": _SMILE,
}
# With the lips shut, the jaw may still be on its way and the rounding stays.
_SHUT: dict[str, Pose] = {
    "jaw": {"jawOpen": 0.2, "mouthClose": 0.2},
    "pucker": {"mouthPucker": 0.5},
    "spread": {"mouthDimple": 0.25},
    "smile": _SMILE,
}
# Filmed lips narrow a little as they meet.
_SHUT_POSE: Pose = {"mouthPucker": 0.12, "mouthRollLower": 0.35, "mouthRollUpper": 0.4, "viseme_PP": 1}
_ON_TEETH: dict[str, Pose] = {"pucker": {"mouthPucker": 0.25}, "spread": {"mouthDimple": 0.25}, "smile": _SMILE}
_ON_TEETH_POSE: Pose = {
    "jawOpen": 0.04,
    "mouthRollLower": 0.85,
    "mouthUpperUp": 0.55,
    "mouthShrugUpper": 0.2,
    "mouthPucker": 0.1,
    "viseme_FF": 1,
}
_TONGUE_POSE: Pose = {"jawOpen": 0.22, "tongueOut": 0.35, "mouthUpperUp": 0.3, "mouthLowerDown": 0.2, "viseme_TH": 1}


def _mouth(articulators: dict[str, Pose], *, always: Pose) -> Floats:
    """A closure's own viseme, in `always`, takes the place of all the others."""
    moving = [pose_values(articulators.get(name, {})) for name in Articulators._fields]
    return np.stack(
        [*moving, *(pose_values({} if always else {name: 1}) for name in VISEME_CURVES), pose_values(always)]
    )


def tables() -> dict[str, ArrayLike]:
    closures = (_SHUT, _SHUT_POSE), (_ON_TEETH, _ON_TEETH_POSE), (_ON_TEETH, _TONGUE_POSE)
    return {"mouth_shapes": [_mouth(_FREE, always={}), *(_mouth(moving, always=pose) for moving, pose in closures)]}
