"""Spells phones as Kokoro saw them in training. That is eSpeak NG's IPA, with one letter for each diphthong."""

import re
from collections.abc import Iterator, Sequence

from ....phonetics.phones import VOWELS
from ..symbols import symbols
from ..synthesizer import WordToSay
from .model import IDS

_LETTERS = {"eɪ": "A", "aɪ": "I", "aʊ": "W", "ɔɪ": "Y", "oʊ": "O", "əʊ": "Q", "tʃ": "ʧ", "dʒ": "ʤ", "ts": "ʦ"}
_OF_ACCENT = {
    "en-us": {"ɜːɹ": "ɜɹ", "ɜː": "ɜɹ", "ɚɹ": "əɹ", "ɚ": "əɹ", "oː": "ɔ", "ː": "", "ɾ": "T", "ɒ": "ɑ"},
    "en-gb": {"oː": "ɔː", "e": "ɛ", "ᵻ": "ɪ"},
}


def kokoro_symbols(words: Sequence[WordToSay], accent: str) -> Iterator[list[str]]:
    """For each word, a string for each phone. A word with no spelling gets no flap, and keeps its r."""
    for word, spelled in zip(words, symbols(words, accent), strict=True):
        table = _LETTERS | _OF_ACCENT.get(accent, {})
        if not word.spelling and accent.startswith("en"):
            phones = word.pronunciation.phones
            spelled = [symbol if phone in VOWELS else phone for phone, symbol in zip(phones, spelled, strict=True)]
            table |= {"ɾ": "ɾ"}
        elif accent.startswith("en"):
            spelled = _as_in_kokoro_dictionary(word, spelled)
        pattern = re.compile("|".join([*sorted(table, key=len, reverse=True), "."]))
        respelled = ("".join(table.get(part, part) for part in pattern.findall(symbol)) for symbol in spelled)
        yield ["".join(letter for letter in symbol if letter in IDS) for symbol in respelled]


def _as_in_kokoro_dictionary(word: WordToSay, spelled: list[str]) -> list[str]:
    """Where Kokoro's own dictionary differs from CMUdict as a rule."""
    if word.spelling == "a" and spelled == ["ə"]:
        return ["ɐ"]
    written = list(spelled)
    for index, (symbol, following) in enumerate(zip(spelled, [*spelled[1:], ""], strict=True)):
        # The British vowel of "near".
        if symbol.endswith("i") and following.startswith("ə") and word.pronunciation.phones[index + 1] == "ɹ":
            written[index] = symbol[:-1] + "ɪ"
    # CMUdict gives a stress to the last vowel of "nobody".
    if word.spelling.endswith("y") and written[-1] in ("ˌi", "ˌiː"):
        written[-1] = "i"
    return written
