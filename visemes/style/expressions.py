"""What each emotion does to the face and to its gestures. The muscles are those of Ekman and Friesen's prototypes."""

from math import radians
from typing import NamedTuple

from ..animation.curves import Pose
from ..gestures import Vigour


class Expression(NamedTuple):
    """`gentle` grows from intensity 0, and `strong` joins it later, so that a lot is not just more of a little."""

    gentle: Pose
    strong: Pose
    vigour: Vigour


# None of them moves the jaw, which belongs to speech. Where the head tips, the eyes turn back to the camera.
FACES = {
    "happy": Expression(
        {"mouthSmile": 0.58, "mouthDimple": 0.15, "cheekSquint": 0.45, "eyeSquint": 0.15, "browOuterUp": 0.15}
        | {"headPitch": radians(-1.5), "eyeLookDown": 0.08},
        {"mouthUpperUp": 0.45, "mouthLowerDown": 0.3, "cheekSquint": 0.35, "eyeSquint": 0.15, "browOuterUp": 0.3}
        | {"headRoll": radians(2.5)},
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
    "mouthPucker": {"mouthSmile": 0.85, "mouthStretch": 1.0, "mouthDimple": 1.0, "mouthFrown": 0.5},
    "eyeBlinkLeft": {"eyeWide": 1.0, "eyeSquint": 0.7},
}
