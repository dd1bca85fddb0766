"""Styles without a profile, from the accurate recognizer's encoder. assets/recipes/encoded_styles.py fits them.

A score is linear in the encoder's output. Over a sentence of calm speech it has a mean of 0 and a deviation of 1.
"""

from functools import cache

import numpy as np

from ..util.arrays import Floats
from ..util.dependencies.shipped import shipped
from .general import STYLES

PATH = shipped("styles/encoded.npz")

# For each of STYLES, the score above which it is detected.
LIMITS = np.array([2.5, 2.8, 2.6])
# The intensity at each excess of a score over its limit. A score under the limit keeps a small intensity, so that weak
# takes can still be ranked.
_EXCESSES, _INTENSITIES = (-2.5, -0.25, 0, 4, 10), (0, 0.04, 0.5, 1, 1.4)
# A wrong smile is the worst mistake, and both weeping and shouting score as happy. So happy is detected only if the sad
# score is under _MOST_SADNESS, and the angry score is under this share of the happy one.
_MOST_SADNESS, _MOST_ANGER_SHARE = 2.0, 0.6
_HAPPY, _SAD, _ANGRY = map(STYLES.index, ("happy", "sad", "angry"))
# Less speech than this says little.
_SURE_SECONDS = 0.8


@cache
def _weights() -> tuple[Floats, Floats]:
    with np.load(PATH) as arrays:
        return arrays["weights"], arrays["bias"]


def scores(encoded: Floats) -> Floats:
    """(steps, the encoder's outputs) to (steps, STYLES)."""
    weights, bias = _weights()
    return np.asarray(encoded[:, : weights.shape[1]] @ weights.T + bias)


def intensities(totals: np.ndarray, seconds: float, *, smile_margin: float = 0) -> np.ndarray:
    """The intensity of each of STYLES, from the sum of its scores over `seconds`. Only the strongest is detected."""
    means = totals / max(seconds, _SURE_SECONDS)
    excesses = means - LIMITS
    clear_of_rivals = min(_MOST_SADNESS - means[_SAD], _MOST_ANGER_SHARE * means[_HAPPY] - means[_ANGRY])
    excesses[_HAPPY] = min(excesses[_HAPPY], clear_of_rivals) - smile_margin
    beaten = np.arange(len(STYLES)) != excesses.argmax()
    return np.asarray(np.interp(np.where(beaten, excesses.clip(max=_EXCESSES[1]), excesses), _EXCESSES, _INTENSITIES))
