"""The names of the animation curves."""

import numpy as np

from ..phonetics.phones import Viseme
from ..util.arrays import Floats

# Weights by name. A name without a side stands for both sides.
Pose = dict[str, float]

_EYE = ("eyeBlink", "eyeLookDown", "eyeLookIn", "eyeLookOut", "eyeLookUp", "eyeSquint", "eyeWide")


def _both_sides(*names: str) -> tuple[str, ...]:
    return tuple(name + side for name in names for side in ("Left", "Right"))


# In the order of Live Link Face packets and Azure's frames.
ARKIT_SHAPES = (
    *(name + side for side in ("Left", "Right") for name in _EYE),
    *("jawForward", "jawLeft", "jawRight", "jawOpen", "mouthClose", "mouthFunnel", "mouthPucker"),
    *_both_sides("mouth", "mouthSmile", "mouthFrown", "mouthDimple", "mouthStretch"),
    *("mouthRollLower", "mouthRollUpper", "mouthShrugLower", "mouthShrugUpper"),
    *_both_sides("mouthPress", "mouthLowerDown", "mouthUpperUp", "browDown"),
    "browInnerUp",
    *_both_sides("browOuterUp"),
    "cheekPuff",
    *_both_sides("cheekSquint", "noseSneer"),
    "tongueOut",
)
VISEME_CURVES = tuple(f"viseme_{viseme}" for viseme in Viseme)

# Radians, right-handed about glTF's axes with the face toward +Z: positive yaw turns to the character's left,
# positive pitch nods down, and positive roll tilts toward the character's right shoulder.
HEAD_CURVES = ("headYaw", "headPitch", "headRoll")

CURVES = ARKIT_SHAPES + VISEME_CURVES + HEAD_CURVES
CURVE_INDEX = {name: index for index, name in enumerate(CURVES)}
LOWEST_VALUES = np.array([-1.0 if name in HEAD_CURVES else 0.0 for name in CURVES], np.float32)


def pose_values(pose: Pose) -> Floats:
    values = np.zeros(len(CURVES), np.float32)
    for name, weight in pose.items():
        for curve in [name] if name in CURVE_INDEX else [f"{name}Left", f"{name}Right"]:
            values[CURVE_INDEX[curve]] = weight
    return values
