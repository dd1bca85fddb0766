"""What a word sounds like: its phones, with their stress and their syllables."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..phonetics.phones import VOWELS
from ..phonetics.syllables import syllabify

UNSTRESSED, PRIMARY, SECONDARY = 0, 1, 2
STRESS_MARKS = {PRIMARY: "ˈ", SECONDARY: "ˌ"}

# A phone and, if it is a vowel, its stress.
Sound = tuple[str, int]


@dataclass(frozen=True)
class Pronunciation:
    """Each tuple has one entry for each phone: its IPA symbol, its syllable's stress, and its syllable's number.

    Stress is 1 for primary, 2 for secondary and 0 for none. Syllables count from 0.
    """

    phones: tuple[str, ...]
    stress: tuple[int, ...]
    syllables: tuple[int, ...]


@dataclass(frozen=True)
class Word:
    """A token as it was written, and the ways to say it, the usual one first. A lone dash has none."""

    text: str
    pronunciations: tuple[Pronunciation, ...]


def from_sounds(sounds: Sequence[Sound]) -> Pronunciation:
    phones = tuple(phone for phone, _ in sounds)
    syllables, hiatuses = [], 0
    for index, number in enumerate(syllabify([*phones, "sil"])[1][:-1]):
        # Heard vowels side by side share a nucleus. Written ones are known to be two, as in "poet".
        hiatuses += index > 0 and phones[index] in VOWELS and phones[index - 1] in VOWELS
        syllables.append(number + hiatuses)
    nuclei = {number: level for number, (phone, level) in zip(syllables, sounds, strict=True) if phone in VOWELS}
    return Pronunciation(phones, tuple(nuclei.get(number, UNSTRESSED) for number in syllables), tuple(syllables))


def sounds_of(word: Pronunciation) -> list[Sound]:
    return list(zip(word.phones, word.stress, strict=True))


def as_ipa(sounds: Iterable[Sound]) -> str:
    """With a stress mark before each stressed sound, and underscores between the sounds."""
    return "_".join(STRESS_MARKS.get(stress, "") + phone for phone, stress in sounds)


def with_usual_stress(sounds: Sequence[Sound], lang: str) -> list[Sound]:
    """A word with no stress gets it on the first full vowel in English, and on the last but one in other languages."""
    full = [index for index, (phone, _) in enumerate(sounds) if phone in VOWELS - {"ə"}]
    if not full or any(stress for _, stress in sounds):
        return list(sounds)
    chosen = full[0] if lang == "en" else full[-2:][0]
    return [(phone, PRIMARY if index == chosen else stress) for index, (phone, stress) in enumerate(sounds)]


def joined(parts: Iterable[Pronunciation]) -> Pronunciation:
    """Several words as one, each keeping its own syllables."""
    phones: list[str] = []
    stress: list[int] = []
    syllables: list[int] = []
    for part in parts:
        first = syllables[-1] + 1 if syllables else 0
        phones += part.phones
        stress += part.stress
        syllables += [first + number for number in part.syllables]
    return Pronunciation(tuple(phones), tuple(stress), tuple(syllables))
