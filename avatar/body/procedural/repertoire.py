"""A presenter's gestures, for the left hand. The families are Kendon's (Gesture: Visible Action as Utterance, 2004)."""

from collections.abc import Mapping
from typing import NamedTuple

from ..kinematics.arms import HandPlacement, HandPose
from .posing import OPEN_HAND, RELAXED_HAND, hand

_TUCKED = hand((29, 33, 36, 38), spread=-3, thumb=((0.78, -0.44, 0.44), (0.88, -0.44, 0.16), (0.88, -0.47, 0.0)))
_COVERING = hand((19, 22, 24, 26), spread=-3, thumb=((0.76, -0.36, 0.54), (0.88, -0.34, 0.34), (0.9, -0.38, 0.2)))
_LOOSE = hand((26, 35, 41, 46), spread=-1, thumb=((0.74, -0.44, 0.5), (0.88, -0.42, 0.22), (0.9, -0.44, 0.0)))
_FLAT = hand((5, 7, 9, 11), spread=-1, thumb=((0.78, -0.28, 0.56), (0.9, -0.16, 0.4), (0.92, -0.06, 0.38)))
_SPREAD = hand((3, 7, 11, 14), spread=5, thumb=((0.66, -0.22, 0.72), (0.72, -0.12, 0.68), (0.7, 0.0, 0.7)))
_CUPPED = hand((12, 15, 18, 21), spread=3, thumb=((0.64, -0.44, 0.62), (0.74, -0.46, 0.48), (0.8, -0.54, 0.26)))
_RING = hand((47, 32, 25, 18), spread=3, thumb=((0.62, -0.62, 0.48), (0.76, -0.64, 0.1), (0.72, -0.66, -0.2)))
_INDEX = hand((4, 52, 64, 70), spread=1, thumb=((0.68, -0.58, 0.44), (0.76, -0.64, 0.02), (0.62, -0.66, -0.42)))
_FIST = hand((60, 68, 72, 74), spread=-1, thumb=((0.74, -0.42, 0.52), (0.86, -0.5, 0.1), (0.8, -0.58, -0.1)))


class GestureForm(NamedTuple):
    """A stroke goes from `ready` to `apex`. `both` is the chance of two hands, and `moods` are factors for the odds."""

    ready: HandPose
    apex: HandPose
    odds: float
    both: float
    moods: Mapping[str, float]


# At rest, the right hand lies over the left one's fingers, before the waist.
REST = (
    HandPose(HandPlacement(-0.3, -0.54, 0.36, elbow=12, inward=42, raised=-6, palm=20), _TUCKED),
    HandPose(HandPlacement(-0.3, -0.57, 0.3, elbow=12, inward=52, raised=-10, palm=24), _COVERING),
)
# The pose of one hand while the other gestures alone.
WAITING = HandPose(HandPlacement(-0.04, -0.56, 0.38, elbow=12, inward=34, raised=-6, palm=12), _LOOSE)
# Where the hands rest and wait on a character whose build is not known.
APART = HandPose(HandPlacement(0.06, -0.62, 0.5, elbow=16, inward=10, raised=-10, palm=14), _LOOSE)

FORMS = {
    "offer": GestureForm(
        HandPose(HandPlacement(-0.04, -0.21, 0.5, elbow=14, inward=20, raised=42, palm=22), RELAXED_HAND),
        HandPose(HandPlacement(0.1, -0.3, 0.58, elbow=10, inward=-20, raised=22, palm=58), OPEN_HAND),
        odds=4,
        both=0.35,
        moods={"happy": 1.5, "sad": 2, "angry": 0.4},
    ),
    "open": GestureForm(
        HandPose(HandPlacement(0.01, -0.24, 0.52, elbow=14, inward=16, raised=36, palm=18), RELAXED_HAND),
        HandPose(HandPlacement(0.18, -0.31, 0.53, elbow=9, inward=-30, raised=28, palm=44), _SPREAD),
        odds=2,
        both=0.85,
        moods={"happy": 2, "surprised": 3, "sad": 0.3, "fear": 0.5},
    ),
    "chop": GestureForm(
        HandPose(HandPlacement(0.01, -0.12, 0.52, elbow=16, inward=14, raised=52, palm=4), OPEN_HAND),
        HandPose(HandPlacement(-0.04, -0.3, 0.6, elbow=15, inward=22, raised=22, palm=14), _FLAT),
        odds=3,
        both=0.4,
        moods={"angry": 3, "sad": 0.5},
    ),
    "frame": GestureForm(
        HandPose(HandPlacement(0.06, -0.17, 0.52, elbow=18, inward=12, raised=42, palm=4), _SPREAD),
        HandPose(HandPlacement(-0.02, -0.29, 0.6, elbow=18, inward=14, raised=24, palm=10), _CUPPED),
        odds=2,
        both=1,
        moods={"fear": 2},
    ),
    "ring": GestureForm(
        HandPose(HandPlacement(0.0, -0.1, 0.48, elbow=17, inward=14, raised=60, palm=-10), _RING),
        HandPose(HandPlacement(0.0, -0.23, 0.6, elbow=17, inward=12, raised=38, palm=-14), _RING),
        odds=1.5,
        both=0,
        moods={"sad": 0.3, "surprised": 0.3},
    ),
    "index": GestureForm(
        HandPose(HandPlacement(0.08, -0.09, 0.48, elbow=15, inward=6, raised=68, palm=-8), _INDEX),
        HandPose(HandPlacement(0.08, -0.2, 0.6, elbow=15, inward=6, raised=48, palm=-14), _INDEX),
        odds=0.8,
        both=0,
        moods={"angry": 3, "sad": 0.05, "fear": 0.2},
    ),
    "press": GestureForm(
        HandPose(HandPlacement(0.06, -0.15, 0.52, elbow=19, inward=14, raised=44, palm=-48), RELAXED_HAND),
        HandPose(HandPlacement(0.08, -0.29, 0.6, elbow=19, inward=8, raised=36, palm=-54), _SPREAD),
        odds=1.3,
        both=0.55,
        moods={"fear": 3, "disgust": 4, "happy": 0.4, "sad": 1.5},
    ),
    "fist": GestureForm(
        HandPose(HandPlacement(-0.01, -0.12, 0.5, elbow=17, inward=18, raised=50, palm=4), _LOOSE),
        HandPose(HandPlacement(-0.02, -0.27, 0.6, elbow=17, inward=16, raised=26, palm=6), _FIST),
        odds=0.4,
        both=0.15,
        moods={"angry": 8, "sad": 0.1},
    ),
}
