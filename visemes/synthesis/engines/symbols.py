"""Spells phones as a neural voice saw them in training, which is in the IPA of one of eSpeak NG's accents.

The spelling matters. Many American Piper voices were trained on British symbols, and mumble when given American ones.
"""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from ...phonetics.languages import primary_language
from ...phonetics.phones import VOWELS
from ...text import espeak, ipa
from ...text.pronunciation import STRESS_MARKS
from .mnemonics import reads_spelling
from .synthesizer import WordToSay

_AMERICAN = {"ɑ": "ɑː", "ɔ": "ɔː", "u": "uː", "i": "iː", "ɚ": "ɜː"}
_BRITISH = _AMERICAN | {"æ": "a", "oʊ": "əʊ", "ɑ": "ɒ"}
_BRITISH_BEFORE_R = {"ɑ": "ɑ", "ɔ": "ɔ", "ɛ": "e", "ɪ": "i", "i": "i", "ʊ": "ʊ"}
# Other ways in which eSpeak NG writes the same vowel, depending on the word.
_NOTATIONS = {
    "ɑ": ("ɑː", "ɒ"),
    "ɔ": ("ɔː", "oː", "ɒ"),
    "æ": ("ɑː", "ɐ"),
    "ʌ": ("ɒ", "ə"),
    "ə": ("ɐ", "ᵻ", "ɪ"),
    "ɪ": ("ᵻ", "i"),
    "i": ("i", "iː", "ɪ"),
}
_VOWEL = re.compile("[aeiouæɐɑɒɔəɚɛɜɪʊʌᵻ][ːɪʊə]?")
# With the stress before it, and the length and diacritics after.
_LETTER = re.compile("[ˈˌ]?[^ˈˌ][-ː\u0300-\u036f]*")

_SOFTENED = {"b": "β", "d": "ð", "ɡ": "ɣ"}
_OFFGLIDES = {"j": "ɪ", "w": "ʊ"}
_BASQUE = {"s": "s̻", "ts": "ts̻", "ʝ": "ɟ"}


def symbols(words: Sequence[WordToSay], accent: str) -> Iterator[list[str]]:
    """For each word, a string for each phone, with its stress mark."""
    lang = primary_language(accent)
    for index, word in enumerate(words):
        before = words[index - 1].pronunciation.phones[-1] if index and not words[index - 1].pause else ""
        after = words[index + 1].pronunciation.phones[0] if index + 1 < len(words) and not word.pause else ""
        if reads_spelling(lang) and (own := _as_transcribed(word, words[index + 1 : index + 2], accent)):
            yield own
            continue
        phones = (before, *word.pronunciation.phones, after, "")
        spelled: Iterable[str] = word.pronunciation.phones
        if not reads_spelling(lang):
            spelled = (
                _english(word, phones, accent.startswith("en-us")) if lang == "en" else _iberian(word, phones, lang)
            )
        yield [
            STRESS_MARKS.get(stress, "") * (phone in VOWELS) + symbol
            for phone, stress, symbol in zip(phones[1:-2], word.pronunciation.stress, spelled, strict=True)
        ]


def _as_transcribed(word: WordToSay, following: Sequence[WordToSay], accent: str) -> list[str]:
    """eSpeak NG's own symbols, shared out among the word's phones. Empty if they do not fit those."""
    after = following[0].spelling if following and not word.pause else ""
    for text in (f"{word.spelling} {after}", word.spelling) if word.spelling else ():
        parts: list[str] = []
        for symbol in re.sub(r"\([\w-]+\)", "", espeak.transcribe(text, accent)).partition(" ")[0].split("_"):
            count = len(ipa.nearest_sounds(symbol, primary_language(accent)))
            letters = _LETTER.findall(unicodedata.normalize("NFD", symbol))
            if count:
                parts += [*letters[: count - 1], "".join(letters[count - 1 :])]
            elif parts:
                parts[-1] += symbol
        if len(parts) == len(word.pronunciation.phones) and all(parts):
            return parts
    return []


def _english(word: WordToSay, phones: tuple[str, ...], american: bool) -> Iterator[str]:
    own = _VOWEL.findall(espeak.transcribe(word.spelling, "en-us" if american else "en"))
    notations = iter(own if len(own) == sum(phone in VOWELS for phone in phones[1:-2]) else [])
    stresses = word.pronunciation.stress
    for index, stress in enumerate(stresses):
        previous, phone, following, beyond = phones[index : index + 4]
        notation = next(notations, "") if phone in VOWELS else ""
        linked = "ɹ" * (following in VOWELS)
        last = index == len(stresses) - 1
        if phone == "ɚ":
            yield ("ɜː" if stress else "ɚ" if american else "ə") + linked
        elif american and phone == "t" and previous in VOWELS and linked and index and not last:
            yield "t" if stresses[index + 1] else "ɾ"
        elif not american and phone == "ɹ" and index and previous in VOWELS and (last or not linked):
            yield ("ː" if previous in ("ɑ", "ɔ") else "ə") + linked
        elif not american and _closed_by_r(phone, following, beyond, len(stresses) - index):
            yield _BRITISH_BEFORE_R[phone]
        elif notation in _NOTATIONS.get(phone, ()):
            yield notation
        elif phone == "i" and not stress:
            yield phone
        else:
            yield (_AMERICAN if american or (phone == "ɑ" and last) else _BRITISH).get(phone, phone)


def _closed_by_r(phone: str, following: str, beyond: str, phones_left: int) -> bool:
    in_coda = phones_left == 2 or (phones_left > 2 and beyond not in VOWELS)
    return phone in _BRITISH_BEFORE_R and following == "ɹ" and in_coda


def _iberian(word: WordToSay, phones: tuple[str, ...], lang: str) -> Iterator[str]:
    syllables = word.pronunciation.syllables
    for index, syllable in enumerate(syllables):
        previous, phone, following = phones[index : index + 3]
        if phone in _SOFTENED and previous not in ("", "m", "n") and (previous, phone) != ("l", "d"):
            yield _SOFTENED[phone]
        elif phone in _OFFGLIDES and index and previous in ("a", "e", "o") and syllables[index - 1] == syllable:
            yield _OFFGLIDES[phone]
        elif lang == "es" and phone == "n" and following in ("ɡ", "x"):
            yield "ŋ"
        else:
            yield _BASQUE.get(phone, phone) if lang == "eu" else phone
