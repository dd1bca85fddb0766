"""What each phone asks of each articulator: a target, how much it insists, and how far its influence reaches."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..util.timing import FPS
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


_A = Articulators

_VOWELS = {
    "a ɑ": _A(jaw=1.0, teeth=0.3),
    "æ": _A(jaw=1.0, teeth=0.45, spread=0.35),
    "ʌ": _A(jaw=0.78, teeth=0.3),
    "ɛ": _A(jaw=0.85, teeth=0.55, spread=0.45),
    "e": _A(jaw=0.7, teeth=0.55, spread=0.5),
    "ə": _A(jaw=0.5, teeth=0.3),
    "ɪ": _A(jaw=0.4, teeth=0.55, spread=0.45),
    "i": _A(jaw=0.26, teeth=0.85, spread=1.0),
    "ɔ": _A(jaw=0.42, pucker=0.55, funnel=0.7),
    "o": _A(jaw=0.36, pucker=0.7, funnel=0.8),
    "ʊ": _A(jaw=0.13, pucker=0.7, funnel=0.5),
    "u": _A(jaw=0.07, pucker=1.0, funnel=0.55),
    "ɚ": _A(jaw=0.15, teeth=0.15, pucker=0.4, funnel=0.35),
}
_VOWEL_TARGETS = {symbol: target for symbols, target in _VOWELS.items() for symbol in symbols.split()}
_DIPHTHONGS = {"aɪ": "a ɪ", "aʊ": "a ʊ", "eɪ": "ɛ i", "oʊ": "ɔ u", "ɔɪ": "ɔ ɪ"}
_VOWEL_DOMINANCE = _A(1.0, 1.0, 1.0, 1.0, 1.0, 0.5)
# A schwa gives way to its neighbours.
_SCHWA_DOMINANCE = _A(0.6, 0.4, 0.3, 0.3, 0.3, 0.5)

# Target, then dominance. A consonant made with the tongue leaves the lips to the vowels around it.
_LIPS_FREE = 0.07
_CONSONANTS = {
    "sil": (_A(), _A(1.8, 1.8, 0.2, 1.0, 0.4, 1.0)),
    "p b m": (_A(jaw=0.12), _A(0.8, 0.5, _LIPS_FREE, 0.2, 0.2, 1.0)),
    "f v": (_A(jaw=0.12, teeth=0.4), _A(1.2, 0.5, 0.3, 0.5, 0.2, 1.0)),
    "θ ð": (_A(jaw=0.45, teeth=0.4, tongue=1.0), _A(1.5, 0.8, 0.2, 0.2, 0.15, 1.5)),
    "t d c ɾ": (_A(jaw=0.27, teeth=0.45), _A(0.65, 0.22, _LIPS_FREE, _LIPS_FREE, _LIPS_FREE, 0.6)),
    "n ɲ": (_A(jaw=0.32, teeth=0.3), _A(0.5, 0.2, _LIPS_FREE, _LIPS_FREE, _LIPS_FREE, 0.6)),
    "l ʎ": (_A(jaw=0.38, teeth=0.3), _A(0.45, 0.2, _LIPS_FREE, _LIPS_FREE, _LIPS_FREE, 0.6)),
    "k ɡ ŋ x": (_A(jaw=0.33, teeth=0.35), _A(0.35, 0.15, _LIPS_FREE, _LIPS_FREE, _LIPS_FREE, 0.6)),
    "s s̺ z ts ts̺": (_A(jaw=0.1, teeth=0.95, spread=0.35), _A(1.5, 0.6, 0.12, 0.12, 0.2, 1.0)),
    "ʃ ʒ tʃ dʒ": (_A(jaw=0.1, teeth=0.8, pucker=0.3, funnel=1.0), _A(2.0, 1.0, 0.7, 1.5, 0.8, 1.0)),
    "ɹ": (_A(jaw=0.09, teeth=0.15, pucker=0.5, funnel=0.3), _A(1.7, 1.2, 0.6, 0.6, 0.5, 0.6)),
    "r": (_A(jaw=0.3, teeth=0.5), _A(0.8, 0.3, _LIPS_FREE, _LIPS_FREE, _LIPS_FREE, 0.6)),
    "w": (_A(jaw=0.05, pucker=1.0, funnel=0.3), _A(2.6, 3.0, 2.5, 1.5, 2.0, 0.6)),
    "j ʝ": (_A(jaw=0.22, teeth=0.65, spread=0.6), _A(0.7, 0.4, 0.15, 0.15, 0.3, 0.6)),
    "h": (_A(jaw=0.5, teeth=0.3), _A(0.2, 0.1, 0.04, 0.04, 0.04, 0.5)),
}
_CONSONANT_ROWS = {symbol: row for symbols, row in _CONSONANTS.items() for symbol in symbols.split()}

# How strongly a phone shows in the viseme weights, where it is not 1. Those made out of sight yield to the vowels.
_VISIBILITY = {Viseme.KK: 0.5, Viseme.DD: 0.8, Viseme.NN: 0.7, Viseme.TH: 1.5, Viseme.CH: 1.5}
_SHAPELESS_VISIBILITY = {"h": 0.15, "ə": 0.6}

# Per second, before the peak and after it. Rounding starts early: the g of "glue" differs from that of "glee".
_VOWEL_RATES = _A(22, 20, 11, 14, 16, 40), _A(24, 22, 18, 20, 20, 40)
_CONSONANT_RATES = _A(34, 30, 22, 22, 24, 40), _A(37, 32, 26, 26, 26, 45)
_SILENCE_RATES = _A(30, 30, 30, 30, 30, 40), _A(62, 62, 40, 40, 40, 40)
_VISEME_RATE = 34

# Where in its interval a phone's dominance peaks. An onset (CV) is formed early and moves off toward its vowel
# while it still sounds; a coda (VC) is reached late.
_PEAK_AT = {Role.ONSET: 0.3, Role.NUCLEUS: 0.45, Role.CODA: 0.6, Role.PAUSE: 0.7}
# Frames. A longer phone holds its peak for the rest, and a shorter one than _FULL_LENGTH may be a slip.
_UNHELD_LENGTH, _FULL_LENGTH = 9, 4

# Each step revises what was heard. Smoothing keeps this share of the last frame, which hides the revisions, and reading
# so many frames ahead makes up for its lag.
_KEEP, _LEAD_FRAMES = 0.6, 3


def _describe(phone: Phone) -> tuple[np.ndarray, np.ndarray]:
    """The phone's pulls and influences, as visemes/core/model/tables.h describes them."""
    parts = _DIPHTHONGS.get(phone.symbol, phone.symbol).split()
    if phone.manner is Manner.VOWEL:
        first, last = _VOWEL_TARGETS[parts[0]], _VOWEL_TARGETS[parts[-1]]
        dominance, rates = _SCHWA_DOMINANCE if phone.symbol == "ə" else _VOWEL_DOMINANCE, _VOWEL_RATES
    else:
        first, dominance = _CONSONANT_ROWS[phone.symbol]
        last, rates = first, _SILENCE_RATES if phone.manner is Manner.SILENCE else _CONSONANT_RATES
    visibility = _SHAPELESS_VISIBILITY.get(phone.symbol, _VISIBILITY.get(phone.viseme, 1.0))
    own, ending = (
        np.array([v is shown.viseme for v in Viseme], float) for shown in (phone, PHONES[PHONE_INDEX[parts[-1]]])
    )
    pull = np.hstack([np.multiply([first, last], dominance), np.multiply([own, (own + ending) / 2], visibility)])
    return pull, np.array([[*dominance, visibility], *(np.divide([*rate, _VISEME_RATE], FPS) for rate in rates)])


def tables() -> dict[str, ArrayLike]:
    pulls, influences = zip(*map(_describe, PHONES), strict=True)
    return {
        "articulation_pulls": pulls,
        "articulation_influences": influences,
        "articulation_peaks": [_PEAK_AT[role] for role in sorted(Role)],
        "articulation_unheld_length": _UNHELD_LENGTH,
        "articulation_full_length": _FULL_LENGTH,
        "articulation_keep": _KEEP,
        "articulation_lead": _LEAD_FRAMES,
    }
