"""The pronunciations of one plain word: from CMUdict where it has the word, else by eSpeak NG's rules."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ..phonetics.languages import TEXT_LANGUAGES
from . import cmudict, espeak, ipa
from .expressive import interjection
from .pronunciation import UNSTRESSED, Pronunciation, Sound, from_sounds

# eSpeak NG cuts longer words short.
_MAX_LETTERS = 40
_MAX_ACRONYM = 4


@lru_cache(maxsize=1 << 15)
def pronunciations(word: str, lang: str) -> tuple[Pronunciation, ...]:
    if found := interjection(word, lang):
        return found
    variants = _english(word) if lang == "en" else _by_rule_with_accents(word.rstrip("."), lang)
    return tuple(dict.fromkeys(from_sounds(sounds) for sounds in variants if sounds))


def possessive(sounds: Sequence[Sound]) -> list[Sound]:
    last = sounds[-1][0]
    ending = "ɪ z" if last in ("s", "z", "ʃ", "ʒ", "tʃ", "dʒ") else "s" if last in ("p", "t", "k", "f", "θ") else "z"
    return [*sounds, *((phone, UNSTRESSED) for phone in ending.split())]


@lru_cache(maxsize=1 << 15)
def native_variants(word: str, variants: tuple[Pronunciation, ...]) -> tuple[Pronunciation, ...]:
    """An English word's pronunciations, then those that many natives use and CMUdict seldom lists."""
    found = list(variants)
    for variant in variants:
        phones, sounds = variant.phones, list(zip(variant.phones, variant.stress, strict=True))
        for index, phone in enumerate(phones):
            # Beige, garages and genre.
            if phone == "ʒ" and (index == 0 or re.search(r"g(e|es|ed|ing|e's)$", word)):
                found.append(from_sounds([*sounds[:index], ("dʒ", UNSTRESSED), *sounds[index + 1 :]]))
            # New, tune and duty, outside North America.
            if phones[index + 1 : index + 2] == ("u",) and re.search(f"(?=[tdn]){phone}(u|e[uw])", word):
                found.append(from_sounds([*sounds[: index + 1], ("j", UNSTRESSED), *sounds[index + 1 :]]))
    return tuple(dict.fromkeys(found))


def _english(word: str) -> list[list[Sound]]:
    unaccented = "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))
    if found := cmudict.look_up(unaccented):
        # "Résumé" is not "resume".
        return found if unaccented == word else [_by_rule(word, "en"), *found]
    if unaccented.endswith("'s") and (found := cmudict.look_up(unaccented[:-2])):
        return [possessive(sounds) for sounds in found]
    variants = [_by_rule(word.rstrip("."), "en")]
    if len(word) <= _MAX_ACRONYM and word.isascii() and word.isalpha():
        spelled = [sound for letter in word for sound in cmudict.look_up(f"{letter}.")[0]]
        variants.insert(1 if set(word) & set("aeiouy") else 0, spelled)
    return variants


def _by_rule_with_accents(word: str, lang: str) -> list[list[Sound]]:
    usual = _by_rule(word, lang)
    accents = TEXT_LANGUAGES[lang].accents if lang != "eu" or "j" in word else ()
    return [usual, *([(accent.get(phone, phone), stress) for phone, stress in usual] for accent in accents)]


def _by_rule(word: str, lang: str) -> list[Sound]:
    pieces = (word[start : start + _MAX_LETTERS] for start in range(0, len(word), _MAX_LETTERS))
    sounds = [sound for piece in pieces for sound in ipa.parse(espeak.transcribe(piece, espeak.VOICES[lang]), lang)[0]]
    if not sounds and lang != "en":
        # It has more names for symbols in English.
        sounds = ipa.parse(espeak.transcribe(word[:_MAX_LETTERS], espeak.VOICES["en"]), lang)[0]
    # What has no name at all still takes a moment to say.
    return sounds or [("ə" if lang == "en" else "e", UNSTRESSED)] * word.isalnum()
