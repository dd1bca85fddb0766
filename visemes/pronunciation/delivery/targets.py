"""Which syllable of each word of a text should be stressed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from ...alignment import Token
from ...phonetics.phones import VOWELS
from ...text import Lexicon, cmudict, espeak, ipa
from ...text.pronouncer import SpokenWord, spoken_words
from ...text.pronunciation import PRIMARY, SECONDARY, Pronunciation
from ...text.tokens import token_of
from ...util.lists import word_set
from .heteronyms import stressed_syllables

# The languages whose stress is judged, and their words that running speech leaves without any.
# Basque is not among them: its dialects stress different syllables, and the standard prescribes none.
_UNSTRESSED_WORDS = {
    "en": word_set("any into onto upon until unto within without throughout being gonna wanna"),
    "es": word_set(
        """ante aunque bajo como contra cuando cuanta cuantas cuanto cuantos cuya cuyas cuyo cuyos desde donde durante
        entre hacia hasta mediante mientras nuestra nuestras nuestro nuestros para pero porque quienes sino sobre una
        unas unos vuestra vuestras vuestro vuestros"""
    ),
}
_BRITISH_VOICE = "en"


@dataclass(frozen=True, slots=True)
class Target:
    """One way to say a word of `count` syllables. Natives may stress any of `accepted`, and mostly `expected`."""

    count: int
    expected: int
    accepted: frozenset[int]


def stress_targets(tokens: Sequence[Token], lang: str, lexicon: Lexicon | None) -> list[dict[int, Target]]:
    """For each token, by its number of syllables. One that is read as several words, such as a year, has none."""
    if lang not in _UNSTRESSED_WORDS:
        return [{} for _ in tokens]
    readings = spoken_words([token.shown for token in tokens], lang, lexicon)
    spellings = [token_of(token.shown).core for token in tokens]
    starts = [index for index, token in enumerate(tokens) if token.starts_phrase or not index]
    found: list[dict[int, Target]] = []
    for start, end in pairwise([*starts, len(tokens)]):
        for index in range(start, end):
            words = [reading[0] for reading in readings[index] if len(reading) == 1]
            if len(readings[index][0]) != 1 or not _is_judged(words[0].spelling, lang):
                found.append({})
                continue
            is_english = lang == "en" and bool(words[0].spelling)
            by_grammar = stressed_syllables(spellings[start:end], index - start) if is_english else None
            found.append(_targets(words, by_grammar, is_english=is_english, ends_phrase=index == end - 1))
    return found


def _is_judged(spelling: str, lang: str) -> bool:
    """A word from a lexicon has no spelling. The stress of an English word that CMUdict lacks is only a guess."""
    is_guessed = lang == "en" and spelling and not cmudict.look_up(spelling.removesuffix("'s"))
    return spelling not in _UNSTRESSED_WORDS[lang] and not is_guessed


def _targets(
    words: Sequence[SpokenWord], by_grammar: tuple[int, ...] | None, *, is_english: bool, ends_phrase: bool
) -> dict[int, Target]:
    patterns = [_pattern(variant) for word in words for variant in word.variants]
    british = _british(words[0].spelling) if is_english else ()
    found: dict[int, Target] = {}
    for usual in patterns:
        if (count := len(usual)) < 2 or count in found or PRIMARY not in usual:
            continue
        if by_grammar:
            found[count] = Target(count, by_grammar[0], frozenset(by_grammar))
            continue
        alike = [pattern for pattern in (*patterns, british) if len(pattern) == count]
        accepted = {place for pattern in alike for place, level in enumerate(pattern) if level == PRIMARY}
        expected = count - 1 - usual[::-1].index(PRIMARY)
        if is_english and not ends_phrase:
            # Stress may move back to a strong syllable before another word: "JApanese food".
            accepted |= {place for place in range(expected) if usual[place] == SECONDARY}
        found[count] = Target(count, expected, frozenset(accepted))
    return {count: target for count, target in found.items() if len(target.accepted) < count}


def _pattern(way: Pronunciation) -> tuple[int, ...]:
    return tuple(level for phone, level in zip(way.phones, way.stress, strict=True) if phone in VOWELS)


@lru_cache(maxsize=1 << 12)
def _british(spelling: str) -> tuple[int, ...]:
    """CMUdict is American, and lacks "GArage" and "BALlet"."""
    sounds = ipa.nearest_sounds(espeak.transcribe(spelling, _BRITISH_VOICE), "en")
    return tuple(level for phone, level in sounds if phone in VOWELS)
