"""Each phone's target for each articulator, with its dominance and the rates at which that falls off.

The values here come from phonetics. They are the prior for those that ship, which are fitted to filmed speakers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..util.timing import FPS
from .fitted import Constants
from .phones import PHONE_INDEX, PHONES, Manner, Phone, Viseme
from .syllables import Role


class Articulators(NamedTuple):
    """Each from 0 to 1. Lip closure and lip to teeth are constraints: see closures.py."""

    jaw: float = 0.0
    teeth: float = 0.0  # lips drawn back from the teeth
    pucker: float = 0.0
    funnel: float = 0.0
    spread: float = 0.0
    tongue: float = 0.0  # tip between the teeth
    smile: float = 0.0


_A = Articulators

_VOWELS = {
    "a ɑ": _A(jaw=1.0, teeth=0.3),
    "æ": _A(jaw=1.0, teeth=0.45, spread=0.35),
    "ʌ": _A(jaw=0.78, teeth=0.3),
    "ɛ ɛ̃": _A(jaw=0.85, teeth=0.55, spread=0.45),
    "e": _A(jaw=0.7, teeth=0.55, spread=0.5),
    "ə": _A(jaw=0.5, teeth=0.3),
    "ɪ": _A(jaw=0.4, teeth=0.55, spread=0.45),
    "i": _A(jaw=0.26, teeth=0.85, spread=1.0),
    "ɔ": _A(jaw=0.62, teeth=0.1, pucker=0.4, funnel=0.55),
    "o": _A(jaw=0.36, pucker=0.7, funnel=0.8),
    "ʊ": _A(jaw=0.13, pucker=0.7, funnel=0.5),
    "u": _A(jaw=0.1, pucker=1.0, funnel=0.55),
    "ɚ": _A(jaw=0.15, teeth=0.15, pucker=0.4, funnel=0.35),
    "y": _A(jaw=0.07, teeth=0.1, pucker=1.0, funnel=0.65),
    "ø": _A(jaw=0.26, teeth=0.1, pucker=0.75, funnel=0.8),
    "œ": _A(jaw=0.5, teeth=0.15, pucker=0.45, funnel=0.65),
    "ɑ̃": _A(jaw=0.7, teeth=0.1, pucker=0.25, funnel=0.4),
    "ɔ̃": _A(jaw=0.26, pucker=0.85, funnel=0.75),
    "laugh": _A(jaw=0.6, teeth=0.9, spread=0.2, smile=1.0),
}
_DIPHTHONGS = {"aɪ": "a ɪ", "aʊ": "a ʊ", "eɪ": "ɛ i", "oʊ": "o u", "ɔɪ": "ɔ ɪ"}

# Target, then the dominance over the articulators up to the tongue.
# A consonant made with the tongue leaves the lips to the vowels around it.
_LIPS_FREE = (0.07, 0.07, 0.07)
_CONSONANTS = {
    "sil breath": (_A(), (1.8, 1.8, 0.2, 1.0, 0.4, 1.0)),
    "p b m": (_A(jaw=0.12), (0.8, 0.5, 0.07, 0.2, 0.2, 1.0)),
    "f v": (_A(jaw=0.12, teeth=0.4), (1.2, 0.5, 0.3, 0.5, 0.2, 1.0)),
    "θ ð": (_A(jaw=0.45, teeth=0.4, tongue=1.0), (1.5, 0.8, 0.2, 0.2, 0.15, 1.5)),
    "t d c ɾ": (_A(jaw=0.27, teeth=0.45), (0.65, 0.22, *_LIPS_FREE, 0.6)),
    "n ɲ": (_A(jaw=0.32, teeth=0.3), (0.5, 0.2, *_LIPS_FREE, 0.6)),
    "l ʎ": (_A(jaw=0.38, teeth=0.3), (0.45, 0.2, *_LIPS_FREE, 0.6)),
    "k ɡ ŋ x ʁ": (_A(jaw=0.33, teeth=0.35), (0.35, 0.15, *_LIPS_FREE, 0.6)),
    "s s̺ z ts ts̺": (_A(jaw=0.1, teeth=0.95, spread=0.35), (1.5, 0.6, 0.12, 0.12, 0.2, 1.0)),
    "ʃ ʒ tʃ dʒ": (_A(jaw=0.1, teeth=0.8, pucker=0.3, funnel=1.0), (2.0, 1.0, 0.7, 1.5, 0.8, 1.0)),
    "ɹ": (_A(jaw=0.09, teeth=0.15, pucker=0.5, funnel=0.3), (1.7, 1.2, 0.6, 0.6, 0.5, 0.6)),
    "r": (_A(jaw=0.3, teeth=0.5), (0.8, 0.3, *_LIPS_FREE, 0.6)),
    "w ɥ": (_A(jaw=0.08, pucker=1.0, funnel=0.4), (2.6, 3.0, 2.5, 1.5, 2.0, 0.6)),
    "j ʝ": (_A(jaw=0.22, teeth=0.65, spread=0.6), (0.7, 0.4, 0.15, 0.15, 0.3, 0.6)),
    "h": (_A(jaw=0.5, teeth=0.3), (0.2, 0.1, 0.04, 0.04, 0.04, 0.5)),
}
_GROUP_OF = {symbol: group for group in (*_VOWELS, *_CONSONANTS) for symbol in group.split()}
# Every sound's dominance over the smile falls off slowly, so that a smile comes and goes slowly. A laugh's dominance is
# the highest, since the recognizer takes much of a laugh for vowels.
_SMILE_DOMINANCE, _LAUGH_DOMINANCE, _SMILE_RATE = 1.0, 11.0, 8.0
# Other sounds pull the smile below 0, so that the faint chance of a laugh in ordinary speech does not show.
_UNSMILING = -0.2

PRIOR: Constants = {
    **{f"target {group}": target for group, target in _VOWELS.items()},
    **{f"target {group}": target for group, (target, _) in _CONSONANTS.items()},
    "dominance vowels": (1.0, 1.0, 1.0, 1.0, 1.0, 0.5),
    # A schwa gives way to its neighbours.
    "dominance ə": (0.6, 0.4, 0.3, 0.3, 0.3, 0.5),
    **{f"dominance {group}": dominance for group, (_, dominance) in _CONSONANTS.items()},
    # Per second, before the peak and after it. Rounding starts early: the g of "glue" differs from that of "glee".
    "rate before vowels": (22, 20, 11, 14, 16, 40),
    "rate after vowels": (24, 22, 18, 20, 20, 40),
    "rate before consonants": (34, 30, 22, 22, 24, 40),
    "rate after consonants": (37, 32, 26, 26, 26, 45),
    "rate before silence": (30, 30, 30, 30, 30, 40),
    "rate after silence": (62, 62, 40, 40, 40, 40),
    # Time constants of the smoothing, in milliseconds. It hides each step's revisions.
    "lag in speech": (20, 20, 20, 20, 20, 20),
    # After a phrase the jaw shuts soon, and the lips keep their last shape for longer.
    "lag in pauses": (30, 40, 60, 60, 300, 20),
}

# How strongly a phone shows in the viseme weights, where it is not 1. Those made out of sight yield to the vowels.
_VISIBILITY = {Viseme.KK: 0.5, Viseme.DD: 0.8, Viseme.NN: 0.7, Viseme.TH: 1.5, Viseme.CH: 1.5}
_SHAPELESS_VISIBILITY = {"h": 0.15, "ə": 0.6}
_VISEME_RATE = 34

# Where in its interval a phone's dominance peaks. An onset (CV) is formed early and moves off toward its vowel
# while it still sounds; a coda (VC) is reached late.
_PEAK_AT = {Role.ONSET: 0.3, Role.NUCLEUS: 0.45, Role.CODA: 0.6, Role.PAUSE: 0.7}
# Frames. A longer phone holds its peak for the rest, and a shorter one than _FULL_LENGTH may be a slip.
_UNHELD_LENGTH, _FULL_LENGTH = 9, 4

# The lag of the smile and the viseme weights, and the frames of reading ahead that make up for the lags.
_OTHER_LAG, _LEAD_FRAMES = 20, 3

# A breath opens the jaw by its probability and its level in dBFS. Each pair runs from a faint breath to a clear one.
_BREATH_PROBABILITIES, _BREATH_LEVELS, _BREATH_JAWS = (0.03, 0.3), (-57.0, -51.0), (0.09, 0.5)
_BREATH_LAG = 40


def _keeps(lags: ArrayLike) -> np.ndarray:
    """The share of the last frame that smoothing keeps."""
    return np.asarray(np.exp(np.divide(-1000 / FPS, lags)))


def _describe(phone: Phone, constants: Constants) -> tuple[np.ndarray, np.ndarray]:
    """The phone's pulls and influences, as visemes/core/model/tables.h describes them."""
    parts = _DIPHTHONGS.get(phone.symbol, phone.symbol).split()
    targets = (Articulators(*constants[f"target {_GROUP_OF[part]}"]) for part in (parts[0], parts[-1]))
    first, last = (target._replace(smile=target.smile or _UNSMILING) for target in targets)
    kind = {Manner.VOWEL: "vowels", Manner.SILENCE: "silence"}.get(phone.manner, "consonants")
    group = "vowels" if kind == "vowels" and phone.symbol != "ə" else _GROUP_OF[phone.symbol]
    dominance = [*constants[f"dominance {group}"], _LAUGH_DOMINANCE if phone.symbol == "laugh" else _SMILE_DOMINANCE]
    rates = ([*constants[f"rate {side} {kind}"], _SMILE_RATE, _VISEME_RATE] for side in ("before", "after"))

    visibility = _SHAPELESS_VISIBILITY.get(phone.symbol, _VISIBILITY.get(phone.viseme, 1.0))
    own, ending = (
        np.array([v is shown.viseme for v in Viseme], float) for shown in (phone, PHONES[PHONE_INDEX[parts[-1]]])
    )
    pull = np.hstack([np.multiply([first, last], dominance), np.multiply([own, (own + ending) / 2], visibility)])
    return pull, np.array([[*dominance, visibility], *(np.divide(rate, FPS) for rate in rates)])


def tables(constants: Constants) -> dict[str, ArrayLike]:
    constants = {**PRIOR, **constants}
    pulls, influences = zip(*(_describe(phone, constants) for phone in PHONES), strict=True)
    lags = [[*constants[f"lag in {when}"], *[_OTHER_LAG] * (1 + len(Viseme))] for when in ("speech", "pauses")]
    return {
        "articulation_pulls": pulls,
        "articulation_influences": influences,
        "articulation_peaks": [_PEAK_AT[role] for role in sorted(Role)],
        "articulation_unheld_length": _UNHELD_LENGTH,
        "articulation_full_length": _FULL_LENGTH,
        "articulation_keeps": _keeps(lags),
        "articulation_lead": _LEAD_FRAMES,
        "breath_probabilities": _BREATH_PROBABILITIES,
        "breath_levels": _BREATH_LEVELS,
        "breath_jaws": _BREATH_JAWS,
        "breath_keep": _keeps(_BREATH_LAG),
    }
