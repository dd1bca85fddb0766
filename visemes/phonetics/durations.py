"""How long phones usually last."""

import numpy as np

from .phones import PHONES, Manner

_BY_MANNER = {Manner.STOP: 8, Manner.AFFRICATE: 10, Manner.FRICATIVE: 9, Manner.NASAL: 6, Manner.VOWEL: 10}
_APPROXIMANT = 6
_EXCEPTIONS = {"ɾ": 3, "ð": 4, "ə": 5, "v": 5, "h": 6, "d": 6, "ɪ": 7, "ʊ": 7, "s": 11, "ʃ": 11, "æ": 12, "ɑ": 12}
_EXCEPTIONS |= dict.fromkeys(("eɪ", "oʊ", "ɔ"), 12) | dict.fromkeys(("aɪ", "aʊ", "ɔɪ"), 15)

# Frames, in read speech.
TYPICAL_FRAMES = np.array(
    [_EXCEPTIONS.get(phone.symbol, _BY_MANNER.get(phone.manner, _APPROXIMANT)) for phone in PHONES], float
)
