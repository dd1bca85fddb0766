"""The script as the search needs it: each token's ways of being said, and where a speaker may leave the text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...phonetics.phones import PHONE_INDEX
from ...text import Lexicon
from ...text.pronouncer import pronunciations_of
from ...text.script import ScriptWord, script_words
from .casual import Phones, casual_forms

# What any pronunciation but the usual one costs, in log probability.
RARE_COST = 1.0
_MOST_VARIANTS, _MOST_PHONES = 32, 400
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
    """A whitespace-separated word of a script. A token with no variants is silent, like a lone dash.

    `text` is as written. An `optional` token may be a speaker's label or a direction, so the recording decides.
    `expected` is whether the text suggests that it is said. `turn` is as in ScriptWord.
    """

    text: str
    variants: tuple[Variant, ...]
    starts_phrase: bool
    without_markup: str | None = None
    optional: bool = False
    expected: bool = True
    turn: str | None = None

    @property
    def usual_phones(self) -> tuple[int, ...]:
        return self.variants[0].phones if self.variants else ()

    @property
    def shown(self) -> str:
        """A tag, a label or a direction shows nothing."""
        return self.text if self.without_markup is None else self.without_markup


def tokens_of(
    text: str, *, lang: str, lexicon: Lexicon | None = None, casual: bool = True, optional: bool = False
) -> list[Token]:
    """One for each whitespace-separated token. `casual` adds the sounds that fluent English drops or blurs.

    Without `optional`, the text alone decides what is a label or a direction.
    """
    return _tokens(script_words(text, lang), lang, lexicon, casual, optional)


def plain_tokens(words: Sequence[str], *, lang: str, lexicon: Lexicon | None = None) -> list[Token]:
    """For words that were all said. None is taken for markup, a label or a direction."""
    plain = [ScriptWord(word, word, spoken=True, starts_line=not number) for number, word in enumerate(words)]
    return _tokens(plain, lang, lexicon, casual=True, optional=False)


def _tokens(words: list[ScriptWord], lang: str, lexicon: Lexicon | None, casual: bool, optional: bool) -> list[Token]:
    # If every word were optional, the script would fit any recording by being skipped whole.
    optional = optional and any(not word.optional and any(map(str.isalnum, word.said)) for word in words)
    shown = [word.text if optional else word.said for word in words]
    spellings = [tuple(way.phones for way in ways if way.phones) for ways in pronunciations_of(shown, lang, lexicon)]
    ends_phrase = [bool(word.pause) or word.text.rstrip(_CLOSERS).endswith(_PHRASE_ENDS) for word in words]
    tokens = []
    for index, word in enumerate(words):
        runs_on = index + 1 < len(words) and spellings[index + 1] and not ends_phrase[index]
        following = spellings[index + 1][0][0] if runs_on else ""
        variants = _variants(spellings[index], following if casual and lang == "en" else None)
        starts_phrase = word.starts_line or ends_phrase[index - 1] or not shown[index - 1]
        is_optional = optional and word.optional
        turn = None if word.optional and word.spoken and not optional else word.turn
        tokens.append(Token(word.written, variants, starts_phrase, shown[index], is_optional, word.spoken, turn))
    return tokens


@lru_cache(maxsize=4096)
def _variants(spellings: tuple[Phones, ...], following: str | None) -> tuple[Variant, ...]:
    """The variants of a token. If `following` is None, no casual forms are added."""
    found = [(phones, number, RARE_COST if number else 0.0) for number, phones in enumerate(spellings)]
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
    return tuple(variants.values())[: most_variants(map(len, variants))]


def most_variants(lengths: Iterable[int]) -> int:
    """How many of a token's variants to keep, given their numbers of phones, so that the graph stays small."""
    return min(_MOST_VARIANTS, 1 + _MOST_PHONES // max(lengths, default=1))
