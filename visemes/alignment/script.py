"""The script as the search needs it: each token's ways of being said, and where a speaker may leave the text."""

from dataclasses import dataclass
from functools import lru_cache

from ..phonetics.phones import PHONE_INDEX
from ..text import Lexicon, pronounce
from .casual import Phones, casual_forms

_MOST_VARIANTS, _MOST_PHONES = 32, 400
_RARE_COST = 1.0
_PHRASE_ENDS = tuple(".,;:!?…—–")
_CLOSERS = "\"'”’»)]"


@dataclass(frozen=True, slots=True)
class Variant:
    """`phones` index PHONES. They are the token's pronunciation number `pronunciation`, or a casual form of it."""

    phones: tuple[int, ...]
    pronunciation: int
    cost: float


@dataclass(frozen=True, slots=True)
class Token:
    """One with no variants is silent, like a lone dash."""

    text: str
    variants: tuple[Variant, ...]
    starts_phrase: bool


def tokens_of(text: str, *, lang: str, lexicon: Lexicon | None = None, casual: bool = True) -> list[Token]:
    """One for each whitespace-separated token. `casual` adds the sounds that fluent English drops or blurs."""
    words = pronounce(text, lang=lang, lexicon=lexicon)
    spellings = [tuple(way.phones for way in word.pronunciations if way.phones) for word in words]
    starts_line = [not place for line in text.splitlines() for place in range(len(line.split()))]
    ends_phrase = [word.text.rstrip(_CLOSERS).endswith(_PHRASE_ENDS) for word in words]
    tokens = []
    for index, word in enumerate(words):
        runs_on = index + 1 < len(words) and spellings[index + 1] and not ends_phrase[index]
        following = spellings[index + 1][0][0] if runs_on else ""
        variants = _variants(spellings[index], following if casual and lang == "en" else None)
        tokens.append(Token(word.text, variants, starts_line[index] or ends_phrase[index - 1]))
    return tokens


@lru_cache(maxsize=4096)
def _variants(spellings: tuple[Phones, ...], following: str | None) -> tuple[Variant, ...]:
    """With no `following`, there are no casual forms."""
    found = [(phones, number, _RARE_COST if number else 0.0) for number, phones in enumerate(spellings)]
    if following is not None:
        found += [
            (form, number, cost + extra)
            for phones, number, cost in found
            for form, extra in casual_forms(phones, following)
        ]
    variants: dict[Phones, Variant] = {}
    for phones, number, cost in found:
        if phones not in variants or cost < variants[phones].cost:
            variants[phones] = Variant(tuple(PHONE_INDEX[phone] for phone in phones), number, cost)
    longest = max(map(len, variants), default=1)
    return tuple(variants.values())[: min(_MOST_VARIANTS, 1 + _MOST_PHONES // longest)]
