"""Which sounds the detector may report in place of a phone, and which of those are native variants and not errors."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ...phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, SILENCE, VOWELS
from ...text.accents import AMERICAN, BRITISH, LANGUAGE_ACCENTS, LATIN_AMERICAN
from ...text.pronunciation import PRIMARY
from ...util.arrays import Mask
from ..measurement.attempt import Attempt

_ANY = " ".join(PHONE_INDEX)
_VOWELS = " ".join(sorted(VOWELS))
_NO_VOWEL = " ".join(sorted(PHONE_INDEX.keys() - VOWELS - {"j", "w"}))
_LEFT_OUT = "sil"

# Sounds of other languages that learners often bring with them, by the phone that they replace.
_IBERIAN_FOREIGN = {"r": "ɹ ʁ", "ɾ": "ɹ ʁ"}
_FOREIGN = {"en": {"ɹ": "ɾ r ʁ", "h": "x"}, "es": _IBERIAN_FOREIGN, "eu": _IBERIAN_FOREIGN}


class _Rule(NamedTuple):
    """In these languages or accents, natives may say one of `said` for one of `phones`."""

    scope: str
    phones: str
    said: str
    before: str = _ANY
    after: str = _ANY
    # Only within a word of several syllables, and outside its main stress.
    weak: bool = False
    # Only where the phone neither starts nor ends its word.
    inner: bool = False


# Finer variation, such as an unreleased stop, is learnt from natives' recordings.
_RULES = (
    # Reduced vowels.
    _Rule("en", "ə", "ɪ ʌ ʊ"),
    _Rule("en", "ʌ", "ə"),
    _Rule("en", "ɪ i", "ə ɪ i", weak=True),
    _Rule("en", "ɛ æ ʊ u", "ə ɪ", weak=True),
    # Contrasts that are lost before r and ŋ.
    _Rule("en", "ɪ i", "ɪ i", after="ɹ ŋ"),
    _Rule("en", "ɛ æ eɪ", "ɛ æ eɪ", after="ɹ"),
    _Rule("en", "ɔ oʊ ʊ u", "ɔ oʊ ʊ", after="ɹ"),
    # "Cot" and "caught" are alike for many Americans, and "latter" and "ladder" for nearly all.
    _Rule(AMERICAN, "ɑ ɔ", "ɑ ɔ", after=_ANY.replace(" ɹ ", " ")),
    _Rule(AMERICAN, "t", "d", before=f"{_VOWELS} ɹ", after=_VOWELS, weak=True, inner=True),
    _Rule(AMERICAN, "t", _LEFT_OUT, before="n", after=_VOWELS, weak=True, inner=True),
    # The phones have no symbols for the British vowels of "lot" and "work".
    _Rule(BRITISH, "ɑ", "ɔ"),
    _Rule(BRITISH, "ɚ", "ə ʌ"),
    # Assimilation.
    _Rule("en", "n", "ŋ", after="k ɡ"),
    _Rule("en es eu", "n", "m", after="p b m f"),
    _Rule("en", "s z", f"ʃ ʒ {_LEFT_OUT}", after="ʃ"),
    _Rule("en", "t", "tʃ", after="j ɹ"),
    _Rule("en", "d", "dʒ", after="j ɹ"),
    _Rule("en", "t d", _LEFT_OUT, after="t d tʃ dʒ"),
    _Rule("en", "z", f"s {_LEFT_OUT}", after="s"),
    # Yeísmo, glides, and the r that ends a syllable.
    _Rule("es eu", "ʎ ʝ j", "ʎ ʝ j"),
    _Rule("es eu", "i j", "i j"),
    _Rule("es eu", "u w", "u w"),
    _Rule("es eu", "ɾ r", "ɾ r", after=_NO_VOWEL),
    _Rule("eu", "ɾ r", "ɾ r", before=_NO_VOWEL),
    _Rule("es", "d", f"θ {_LEFT_OUT}", after="sil"),
    _Rule(LATIN_AMERICAN, "s", "x", after=_NO_VOWEL),
    _Rule("eu", "ʝ", "x"),
)


def candidates(attempt: Attempt) -> Mask:
    """(phones, PHONES): what may be named in each phone's place. SILENCE stands for leaving it out."""
    return np.take(_candidates(attempt.lang), attempt.phones, 0)


def accepted(attempt: Attempt) -> Mask:
    """(phones, PHONES): what natives say in each phone's place too."""
    phones, found = attempt.phones, np.zeros((len(attempt.phones), len(PHONES)), bool)
    scopes = {attempt.lang, attempt.accent or next(iter(LANGUAGE_ACCENTS[attempt.lang]), "")}
    weak, inner = (attempt.stress != PRIMARY) & (attempt.syllables > 1), (attempt.place > 0) & (attempt.ends_word == 0)
    for rule in _RULES:
        if scopes.intersection(rule.scope.split()):
            rows = mask_of(rule.phones)[phones] & mask_of(rule.before)[attempt.before]
            rows &= mask_of(rule.after)[attempt.after] & (weak | (not rule.weak)) & (inner | (not rule.inner))
            found[rows] |= mask_of(rule.said)
    # Two of the same sound in a row are said as one.
    found[(phones == attempt.before) | (phones == attempt.after), SILENCE] = True
    return found


def addable(attempt: Attempt) -> Mask:
    """(phones, 2, PHONES): the sounds that may be reported as inserted before each phone, and after it.

    An insertion between two phones counts as after the first. A sound cannot be inserted beside the same sound, since
    that would only lengthen it.
    """
    rows, found = np.arange(len(attempt.phones)), np.tile(own_phones(attempt.lang), (len(attempt.phones), 2, 1))
    found[attempt.before != SILENCE, 0] = found[..., SILENCE] = False
    found[rows, :, attempt.phones] = found[rows, 1, attempt.after] = False
    if attempt.accent == BRITISH:
        # Natives link two vowels with an r, also where none is written.
        found[mask_of(_VOWELS)[attempt.after], 1, PHONE_INDEX["ɹ"]] = False
    return found


@cache
def mask_of(symbols: str) -> Mask:
    return np.isin(list(PHONE_INDEX), symbols.split())


@cache
def own_phones(lang: str) -> Mask:
    """Which of PHONES the language has, including SILENCE."""
    return mask_of(" ".join(LANGUAGE_PHONES[lang]))


@cache
def _candidates(lang: str) -> Mask:
    found = np.array([own_phones(lang) | mask_of(_FOREIGN[lang].get(phone.symbol, "")) for phone in PHONES])
    np.fill_diagonal(found, False)
    return found
