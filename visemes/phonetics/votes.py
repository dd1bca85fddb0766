"""How one phone and one viseme are chosen for each frame. The mouth does not use them: it keeps the probabilities."""

import numpy as np
from numpy.typing import ArrayLike

from .phones import LANGUAGE_PHONES, PHONES, Manner, Viseme

# These take the shape of the sounds around them, so they may carry any vowel's viseme.
_SHAPELESS = ("ə", "h")
_VOWEL_VISEMES = (Viseme.AA, Viseme.E, Viseme.I, Viseme.O, Viseme.U)
_SHAPELESS_VOTE = 0.15
# Fitted to phoneticians' labels of English: they make up for how rare each viseme is, and how often it is missed.
_ENGLISH_VOTES = {
    "sil": 0.3,
    "PP": 1.25,
    "FF": 1.5,
    "kk": 1.6,
    "CH": 2.1,
    "SS": 0.85,
    "nn": 1.5,
    "aa": 1.1,
    "E": 0.55,
    "I": 0.8,
    "O": 1.25,
    "U": 1.2,
}
# The frames around a frame have a say too.
_NEIGHBOURS = np.array([0, 0, 3, 5, 3, 2, 1]) / 14
# How much more likely a rival must be before the label changes. It stops labels of a single frame.
_VISEME_HYSTERESIS, _PHONE_HYSTERESIS = 1.5, 5.0

LABELS = tuple(
    (phone.symbol, viseme)
    for viseme in Viseme
    for phone in PHONES
    if (viseme in _VOWEL_VISEMES if phone.symbol in _SHAPELESS else viseme is phone.viseme)
)


def tables() -> dict[str, ArrayLike]:
    carriers = np.array([[(phone.symbol, viseme) in LABELS for phone in PHONES] for viseme in Viseme])
    votes = np.array([_SHAPELESS_VOTE if phone.symbol in _SHAPELESS else 1.0 for phone in PHONES])
    english = [phone.symbol in LANGUAGE_PHONES["en"] for phone in PHONES]
    votes = votes * np.where(english, [[_ENGLISH_VOTES.get(viseme, 1)] for viseme in Viseme], 1)
    kinds = np.array([(phone.manner is not Manner.SILENCE, phone.manner is Manner.VOWEL) for phone in PHONES])
    return {
        "decision_neighbours": _NEIGHBOURS,
        "decision_votes": votes * carriers,
        "decision_carriers": carriers,
        # The phone that a frame is named after, where each sound was chosen.
        "decision_labels": np.arange(len(PHONES)),
        "decision_kinds": kinds.T,
        "decision_viseme_hysteresis": _VISEME_HYSTERESIS,
        "decision_phone_hysteresis": _PHONE_HYSTERESIS,
    }
