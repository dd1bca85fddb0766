"""The speaker-independent style model, for voices without a profile. assets/recipes/styles.py fits it."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..phonetics.phones import PHONES
from ..util.arrays import Floats
from ..util.dependencies.shipped import shipped
from ..util.timing import FPS
from .cues import COSINES, SOUND_CLASSES
from .expressions import EXPRESSIONS

# The styles that can be heard without a profile.
STYLES = EXPRESSIONS[:3]
PATH = shipped("styles/general.npz")

# In seconds of speech: how far the sliding window reaches, and how much of it gives half of the intensity.
_WINDOW, _UNSURE = 1.5, 0.4
# In a pause a style is held, and then fades.
_HELD, _FADING = 2.0, 0.7
# Seconds of calm speech in which a voice becomes half familiar, and the most that are remembered.
_HALF_FAMILIAR, _REMEMBERED = 12.0, 60.0
# The share of speech that counts as calm, however strong its style.
_LEAST_LEARNING = 0.1
# A style loses this share of the strongest one's lead over it.
_RIVALRY = 0.5
_QUIETEST_DB = -85.0
# The face shows nothing below this intensity.
_THRESHOLD = 0.2
# The ridge penalties, which pull intensities toward 0: for a new voice, and for one that has been heard a while.
STRANGER_RIDGE, FAMILIAR_RIDGE = 3.2, 2.2
# Without a profile, an intensity within so many standard errors of 0 may be a calm voice's own timbre.
_CALM_ERRORS = 1.8
# An intensity of at least this much is never shrunk.
_ALWAYS_CLEAR = 0.5
# An intensity that a calm voice could give keeps this share, so that weak takes can still be ranked. One that is higher
# by the width is left as it is.
_DOUBTFUL_SHARE, _DOUBT_WIDTH = 0.1, 0.1
# Without a profile, no smile shows above this arousal, which is a weighted sum of STYLES. Its peak fades slowly.
_SMILE_LIMIT, _AROUSAL, _AROUSAL_SECONDS = 0.35, (0.4, 0.0, 1.0), 6.0
_ESTIMATES_A_SECOND = 20


class General(NamedTuple):
    """`directions` (STYLES, CUES) are what each style adds to the cues, and `within` is the covariance of one voice.

    `stranger` and `familiar` are the regression weights for a new voice, and for one whose neutral has been learned.
    """

    neutral: Floats
    directions: Floats
    within: Floats
    stranger: Floats
    familiar: Floats


@cache
def general() -> General:
    with np.load(PATH) as arrays:
        return General(**arrays)


def _standard_errors() -> Floats:
    """Standard errors for a new voice. A ridge estimate with gain G has the covariance G (I - G) / ridge."""
    gain = general().stranger @ general().directions.T
    return np.asarray(np.sqrt(np.diag(gain - gain @ gain) / STRANGER_RIDGE), np.float32)


def tables() -> dict[str, ArrayLike]:
    return {
        "style_classes": [[phone.manner in manners for phone in PHONES] for manners in SOUND_CLASSES],
        "style_cosines": COSINES,
        "style_neutral": general().neutral,
        "style_weights": [general().stranger, general().familiar],
        "style_quietest": _QUIETEST_DB,
        "style_keep": np.exp(-1 / (_WINDOW * FPS)),
        "style_held_frames": round(_HELD * FPS),
        "style_fading": np.exp(-1 / (_FADING * FPS)),
        "style_unsure_frames": _UNSURE * FPS,
        "style_stranger_frames": _HALF_FAMILIAR * FPS,
        "style_remembered_frames": _REMEMBERED * FPS,
        "style_least_learning": _LEAST_LEARNING,
        "style_rivalry": _RIVALRY,
        "style_threshold": _THRESHOLD,
        "style_calm_limits": np.minimum(_CALM_ERRORS * _standard_errors(), _ALWAYS_CLEAR - _DOUBT_WIDTH),
        "style_doubtful_share": _DOUBTFUL_SHARE,
        "style_doubt_width": _DOUBT_WIDTH,
        "style_arousal": _AROUSAL,
        "style_smile_limit": _SMILE_LIMIT,
        "style_arousal_keep": np.exp(-1 / (_AROUSAL_SECONDS * _ESTIMATES_A_SECOND)),
    }
