"""Names one phone and one viseme for each frame. The mouth does not use these: it keeps the probabilities."""

import numpy as np

from ..kernel import lib, new_struct, pointer
from ..phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, Manner, Viseme
from ..util.arrays import Floats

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
_VISEME_LOYALTY, _PHONE_LOYALTY = 1.5, 5.0

LABELS = tuple(
    (phone.symbol, viseme)
    for viseme in Viseme
    for phone in PHONES
    if (viseme in _VOWEL_VISEMES if phone.symbol in _SHAPELESS else viseme is phone.viseme)
)


def _tables() -> dict[str, np.ndarray]:
    label_of = np.full((len(Viseme), len(PHONES)), -1)
    for label, (symbol, viseme) in enumerate(LABELS):
        label_of[list(Viseme).index(viseme), PHONE_INDEX[symbol]] = label
    votes = np.array([_SHAPELESS_VOTE if phone.symbol in _SHAPELESS else 1.0 for phone in PHONES])
    english = [phone.symbol in LANGUAGE_PHONES["en"] for phone in PHONES]
    votes = votes * np.where(english, [[_ENGLISH_VOTES.get(viseme, 1)] for viseme in Viseme], 1)
    kinds = np.array([(phone.manner is not Manner.SILENCE, phone.manner is Manner.VOWEL) for phone in PHONES])
    return {"votes": votes * (label_of >= 0), "label_of": label_of, "kinds": kinds.T}


_TABLES = _tables()


class Decider:
    """Chooses the viseme first: phones that look alike should not split its vote."""

    def __init__(self) -> None:
        self._struct = new_struct(
            "Decider", **_TABLES, neighbours=_NEIGHBOURS, viseme_loyalty=_VISEME_LOYALTY, phone_loyalty=_PHONE_LOYALTY
        )

    def push(self, posteriors: Floats, first: int, frames: int) -> tuple[list[int], Floats, Floats]:
        """For some frames of (rows, PHONES): indices into LABELS, and the probabilities of speech and of a vowel."""
        if not lib.DECISION_REACH <= first <= len(posteriors) - frames - lib.DECISION_REACH:
            raise ValueError(f"{frames} frames from {first} have no neighbours in {len(posteriors)} rows")
        labels, kinds = np.empty(frames, np.int32), np.empty((2, frames), np.float32)
        lib.decide(self._struct, pointer(posteriors), first, frames, pointer(labels), pointer(kinds))
        return labels.tolist(), kinds[0], kinds[1]
