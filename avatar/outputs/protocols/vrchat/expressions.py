"""Our curves under the names of VRCFaceTracking's Unified Expressions."""

from math import pi, tan

from visemes import Frame

from .. import angles

# The 102 keys of native tracking in their order, each with the ARKit shape that it takes, if any.
# A * stands for Right and then Left.
_NATIVE = """
EyeLookOutRight=eyeLookOutRight EyeLookInRight=eyeLookInRight EyeLookUpRight=eyeLookUpRight
EyeLookDownRight=eyeLookDownRight EyeLookOutLeft=eyeLookOutLeft EyeLookInLeft=eyeLookInLeft EyeLookUpLeft=eyeLookUpLeft
EyeLookDownLeft=eyeLookDownLeft EyeClosed*=eyeBlink* EyeDilation* EyeConstrict* EyeSquint*=eyeSquint* EyeWide*=eyeWide*
BrowPinch*=browDown* BrowLowerer*=browDown* BrowInnerUp*=browInnerUp BrowOuterUp*=browOuterUp*
NasalDilation* NasalConstrict* CheekSquint*=cheekSquint* CheekPuff*=cheekPuff CheekSuck*
JawOpen=jawOpen Jaw*=jaw* JawForward=jawForward JawBackward JawClench JawMandibleRaise MouthClosed=mouthClose
LipSuckUpper*=mouthRollUpper LipSuckLower*=mouthRollLower LipSuckCorner* LipFunnelUpper*=mouthFunnel
LipFunnelLower*=mouthFunnel LipPuckerUpper*=mouthPucker LipPuckerLower*=mouthPucker MouthUpperUp*=mouthUpperUp*
MouthUpperDeepen*=mouthUpperUp* NoseSneer*=noseSneer* MouthLowerDown*=mouthLowerDown* MouthUpper*=mouth*
MouthLower*=mouth* MouthCornerPull*=mouthSmile* MouthCornerSlant*=mouthSmile* MouthFrown*=mouthFrown*
MouthStretch*=mouthStretch* MouthDimple*=mouthDimple* MouthRaiserUpper=mouthShrugUpper MouthRaiserLower=mouthShrugLower
MouthPress*=mouthPress* MouthTightener* TongueOut=tongueOut TongueUp TongueDown Tongue* TongueRoll TongueBendDown
TongueCurlUp TongueSquish TongueFlat TongueTwist* SoftPalateClose ThroatSwallow NeckFlex*
"""
_SIDES = ("Right", "Left")
NATIVE_KEYS = dict(pair.replace("*", side).partition("=")[::2] for pair in _NATIVE.split() for side in _SIDES)
_PLAIN = {key: shape for key, shape in NATIVE_KEYS.items() if shape and not key.startswith("EyeLook")}

# Each of these has a Left and a Right parameter, and one without a side that is their mean.
_MEANS = """BrowDown BrowExpression BrowInnerUp BrowOuterUp BrowUp CheekPuffSuck CheekSquint EyeClosed EyeLid EyeOpen
LipFunnelLower LipFunnelUpper LipPucker LipPuckerLower LipPuckerUpper LipSuckFunnelLower LipSuckFunnelUpper LipSuckLower
LipSuckUpper MouthCornerY MouthDimple MouthLowerDown MouthPress MouthStretch MouthTightenerStretch MouthUpperUp
NoseSneer SmileFrown SmileSad"""
_SIMPLE_SHAPES = {name + side for name in ("BrowUp", "BrowDown", "MouthSmile", "MouthSad") for side in _SIDES}
_PAIRS = [(name, name + "Left", name + "Right") for name in _MEANS.split()]


def native(frame: Frame) -> bytes:
    return bytes(round(255 * min(max(frame.weights.get(shape, 0), 0), 1)) for shape in NATIVE_KEYS.values())


def parameters(frame: Frame) -> dict[str, float]:
    """The v2 parameters that the curves can move: the plain ones, and those that VRCFaceTracking combines from them."""
    shapes = frame.weights
    v2 = {key: shapes[shape] for key, shape in _PLAIN.items()}
    for side in _SIDES:
        smile, frown, stretch = shapes["mouthSmile" + side], shapes["mouthFrown" + side], shapes["mouthStretch" + side]
        inner, outer, down = shapes["browInnerUp"], shapes["browOuterUp" + side], shapes["browDown" + side]
        openness = 1 - shapes["eyeBlink" + side]
        combined = {
            "BrowDown": down,
            "BrowExpression": (inner + outer) / 2 - down,
            "BrowUp": 0.4 * inner + 0.6 * outer,
            "CheekPuffSuck": shapes["cheekPuff"],
            "EyeLid": 0.75 * openness + 0.25 * shapes["eyeWide" + side],
            "EyeOpen": openness,
            "LipPucker": shapes["mouthPucker"],
            "LipSuckFunnelLower": shapes["mouthRollLower"] - shapes["mouthFunnel"],
            "LipSuckFunnelUpper": shapes["mouthRollUpper"] - shapes["mouthFunnel"],
            "MouthCornerY": smile - frown,
            "MouthSad": max(frown, stretch),
            "MouthSmile": smile,
            "MouthTightenerStretch": -stretch,
            "SmileFrown": smile - frown,
            "SmileSad": smile - max(frown, stretch),
        }
        for name, value in combined.items():
            v2[name + side] = value
        yaw, pitch = angles.eye(frame, side)
        v2[f"Eye{side}X"], v2[f"Eye{side}Y"] = -tan(yaw), -tan(pitch)
    for name, left, right in _PAIRS:
        v2[name] = (v2[left] + v2[right]) / 2
    sideways = shapes["mouthRight"] - shapes["mouthLeft"]
    # A right angle is 1. As in Unity, yaw is to the right, pitch down, and roll toward the left shoulder.
    yaw, pitch, roll = (angle / (pi / 2) for angle in angles.head(frame))
    return v2 | {
        "Head/Pitch": pitch,
        "Head/Roll": -roll,
        "Head/Yaw": -yaw,
        "EyeSquint": max(v2["EyeSquintLeft"], v2["EyeSquintRight"]),
        "EyesSquint": max(v2["EyeSquintLeft"], v2["EyeSquintRight"]),
        "EyeWide": max(v2["EyeWideLeft"], v2["EyeWideRight"]),
        "EyeX": (v2["EyeLeftX"] + v2["EyeRightX"]) / 2,
        "EyeY": (v2["EyeLeftY"] + v2["EyeRightY"]) / 2,
        "JawX": shapes["jawRight"] - shapes["jawLeft"],
        "JawZ": shapes["jawForward"],
        "LipFunnel": shapes["mouthFunnel"],
        "LipSuck": (v2["LipSuckUpper"] + v2["LipSuckLower"]) / 2,
        "MouthLowerX": sideways,
        "MouthOpen": (v2["MouthUpperUp"] + v2["MouthLowerDown"]) / 2,
        "MouthUpperX": sideways,
        "MouthX": sideways,
    }


def threshold(name: str) -> float:
    """VRCFaceTracking makes a plain bool true while its value is below this."""
    is_shape = (name in _PLAIN and not name.startswith("EyeClosed")) or name in _SIMPLE_SHAPES
    return 0.0 if is_shape else 0.5


PARAMETERS = tuple(parameters(Frame.rest(0)))
