"""The pronunciations of one plain word: from CMUdict where it has the word, else by eSpeak NG's rules."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ..phonetics.languages import TEXT_LANGUAGES
from . import cmudict, espeak, ipa
from .expressive import interjection
from .pronunciation import UNSTRESSED, Pronunciation, Sound, from_sounds, sounds_of

# eSpeak NG cuts longer words short.
_MAX_LETTERS = 40
_MAX_ACRONYM = 4
_EXCEPTIONS = {
    code: dict(map(str.split, text.exceptions.split(","))) for code, text in TEXT_LANGUAGES.items() if text.exceptions
}


@lru_cache(maxsize=1 << 15)
def pronunciations(word: str, lang: str) -> tuple[Pronunciation, ...]:
    if found := interjection(word, lang):
        return found
    if listed := _EXCEPTIONS.get(lang, {}).get(word):
        return (from_sounds(ipa.parse(listed, lang)[0]),)
    variants = _english(word) if lang == "en" else _by_rule_with_accents(word.rstrip("."), lang)
    return tuple(dict.fromkeys(from_sounds(sounds) for sounds in variants if sounds))


@lru_cache(maxsize=1 << 15)
def linked(word: str, following: str, lang: str) -> tuple[Pronunciation, ...]:
    """As `pronunciations`, but first with any liaison, as in "les amis"."""
    alone, text = pronunciations(word, lang), TEXT_LANGUAGES.get(lang)
    if not (text and text.has_liaison and following and len(word + following) <= 2 * _MAX_LETTERS):
        return alone
    # At the end of a phrase, eSpeak NG takes a word such as "y" for a letter.
    said = espeak.transcribe(f"{word.rstrip('.')} {following.rstrip('.')} {text.noun}", text.espeak_voice).split()
    sounds = ipa.nearest_sounds(said[0], lang) if len(said) == 3 and not interjection(word, lang) else []
    return tuple(dict.fromkeys((from_sounds(sounds), *alone))) if sounds else alone


def possessive(sounds: Sequence[Sound]) -> list[Sound]:
    last = sounds[-1][0]
    ending = "ɪ z" if last in ("s", "z", "ʃ", "ʒ", "tʃ", "dʒ") else "s" if last in ("p", "t", "k", "f", "θ") else "z"
    return [*sounds, *((phone, UNSTRESSED) for phone in ending.split())]


@lru_cache(maxsize=1 << 15)
def native_variants(word: str, variants: tuple[Pronunciation, ...]) -> tuple[Pronunciation, ...]:
    """An English word's pronunciations, then those that many natives use and CMUdict seldom lists."""
    found = list(variants)
    for variant in variants:
        phones, sounds = variant.phones, sounds_of(variant)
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
    if not (text := TEXT_LANGUAGES.get(lang)):
        return [_by_rule(word, lang)]
    usual = _by_rule(word, lang)
    accents = text.accents if lang != "eu" or "j" in word else ()
    changed = ([(to, stress) for phone, stress in usual if (to := accent.get(phone, phone))] for accent in accents)
    return [usual, *changed, *(_by_rule(word, lang, voice) for voice in text.other_voices)]


def _by_rule(word: str, lang: str, voice: str | None = None) -> list[Sound]:
    pieces = (word[start : start + _MAX_LETTERS] for start in range(0, len(word), _MAX_LETTERS))
    written = (espeak.transcribe(piece, voice or espeak.voice_for(lang)) for piece in pieces)
    sounds = [sound for piece in written for sound in ipa.nearest_sounds(piece, lang)]
    if not sounds and lang != "en":
        # It has more names for symbols in English.
        sounds = ipa.parse(espeak.transcribe(word[:_MAX_LETTERS], espeak.VOICES["en"]), lang)[0]
    # What has no name at all still takes a moment to say.
    return sounds or [("ə" if lang == "en" else "e", UNSTRESSED)] * word.isalnum()
