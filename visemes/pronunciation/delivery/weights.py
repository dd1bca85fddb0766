"""The fitted weights for stress, fluency and prosody. All recognizers share them."""

from functools import cache

from ...util.dependencies.shipped import shipped
from ..scoring.calibration import Weights, load_part

VERSION = 1
PATH = shipped("pronunciation") / "delivery.npz"


@cache
def weights(part: str) -> Weights:
    """`part` is "stress", "fluency" or "prosody"."""
    return load_part(PATH, VERSION, part)
