"""Closures are constraints, not averages: at any pace p, b and m shut the lips, and f, v and th reach the teeth."""

from numpy.typing import ArrayLike

from .phones import PHONES, Viseme

_CLOSURES = (Viseme.PP, Viseme.FF, Viseme.TH)
# A missed closure shows more than a spare one, so a closure is whole well before it is the likeliest sound.
_DOUBTFUL = (0.05, 0.05, 0.17)
_SURE = (0.48, 0.6, 0.75)
# How far the lips are closed for a closure that sounds from 50 ms in the past to 70 ms in the future. Lips meet before
# the sound, and part quickly.
_EASING = (0.0, 0.0, 0.0, 0.0, 0.1, 0.58, 0.95, 1.0, 1.0, 0.8, 0.5, 0.28, 0.1)
# The evidence for a closure is its probability, times up to 1 plus this where no phone is likely.
_BENEFIT_OF_DOUBT = 1.5
# The share of their anticipation that lips give up just after a closure.
_RELEASE = 1.0
# The share of the last frame that smoothing keeps. A smoothed closure never quite reaches 1, so it is multiplied by the
# overdrive.
_KEEP, _OVERDRIVE = 0.55, 1.25


def tables() -> dict[str, ArrayLike]:
    return {
        "closure_members": [[phone.viseme is viseme for phone in PHONES] for viseme in _CLOSURES],
        "closure_doubtful": _DOUBTFUL,
        "closure_sure": _SURE,
        "closure_easing": _EASING,
        "closure_benefit_of_doubt": _BENEFIT_OF_DOUBT,
        "closure_release": _RELEASE,
        "closure_keep": _KEEP,
        "closure_overdrive": _OVERDRIVE,
    }
