"""How one phone and one viseme are chosen for each frame. The mouth does not use them: it keeps the probabilities."""

import numpy as np
from numpy.typing import ArrayLike

from .fitted import Constants
from .phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, WRITTEN_AS, Manner, Viseme

# These take the shape of the sounds around them, so they may carry any vowel's viseme.
_SHAPELESS = ("ə", "h")
_VOWEL_VISEMES = (Viseme.AA, Viseme.E, Viseme.I, Viseme.O, Viseme.U)
_SHAPELESS_VOTE = 0.15
# A weight for each viseme's English phones. Once fitted, it makes up for how often that viseme is missed.
PRIOR: Constants = {"votes": [0.3 if viseme is Viseme.SIL else 1.0 for viseme in Viseme]}
# The weights of a frame and its neighbours in the vote, from three frames before it to three after.
_NEIGHBOURS = np.array([0, 0, 3, 5, 3, 2, 1]) / 14
# How many times more likely another label must be before the label changes. This prevents labels of a single frame.
_VISEME_HYSTERESIS, _PHONE_HYSTERESIS = 1.5, 5.0
# After so many voiced frames in a row a sound is a held note, and silence keeps only this share of its odds.
_HELD_NOTE_FRAMES, _HELD_NOTE_SILENCE = 20, 0.1

LABELS = tuple(
    (phone.symbol, viseme)
    for viseme in Viseme
    for phone in PHONES
    if (viseme in _VOWEL_VISEMES if phone.symbol in _SHAPELESS else viseme is phone.viseme)
)


def tables(constants: Constants) -> dict[str, ArrayLike]:
    carriers = np.array([[(phone.symbol, viseme) in LABELS for phone in PHONES] for viseme in Viseme])
    votes = np.array([_SHAPELESS_VOTE if phone.symbol in _SHAPELESS else 1.0 for phone in PHONES])
    english = [phone.symbol in LANGUAGE_PHONES["en"] for phone in PHONES]
    votes = votes * np.where(english, np.array({**PRIOR, **constants}["votes"])[:, None], 1)
    kinds = np.array([(p.manner is not Manner.SILENCE, p.manner is Manner.VOWEL, p.symbol == "breath") for p in PHONES])
    return {
        "decision_neighbours": _NEIGHBOURS,
        "decision_votes": votes * carriers,
        "decision_carriers": carriers,
        # The phone that a frame is named after, where each sound was chosen.
        "decision_labels": [PHONE_INDEX[WRITTEN_AS.get(phone.symbol, phone.symbol)] for phone in PHONES],
        "decision_kinds": kinds.T,
        "decision_viseme_hysteresis": _VISEME_HYSTERESIS,
        "held_note_frames": _HELD_NOTE_FRAMES,
        "held_note_silence": _HELD_NOTE_SILENCE,
        "decision_phone_hysteresis": _PHONE_HYSTERESIS,
    }
