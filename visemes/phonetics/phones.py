"""One IPA inventory for every language, and the viseme of each phone."""

from dataclasses import dataclass
from enum import Enum, StrEnum

import numpy as np

from .languages import LANGUAGES


class Viseme(StrEnum):
    """The 15 Oculus mouth shapes, in their published order. Each equals its name as a string."""

    SIL = "sil"
    PP = "PP"
    FF = "FF"
    TH = "TH"
    DD = "DD"
    KK = "kk"
    CH = "CH"
    SS = "SS"
    NN = "nn"
    RR = "RR"
    AA = "aa"
    E = "E"
    I = "I"  # noqa: E741
    O = "O"  # noqa: E741
    U = "U"


class Manner(Enum):
    """How a phone is made. Values rise with sonority."""

    SILENCE = 0
    STOP = 1
    AFFRICATE = 2
    FRICATIVE = 3
    NASAL = 4
    LIQUID = 5
    GLIDE = 6
    VOWEL = 7


@dataclass(frozen=True)
class Phone:
    symbol: str
    manner: Manner
    viseme: Viseme


_TABLE = {
    Manner.SILENCE: {"sil": "sil"},
    Manner.STOP: {"PP": "p b", "DD": "t d c", "kk": "k ɡ"},
    Manner.AFFRICATE: {"CH": "tʃ dʒ", "SS": "ts ts̺"},
    Manner.FRICATIVE: {"FF": "f v", "TH": "θ ð", "SS": "s s̺ z", "CH": "ʃ ʒ", "kk": "x", "E": "h", "I": "ʝ"},
    Manner.NASAL: {"PP": "m", "nn": "n ɲ", "kk": "ŋ"},
    Manner.LIQUID: {"nn": "l ʎ", "RR": "ɹ r", "DD": "ɾ"},
    Manner.GLIDE: {"U": "w", "I": "j"},
    Manner.VOWEL: {"aa": "a ɑ æ ʌ aɪ aʊ", "E": "e ɛ eɪ ə", "I": "i ɪ", "O": "o ɔ oʊ ɔɪ", "U": "u ʊ", "RR": "ɚ"},
}

# For French, German and Portuguese.
_FURTHER_PHONES = {
    Manner.VOWEL: {"U": "y", "O": "ø œ ɑ̃ ɔ̃", "E": "ɛ̃"},
    Manner.GLIDE: {"U": "ɥ"},
    Manner.LIQUID: {"kk": "ʁ"},
}
# These are not phones, but the recognizers hear them and the mouth has a shape for each.
_OTHER_SOUNDS = {Manner.VOWEL: {"aa": "laugh"}, Manner.SILENCE: {"sil": "breath"}}
# A track holds only IPA, so it names them after these.
WRITTEN_AS = {"laugh": "h", "breath": "sil"}

# This is the order of the recognizer's outputs: a change needs a new model.
PHONES = tuple(
    Phone(symbol, manner, Viseme(viseme))
    for table in (_TABLE, _FURTHER_PHONES, _OTHER_SOUNDS)
    for manner, groups in table.items()
    for viseme, symbols in groups.items()
    for symbol in symbols.split()
)
PHONE_INDEX = {phone.symbol: index for index, phone in enumerate(PHONES)}
SILENCE = PHONE_INDEX["sil"]
VOWELS = frozenset(phone.symbol for phone in PHONES if phone.manner is Manner.VOWEL)
IS_VOWEL = np.array([phone.manner is Manner.VOWEL for phone in PHONES])
# (PHONES, Manner), one-hot.
MANNERS = np.array([[phone.manner is manner for manner in Manner] for phone in PHONES], np.float32)
LANGUAGE_PHONES = {code: language.phones for code, language in LANGUAGES.items()}

_ARPABET = """AA ɑ, AE æ, AH ʌ, AO ɔ, AW aʊ, AY aɪ, B b, CH tʃ, D d, DH ð, EH ɛ, ER ɚ, EY eɪ, F f, G ɡ, HH h, IH ɪ,
IY i, JH dʒ, K k, L l, M m, N n, NG ŋ, OW oʊ, OY ɔɪ, P p, R ɹ, S s, SH ʃ, T t, TH θ, UH ʊ, UW u, V v, W w, Y j, Z z,
ZH ʒ"""
_IPA_OF_ARPABET = dict(pair.split() for pair in _ARPABET.split(","))


def from_arpabet(label: str) -> str | None:
    """The IPA symbol of an ARPAbet label, with or without its stress digit. None if it is not one."""
    return "ə" if label == "AH0" else _IPA_OF_ARPABET.get(label.rstrip("012"))
