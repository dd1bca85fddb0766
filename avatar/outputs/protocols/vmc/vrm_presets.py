"""The face reduced to the expressions that every VRM model has."""

import numpy as np

from visemes import CURVES, Frame

# VRM 0 has no preset for surprise. This is the name that VRoid Studio gives it.
MOODS = {"Joy": "happy", "Fun": "relaxed", "Angry": "angry", "Sorrow": "sad", "Surprised": "surprised"}
GAZE = {"LookUp": "lookUp", "LookDown": "lookDown", "LookLeft": "lookLeft", "LookRight": "lookRight"}
VRM1_NAMES = {"A": "aa", "I": "ih", "U": "ou", "E": "ee", "O": "oh"}
VRM1_NAMES |= {"Blink": "blink", "Blink_L": "blinkLeft", "Blink_R": "blinkRight"} | GAZE | MOODS

# Speech itself moves the smile and brow-raising shapes, so moods are computed from shapes that only emotion moves. They
# then also follow a speaker's own styles, whatever those are called.
_GAINS: dict[str, dict[str, float]] = {
    "A": {"viseme_aa": 1, "viseme_kk": 0.3, "viseme_nn": 0.2, "viseme_DD": 0.15, "viseme_TH": 0.2},
    "I": {"viseme_I": 0.9, "viseme_SS": 0.55, "viseme_CH": 0.35, "viseme_DD": 0.25, "viseme_FF": 0.2},
    "U": {"viseme_U": 1, "viseme_RR": 0.5, "viseme_CH": 0.4},
    "E": {"viseme_E": 0.9, "viseme_nn": 0.15, "viseme_kk": 0.15, "viseme_TH": 0.2},
    "O": {"viseme_O": 1, "viseme_RR": 0.1},
    "LookUp": {"eyeLookUpLeft": 0.5, "eyeLookUpRight": 0.5, "eyeLookDownLeft": -0.5, "eyeLookDownRight": -0.5},
    "LookDown": {"eyeLookUpLeft": -0.5, "eyeLookUpRight": -0.5, "eyeLookDownLeft": 0.5, "eyeLookDownRight": 0.5},
    "LookLeft": {"eyeLookOutLeft": 0.5, "eyeLookInRight": 0.5},
    "LookRight": {"eyeLookInLeft": 0.5, "eyeLookOutRight": 0.5},
    # Joy is often a laugh with shut eyes, so most of a smile goes to Fun.
    "Joy": {"cheekSquintRight": 0.6, "noseSneerRight": -0.6},
    "Fun": {"cheekSquintRight": 1.2, "noseSneerRight": -1.2},
    "Angry": {"browDownRight": 1.1, "browInnerUp": -0.5},
    "Sorrow": {"mouthFrownRight": 2.2, "browDownRight": -0.7, "noseSneerRight": -0.8},
}
_MIX = np.array([[gains.get(curve, 0) for curve in CURVES] for gains in _GAINS.values()], np.float32)


def weights(frame: Frame) -> dict[str, float]:
    """By their VRM 0 names."""
    presets: dict[str, float] = dict(zip(_GAINS, _MIX.dot(frame.values).clip(0, 1).tolist(), strict=True))
    presets["Joy"] *= 1 - frame.weights["viseme_PP"]
    # A loud voice moves the same shapes as surprise does, so this preset is taken from the style instead.
    presets["Surprised"] = min(0.7 * frame.style.get("surprised", 0) + 0.45 * frame.style.get("fear", 0), 1)
    # A receiver adds Blink to Blink_L and Blink_R. More models have Blink, so it carries as much of the blink as it
    # can.
    left, right = frame.weights["eyeBlinkLeft"], frame.weights["eyeBlinkRight"]
    both = min(left, right)
    return presets | {"Blink": both, "Blink_L": left - both, "Blink_R": right - both}
