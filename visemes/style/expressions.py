"""What each emotion does to the face and to its gestures. The muscles are those of Ekman and Friesen's prototypes."""

from math import radians
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..animation.curves import CURVE_INDEX, Pose, pose_values


class Vigour(NamedTuple):
    """A style's factors for the size of nods, the pace of nods and brow raises, and the size of brow raises."""

    size: float
    pace: float
    brows: float


class Expression(NamedTuple):
    """The `mild` pose grows from intensity 0. Above _STRONG_FROM, the `strong` pose is blended in."""

    mild: Pose
    strong: Pose
    vigour: Vigour


# None of them moves the jaw, which belongs to speech. Where the head tips, the eyes turn back to the camera.
FACES = {
    "happy": Expression(
        {"mouthSmile": 0.58, "mouthDimple": 0.15, "cheekSquint": 0.45, "eyeSquint": 0.15, "browOuterUp": 0.15}
        | {"headPitch": radians(-1.5), "eyeLookDown": 0.08},
        {"mouthSmile": 0.3, "mouthUpperUp": 0.7, "mouthLowerDown": 1.0, "cheekSquint": 0.2, "eyeSquint": 0.08}
        | {"browOuterUp": 0.15, "browInnerUp": 0.12, "headRoll": radians(2.5)},
        Vigour(size=1.3, pace=1.15, brows=1.25),
    ),
    "sad": Expression(
        {"browInnerUp": 0.9, "browDown": 0.3, "mouthFrown": 0.72, "eyeBlink": 0.08}
        | {"headPitch": radians(4.0), "headRoll": radians(-1.5), "eyeLookUp": 0.08},
        {"browInnerUp": 0.3, "browDown": 0.25, "mouthFrown": 0.3, "mouthShrugLower": 0.45, "eyeSquint": 0.25}
        | {"headPitch": radians(2.0)},
        Vigour(size=0.55, pace=0.7, brows=0.4),
    ),
    "angry": Expression(
        {"browDown": 0.95, "eyeSquint": 0.35, "mouthFrown": 0.5, "noseSneer": 0.3}
        | {"headPitch": radians(3.0), "eyeLookUp": 0.16},
        {"noseSneer": 0.7, "mouthUpperUp": 0.4, "mouthLowerDown": 0.3, "eyeWide": 0.35, "cheekSquint": 0.2},
        Vigour(size=1.45, pace=1.35, brows=0.3),
    ),
    "fear": Expression(
        {"browInnerUp": 0.9, "browDown": 0.25, "eyeWide": 0.5, "mouthStretch": 0.25, "mouthFrown": 0.55}
        | {"headPitch": radians(-1.5), "eyeLookDown": 0.08},
        {"browOuterUp": 0.25, "eyeWide": 0.35, "mouthStretch": 0.3, "mouthLowerDown": 0.55},
        Vigour(size=0.75, pace=1.45, brows=0.5),
    ),
    "surprised": Expression(
        {"browInnerUp": 0.75, "browOuterUp": 0.85, "eyeWide": 0.55, "headPitch": radians(-2.5), "eyeLookDown": 0.1},
        {"eyeWide": 0.3, "mouthFunnel": 0.35},
        Vigour(size=1.15, pace=1.2, brows=0.5),
    ),
    "disgust": Expression(
        {"noseSneer": 0.8, "browDown": 0.55, "mouthUpperUp": 0.35, "mouthFrown": 0.65, "eyeSquint": 0.4}
        | {"headPitch": radians(-2.0), "headYaw": radians(3.0), "eyeLookInLeft": 0.12, "eyeLookOutRight": 0.12},
        {"mouthUpperUpLeft": 0.3, "cheekSquint": 0.4, "mouthShrugLower": 0.25},
        Vigour(size=0.85, pace=0.9, brows=0.3),
    ),
}
EXPRESSIONS = tuple(FACES)

_LIPS: Pose = dict.fromkeys(("mouthUpperUp", "mouthLowerDown", "mouthFunnel", "mouthShrugLower"), 1.0)
# While a curve of speech or a blink is at 1, an expression gives up these shares.
YIELDING: dict[str, Pose] = {
    "viseme_PP": _LIPS | {"mouthSmile": 0.3, "mouthStretch": 0.7, "mouthFrown": 0.4, "noseSneer": 0.7},
    "viseme_FF": _LIPS | {"mouthSmile": 0.2, "mouthStretch": 0.5},
    "mouthPucker": {"mouthSmile": 0.85, "mouthStretch": 1.0, "mouthDimple": 1.0, "mouthFrown": 0.5}
    | {"mouthUpperUp": 0.6, "mouthLowerDown": 0.8},
    "eyeBlinkLeft": {"eyeWide": 1.0, "eyeSquint": 0.7},
}

# Two low-pass filters in a row keep this share of the last frame, so an expression is nearly there after half a second.
_KEEP = 0.925
# The strong pose starts at the first intensity, and the styles together show no more than the second.
_STRONG_FROM, _MOST_SHOWN = 0.7, 1.5


def tables() -> dict[str, ArrayLike]:
    return {
        "expression_poses": [[pose_values(face.mild), pose_values(face.strong)] for face in FACES.values()],
        "expression_log_vigours": np.log([face.vigour for face in FACES.values()]),
        "expression_yields_to": [CURVE_INDEX[name] for name in YIELDING],
        "expression_yields": [pose_values(shares) for shares in YIELDING.values()],
        "expression_keep": _KEEP,
        "expression_strong_from": _STRONG_FROM,
        "expression_most_shown": _MOST_SHOWN,
    }
