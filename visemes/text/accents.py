"""The accents that a learner can choose, by their BCP 47 tags, and each accent's pronunciations."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ..phonetics.phones import VOWELS
from ..util.errors import InputError
from . import espeak, ipa
from .pronunciation import UNSTRESSED, Pronunciation, Sound, from_sounds, sounds_of

AMERICAN, BRITISH, CASTILIAN, LATIN_AMERICAN = "en-US", "en-GB", "es-ES", "es-419"
# Castilian has θ, and Latin American Spanish has s in its place.
LANGUAGE_ACCENTS: dict[str, tuple[str, ...]] = {"en": (AMERICAN, BRITISH), "es": (CASTILIAN, LATIN_AMERICAN), "eu": ()}

_RECEIVED_PRONUNCIATION = "en-gb-x-rp"
_LONGEST_WORD = 40
_SESEO = {"θ": "s", "ʎ": "ʝ"}
_UNPALATALISED = {"ʎ": "l", "ɲ": "n"}


def checked_accent(accent: str | None, lang: str) -> str | None:
    """The tag as LANGUAGE_ACCENTS writes it. Case does not matter, and an underscore may stand for the hyphen."""
    if accent is None:
        return None
    known = LANGUAGE_ACCENTS.get(lang, ())
    for tag in known:
        if isinstance(accent, str) and accent.replace("_", "-").casefold() == tag.casefold():
            return tag
    fix = f"use {' or '.join(known)}" if known else "leave it out, since that language has no accents to choose from"
    raise InputError(f"the accent is {accent!r}, and the language is {lang!r}; {fix}")


@lru_cache(maxsize=1 << 14)
def in_accent(
    ways: tuple[Pronunciation, ...], spelling: str, lang: str, accent: str | None, *, before_vowel: bool
) -> tuple[tuple[int, Pronunciation], ...]:
    """How natives with this accent say a token, the usual way first. Each has the number of its source in `ways`.

    `spelling` is empty unless the token is one word from the dictionary.
    """
    found = list(enumerate(ways))
    if accent == BRITISH:
        derived = [(n, from_sounds(sounds)) for n, way in found for sounds in _non_rhotic(sounds_of(way), before_vowel)]
        found = [*_received(spelling, derived), *derived]
    elif accent == LATIN_AMERICAN:
        found = [(number, _replaced(way, _SESEO)) for number, way in found]
    elif accent == CASTILIAN:
        with_s = {_replaced(way, _SESEO).phones for way in ways if "θ" in way.phones}
        found = [(number, way) for number, way in found if way.phones not in with_s]
    elif lang == "eu" and re.search("i[ln][aeiou]", spelling) and not re.search("ll|ñ", spelling):
        # Only some dialects palatalise l and n after i, as in "mutila" and "baina".
        found += [(number, _replaced(way, _UNPALATALISED)) for number, way in found]
    first: dict[tuple[str, ...], tuple[int, Pronunciation]] = {}
    for number, way in found:
        first.setdefault(way.phones, (number, way))
    return tuple(first.values())


def _replaced(way: Pronunciation, table: dict[str, str]) -> Pronunciation:
    return Pronunciation(tuple(table.get(phone, phone) for phone in way.phones), way.stress, way.syllables)


def _non_rhotic(sounds: Sequence[Sound], before_vowel: bool) -> Iterator[list[Sound]]:
    """An r is said only before a vowel. Before the next word's vowel it is optional."""
    for links in dict.fromkeys((False, before_vowel)):
        found: list[Sound] = []
        for index, (phone, stress) in enumerate(sounds):
            is_said = sounds[index + 1][0] in VOWELS if index + 1 < len(sounds) else links
            if phone == "ɚ":
                # The stressed vowel of "work" keeps its symbol, since the phones have no ɜ.
                found += [("ɚ" if stress else "ə", stress), *[("ɹ", UNSTRESSED)] * (is_said and not stress)]
            elif phone != "ɹ" or is_said or not index:
                found.append((phone, stress))
            elif found[-1][0] not in ("ɑ", "ɔ", "ə", "ɚ"):
                found.append(("ə", UNSTRESSED))
        yield found
        # The vowel of "hair" is now mostly a long ɛ.
        yield [it for n, it in enumerate(found) if not (n and it[0] == "ə" and found[n - 1][0] == "ɛ")]


def _received(spelling: str, derived: Sequence[tuple[int, Pronunciation]]) -> list[tuple[int, Pronunciation]]:
    """eSpeak NG knows the words that differ one by one, such as "bath", "tomato" and "schedule"."""
    if not (spelling.replace("'", "").isalpha() and 3 < len(spelling) <= _LONGEST_WORD):
        return []
    sounds = ipa.parse(espeak.transcribe(spelling, _RECEIVED_PRONUNCIATION), "en")[0]
    if not sounds:
        return []
    if sounds[-1][0] == "ɪ":
        sounds[-1] = ("i", sounds[-1][1])
    way = from_sounds(sounds)
    return [(next((number for number, other in derived if other.phones == way.phones), 0), way)]
