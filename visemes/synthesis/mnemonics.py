"""Spells phones in eSpeak NG's own phoneme names."""

from collections.abc import Iterator, Sequence

from ..phonetics.languages import TEXT_LANGUAGES
from ..text.pronunciation import PRIMARY, SECONDARY, VOWELS, Pronunciation
from .voice import WordToSay

_NAMES = {code: dict(map(str.split, text.mnemonics.split(","))) for code, text in TEXT_LANGUAGES.items()}
_UNSTRESSED_ENGLISH = {"i": "i", "ɚ": "3"}
# An English vowel and the r that closes its syllable are one phoneme. Apart, that r is not heard.
_WITH_R = {"ɑ": "A@", "ɔ": "o@", "ɛ": "e@", "ɪ": "i@3", "i": "i@3", "ʊ": "U@"}
_STRESS = {PRIMARY: "'", SECONDARY: ","}


def mnemonics(words: Sequence[WordToSay], lang: str) -> str:
    # Bars keep "t" and "s" from being read as "ts". The percent sign keeps it from adding a stress of its own.
    return " ".join(f"[[{'|'.join(_names(word.pronunciation, lang))}]]{word.pause}" for word in words)


def _names(word: Pronunciation, lang: str) -> Iterator[str]:
    phones, index = word.phones, 0
    while index < len(phones):
        phone, stress = phones[index], word.stress[index]
        name = _NAMES[lang].get(phone, phone)
        if lang == "en" and not stress:
            name = _UNSTRESSED_ENGLISH.get(phone, name)
        closed_by_r = phones[index + 1 : index + 2] == ("ɹ",) and word.syllables[index + 1] == word.syllables[index]
        if closed_by_r and phone in _WITH_R:
            name, index = _WITH_R[phone], index + 1
        yield (_STRESS.get(stress, "%") if phone in VOWELS else "") + name
        index += 1
