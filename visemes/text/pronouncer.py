"""Text to pronunciations: each token is expanded to spoken words, and each word is looked up."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..util.checks import check_type
from . import cmudict, espeak
from .context import in_context
from .expressive import false_start, stutter
from .lexicon import Lexicon
from .pronunciation import Pronunciation, Word, from_sounds, joined, sounds_of
from .reading import read
from .script import script_words
from .tokens import Token, token_of
from .variants import MAX_VARIANTS, combinations
from .words import linked, native_variants, possessive, pronunciations


class SpokenWord(NamedTuple):
    """One of the words that a token is read as. A word from the user's lexicon has no spelling."""

    spelling: str
    variants: tuple[Pronunciation, ...]


Reading = list[SpokenWord]


def pronounce(text: str, *, lang: str = "en", lexicon: Lexicon | None = None) -> list[Word]:
    """One Word for each whitespace-separated token of the text.

    Markup, speakers' labels and stage directions have no pronunciations.
    """
    check_language(lang)
    words = script_words(text, lang)
    found = pronunciations_of([word.said for word in words], lang, lexicon)
    return [Word(word.written, ways) for word, ways in zip(words, found, strict=True)]


def pronunciations_of(words: Sequence[str], lang: str, lexicon: Lexicon | None) -> list[tuple[Pronunciation, ...]]:
    return [_pronunciations(readings) for readings in spoken_words(words, lang, lexicon)]


def spoken_words(words: Sequence[str], lang: str, lexicon: Lexicon | None) -> list[list[Reading]]:
    """For each word, at least one reading. An empty word says nothing, and does not part its neighbours."""
    check_language(lang)
    check_type("the lexicon", lexicon, Lexicon | None, "a Lexicon, as Lexicon.load(path) makes it")
    spoken = iter(_spoken_tokens([token_of(word) for word in words if word], lang, lexicon))
    return [next(spoken) if word else [[]] for word in words]


def _spoken_tokens(tokens: list[Token], lang: str, lexicon: Lexicon | None) -> list[list[Reading]]:
    readings = read(tokens, lang)
    spoken = []
    for index, token in enumerate(tokens):
        previous = readings[index - 1][0].rpartition(" ")[2] if index and not tokens[index - 1].closing else ""
        following = readings[index + 1][0].partition(" ")[0] if index + 1 < len(tokens) and not token.closing else ""
        spoken.append(
            _listed(token.core, lang, lexicon)
            or _elided(token, lang)
            or _stuttered(tokens, index, lang, lexicon)
            or [_said([previous, *reading.split(), following], lang, lexicon) for reading in readings[index]]
        )
    return spoken


def check_language(lang: str) -> None:
    espeak.voice_for(lang)


def _said(words: list[str], lang: str, lexicon: Lexicon | None) -> Reading:
    """The first and the last of `words` are only context."""
    reading = []
    for previous, word, following in zip(words, words[1:], words[2:], strict=False):
        if listed := _listed(word, lang, lexicon):
            reading += listed[0] if len(listed) == 1 else [SpokenWord("", _pronunciations(listed))]
        elif variants := in_context(word, previous, following) if lang == "en" else linked(word, following, lang):
            reading.append(SpokenWord(word, native_variants(word, variants) if lang == "en" else variants))
    return reading


def _listed(word: str, lang: str, lexicon: Lexicon | None) -> list[Reading]:
    if lexicon is None:
        return []
    readings: list[Reading] = []
    for entry in lexicon._look_up(word, lang):
        if isinstance(entry, Pronunciation):
            readings.append([SpokenWord("", (entry,))])
        else:
            respelled = (said for token in spoken_words(entry.split(), lang, None) for said in token[0])
            # The "zay" of "ho zay" is no acronym. Accents of Spanish and Basque still count.
            readings.append([SpokenWord(text, ways[:1] if lang == "en" else ways) for text, ways in respelled])
    if not readings and lang == "en" and word.endswith("'s"):
        for owner in _pronunciations(_listed(word[:-2], lang, lexicon)):
            owned = from_sounds(possessive(sounds_of(owner)))
            readings.append([SpokenWord("", (owned,))])
    return readings


def _elided(token: Token, lang: str) -> list[Reading]:
    """The apostrophe of "'em" or "goin'" is part of the word, not a quotation mark."""
    if lang == "en" and token.opening.endswith("'") and token.core in ("em", "n", "tis", "til"):
        word = f"'{token.core}"
    elif lang == "en" and token.closing.startswith("'") and token.core.endswith("in") and len(token.core) > 3:
        # CMUdict has few of these, but it has their forms in -ing.
        whole = [variant for variant in cmudict.look_up(f"{token.core}g") if variant[-1][0] == "ŋ"]
        variants = tuple(from_sounds([*sounds[:-1], ("n", 0)]) for sounds in whole)
        return [[SpokenWord(token.core, variants)]] if variants else []
    else:
        return []
    return [[SpokenWord(word, pronunciations(word, lang))]]


def _stuttered(tokens: list[Token], index: int, lang: str, lexicon: Lexicon | None) -> list[Reading]:
    """Within a token, as in "W-w-what", or in tokens of their own, as in "W... w... what"."""
    token = tokens[index]
    if found := stutter(token.core):
        starts, word = found
    elif token.closing.startswith(("-", "—", "..")) and re.fullmatch("[^\\Waeiouy\\d]{1,3}", token.core):
        starts, word = [token.core], next((it.core for it in tokens[index : index + 5] if it.core != token.core), "")
        is_letter = index and token.cased.isupper() and not tokens[index - 1].closing
        if is_letter or not word.startswith(token.core):
            return []
    else:
        return []
    whole = _spoken_tokens([token_of(word)], lang, lexicon)[0][0]
    if not whole:
        return []
    tries = [SpokenWord("", false_start(start, whole[0].variants[0], lang)) for start in starts]
    # An actor seldom stutters as many times as the script does.
    return [tries[skipped:] + whole for skipped in range(len(tries) + 1)] if found else [tries]


def _pronunciations(readings: list[Reading]) -> tuple[Pronunciation, ...]:
    """Every reading comes before the rarer ways to say any one of them."""
    if len(readings) == 1 and len(readings[0]) == 1:
        return _distinct(readings[0][0].variants)
    each = [[joined(parts) for parts in combinations([word.variants for word in one])] for one in readings if one]
    by_rank = (variants[rank] for rank in range(MAX_VARIANTS) for variants in each if rank < len(variants))
    return _distinct(by_rank)[:MAX_VARIANTS]


def _distinct(variants: Iterable[Pronunciation]) -> tuple[Pronunciation, ...]:
    """Of those that differ only in stress, the first."""
    first: dict[tuple[str, ...], Pronunciation] = {}
    for variant in variants:
        first.setdefault(variant.phones, variant)
    return tuple(first.values())
