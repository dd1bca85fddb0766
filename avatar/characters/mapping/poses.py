"""How to show a viseme on a character that has no morph for it."""

from visemes import ARKIT_SHAPES

from ...body.bones import EYE_REACH_DEGREES

# A name without its side stands for both sides.
_MIXES: dict[str, dict[str, float]] = {
    "sil": {},
    "PP": {"jawOpen": 0.1, "mouthClose": 0.1, "mouthRollLower": 0.4, "mouthRollUpper": 0.5, "mouthPress": 0.2},
    "FF": {"jawOpen": 0.08, "mouthRollLower": 0.85, "mouthUpperUp": 0.45, "mouthShrugUpper": 0.25},
    "TH": {"jawOpen": 0.22, "tongueOut": 0.35, "mouthUpperUp": 0.3, "mouthLowerDown": 0.2},
    "DD": {"jawOpen": 0.12, "mouthUpperUp": 0.25, "mouthLowerDown": 0.35, "mouthStretch": 0.15},
    "kk": {"jawOpen": 0.22, "mouthUpperUp": 0.15, "mouthLowerDown": 0.3, "mouthStretch": 0.2},
    "CH": {"jawOpen": 0.04, "mouthFunnel": 0.6, "mouthPucker": 0.2, "mouthUpperUp": 0.35, "mouthLowerDown": 0.2},
    "SS": {"jawOpen": 0.04, "mouthUpperUp": 0.45, "mouthLowerDown": 0.8, "mouthStretch": 0.25, "mouthSmile": 0.05},
    "nn": {"jawOpen": 0.17, "mouthUpperUp": 0.15, "mouthLowerDown": 0.2},
    "RR": {"jawOpen": 0.1, "mouthFunnel": 0.35, "mouthPucker": 0.4, "mouthUpperUp": 0.1},
    "aa": {"jawOpen": 0.48, "mouthUpperUp": 0.25, "mouthLowerDown": 0.25},
    "E": {"jawOpen": 0.27, "mouthUpperUp": 0.3, "mouthLowerDown": 0.45, "mouthStretch": 0.3, "mouthSmile": 0.05},
    "I": {"jawOpen": 0.16, "mouthUpperUp": 0.4, "mouthLowerDown": 0.7, "mouthStretch": 0.5, "mouthDimple": 0.35},
    "O": {"jawOpen": 0.33, "mouthFunnel": 0.5, "mouthPucker": 0.6},
    "U": {"jawOpen": 0.12, "mouthFunnel": 0.45, "mouthPucker": 0.88},
}

ARKIT_POSES = {
    viseme: {
        shape: weight
        for name, weight in mix.items()
        for shape in ARKIT_SHAPES
        if shape in (name, name + "Left", name + "Right")
    }
    for viseme, mix in _MIXES.items()
}

VISEMES = tuple(ARKIT_POSES)
VOWELS = ("aa", "E", "I", "O", "U")
# A frown comes only from emotion.
SPEECH_SHAPES = tuple(
    shape for shape in ARKIT_SHAPES if shape.startswith(("jaw", "mouth", "tongue")) and "Frown" not in shape
)
SIDEWAYS_DEGREES, VERTICAL_DEGREES = EYE_REACH_DEGREES

# Blends of other visemes, the best first. Consonants part the lips a little, and silence, p, b and m leave them shut.
STAND_INS: dict[str, tuple[dict[str, float], ...]] = {
    "aa": ({"E": 0.6, "O": 0.6}, {"E": 1}, {"O": 1}, {"I": 1}, {"U": 1}),
    "E": ({"aa": 0.35, "I": 0.55}, {"aa": 0.6}),
    "I": ({"E": 0.7}, {"aa": 0.35}),
    "O": ({"aa": 0.35, "U": 0.7}, {"aa": 0.6}),
    "U": ({"O": 0.6}, {"aa": 0.25}),
    "PP": ({"sil": 1},),
    "FF": ({"I": 0.2}, {"E": 0.1}, {"aa": 0.05}),
    "TH": ({"DD": 1}, {"aa": 0.15, "I": 0.3}, {"aa": 0.25}),
    "DD": ({"nn": 1}, {"aa": 0.1, "I": 0.4}, {"aa": 0.2}),
    "kk": ({"E": 0.3, "aa": 0.15}, {"aa": 0.35}),
    "CH": ({"U": 0.45, "I": 0.4}, {"O": 0.35}, {"aa": 0.15}),
    "SS": ({"I": 0.55}, {"E": 0.35}, {"aa": 0.12}),
    "nn": ({"DD": 0.8}, {"aa": 0.15, "I": 0.25}, {"aa": 0.25}),
    "RR": ({"U": 0.45, "E": 0.15}, {"O": 0.4}, {"aa": 0.2}),
}
