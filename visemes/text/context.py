"""Lets eSpeak NG's grammar choose among CMUdict's variants: "to live" or "a live show", "the end" or "the start"."""

from functools import lru_cache

from ..phonetics.phones import VOWELS
from . import espeak, ipa
from .expressive import interjection
from .pronunciation import PRIMARY, Pronunciation, from_sounds
from .words import pronunciations

# The words that tell eSpeak NG to expect a verb, a noun or a past tense.
_CUES = """a an the this that my your his her its our their i you we they he she it to will would can could shall should
may might must do does did don't doesn't didn't can't won't please have has had was were is are be been"""
_CUE_SET = frozenset(_CUES.split())
_REDUCED = frozenset("əɪʌ")


def in_context(word: str, previous: str, following: str) -> tuple[Pronunciation, ...]:
    """An English word's pronunciations, the likeliest first. `following` is empty at the end of a phrase."""
    variants = pronunciations(word, "en")
    if len(variants) < 2 or interjection(word, "en"):
        return variants
    after = pronunciations(following, "en") if following else ()
    stand_in = "" if not after else "apples" if after[0].phones[0] in VOWELS else "cats"
    return _ranked(word, previous if previous in _CUE_SET else "", stand_in)


@lru_cache(maxsize=1 << 14)
def _ranked(word: str, cue: str, stand_in: str) -> tuple[Pronunciation, ...]:
    variants = pronunciations(word, "en")
    phrase = f"{'we' if cue == 'i' else cue} {word} {stand_in}".split()
    said = espeak.transcribe(" ".join(phrase), espeak.VOICES["en"]).split()
    if len(said) != len(phrase):
        # It runs some pairs together, such as "of the".
        return _ranked(word, "", stand_in) if cue else variants
    sounds = ipa.parse(said[bool(cue)], "en")[0]
    if not sounds:
        return variants
    if sounds[-1][0] == "ɪ":
        sounds[-1] = ("i", sounds[-1][1])
    expected = from_sounds(sounds)
    return tuple(sorted(variants, key=lambda variant: _distance(variant, expected)))


def _distance(first: Pronunciation, second: Pronunciation) -> int:
    """An edit distance, in which a phone costs 4, one reduced vowel for another 2, and a vowel's stress 1."""
    row = [4 * count for count in range(len(second.phones) + 1)]
    for phone, stress in zip(first.phones, first.stress, strict=True):
        above, row = row, [row[0] + 4]
        for index, (other, other_stress) in enumerate(zip(second.phones, second.stress, strict=True)):
            cost = 0 if phone == other else 2 if {phone, other} <= _REDUCED else 4
            cost += phone in VOWELS and (stress == PRIMARY) != (other_stress == PRIMARY)
            row.append(min(above[index] + cost, above[index + 1] + 4, row[index] + 4))
    return row[-1]
