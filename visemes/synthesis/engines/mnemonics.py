"""Spells phones in eSpeak NG's own phoneme names."""

from collections.abc import Iterator, Sequence

from ...phonetics.languages import TEXT_LANGUAGES
from ...phonetics.languages.language import COMMON_MNEMONICS
from ...phonetics.phones import VOWELS
from ...text.expressive import interjection
from ...text.pronunciation import PRIMARY, SECONDARY, Pronunciation
from .synthesizer import WordToSay

_TABLES = {code: text.mnemonics for code, text in TEXT_LANGUAGES.items() if text.mnemonics}
_NAMES = {code: dict(map(str.split, table.split(","))) for code, table in _TABLES.items()}
# For a word without a spelling in any other language. Most of eSpeak NG's phoneme tables have these.
_USUAL_TABLE = f"""{COMMON_MNEMONICS}, dʒ dZ, ʒ Z, ð D, ŋ N, ɲ n^, ʎ l^, ʝ j, ʁ r, ɹ r, ɾ r, ɥ w, ə @, ɛ E, ɔ O, ɪ I,
ʊ U, ʌ a, ɑ a, æ a, ø Y, œ W, aɪ aI, aʊ aU, ɔɪ OY, ɑ̃ A~, ɔ̃ O~, ɛ̃ E~"""
_USUAL_NAMES = dict(map(str.split, _USUAL_TABLE.split(",")))
_UNSTRESSED_ENGLISH = {"i": "i", "ɚ": "3"}
# An English vowel and the r that closes its syllable are one phoneme. Apart, that r is not heard.
_WITH_R = {"ɑ": "A@", "ɔ": "o@", "ɛ": "e@", "ɪ": "i@3", "i": "i@3", "ʊ": "U@"}
_STRESS = {PRIMARY: "'", SECONDARY: ","}


def reads_spelling(lang: str) -> bool:
    """Whether voices get eSpeak NG's own reading of each word, which has lengths, nasals and tones that phones lack."""
    return lang not in _NAMES


def mnemonics(words: Sequence[WordToSay], lang: str) -> str:
    return " ".join(_written(word, lang) + word.pause for word in words)


def _written(word: WordToSay, lang: str) -> str:
    if reads_spelling(lang) and word.spelling and not interjection(word.spelling, lang):
        return word.spelling.rstrip(".")
    # Bars keep "t" and "s" from being read as "ts". The percent sign keeps it from adding a stress of its own.
    return f"[[{'|'.join(_names(word.pronunciation, lang))}]]"


def _names(word: Pronunciation, lang: str) -> Iterator[str]:
    phones, index = word.phones, 0
    while index < len(phones):
        phone, stress = phones[index], word.stress[index]
        name = _NAMES.get(lang, _USUAL_NAMES).get(phone, phone)
        if lang == "en" and not stress:
            name = _UNSTRESSED_ENGLISH.get(phone, name)
        closed_by_r = phones[index + 1 : index + 2] == ("ɹ",) and word.syllables[index + 1] == word.syllables[index]
        if closed_by_r and phone in _WITH_R:
            name, index = _WITH_R[phone], index + 1
        yield (_STRESS.get(stress, "%") if phone in VOWELS else "") + name
        index += 1
