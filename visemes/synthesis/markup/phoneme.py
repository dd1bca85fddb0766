"""The sounds that <phoneme> gives, in IPA, X-SAMPA, ARPAbet or Microsoft's SAPI labels."""

import re

from ...phonetics.phones import from_arpabet
from ...text import cmudict, ipa
from ...text.pronouncer import SpokenWord
from ...text.pronunciation import as_ipa, from_sounds, with_usual_stress
from .document import Element

ALPHABETS = ("ipa", "x-sampa", "cmu-arpabet", "arpabet", "sapi")

_X_SAMPA_TABLE = r"""r\ ɹ, j\ ʝ, @` ɚ, 3` ɝ, A ɑ, B β, C ç, D ð, E ɛ, G ɣ, H ɥ, I ɪ, J ɲ, L ʎ, N ŋ, O ɔ, Q ɒ, R ʁ,
S ʃ, T θ, U ʊ, V ʌ, W ʍ, X χ, Y ʏ, Z ʒ, @ ə, { æ, 2 ø, 3 ɜ, 4 ɾ, 5 ɫ, 6 ɐ, 9 œ, ? ʔ, " ˈ, % ˌ, : ː"""
_X_SAMPA = dict(map(str.split, _X_SAMPA_TABLE.split(","))) | {"~": "\u0303", "=": "\u0329"}
_X_SAMPA_SYMBOL = re.compile("|".join(map(re.escape, _X_SAMPA)))
_OTHER_NOTATIONS = str.maketrans({":": "ː", "’": "ˈ", "ᵊ": "ə", "˞": "ɹ", "‿": ""})
# Diacritics, but for those of a nasal vowel, a syllabic consonant and Basque's two kinds of s.
_FINE_DETAIL = re.compile("(?![\u0303\u0327\u0329\u033a\u033b])[\u0300-\u036fˠˤ]")
_SAPI = {"AX": "AH0", "H": "HH"}


def phoneme_words(element: Element, alphabet: str, lang: str) -> list[SpokenWord]:
    """One for each written word if spaces part the sounds so. Otherwise they are one word."""
    written = element.required("ph", "təˈmɑːtoʊ").strip("/[] ")
    if alphabet == "x-sampa":
        written = _X_SAMPA_SYMBOL.sub(lambda symbol: _X_SAMPA[symbol[0]], written)
    elif alphabet != "ipa":
        written = _from_arpabet(element, written)
    parts = _FINE_DETAIL.sub("", written.replace("ə˞", "ɚ").translate(_OTHER_NOTATIONS)).split()
    words = []
    for part in parts if len(parts) == len(element.text.split()) else ["_".join(parts)]:
        sounds, unknown = ipa.parse(part, lang)
        if unknown or not sounds:
            element.refuse("ph", f"{unknown or part!r} is no sound that is known here, so write the nearest one")
        words.append(SpokenWord("", (from_sounds(with_usual_stress(sounds, lang) if len(parts) == 1 else sounds),)))
    return words


def _from_arpabet(element: Element, written: str) -> str:
    """As IPA. SAPI sets a vowel's stress apart from it, and has marks between syllables and words."""
    labels = [_SAPI.get(label, label) for label in re.sub(r"\s+(?=\d)|[-&_.](?!\w)", "", written.upper()).split()]
    if wrong := [label for label in labels if not from_arpabet(label)]:
        element.refuse("ph", f'{wrong[0]!r} is not an ARPAbet label, so write it as in "T AH0 M EY1 T OW2"')
    return as_ipa(cmudict.from_labels(labels))
