"""The accepted pronunciations of each token of a text, in one accent."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...alignment import Token, tokens_of
from ...alignment.script.tokens import RARE_COST, Variant, most_variants
from ...phonetics.phones import PHONE_INDEX, VOWELS
from ...text import Lexicon
from ...text.accents import CASTILIAN, LANGUAGE_ACCENTS, in_accent
from ...text.pronouncer import pronunciations_of, spoken_words
from ...util.errors import InputError

_SESEO = {PHONE_INDEX["θ"]: PHONE_INDEX["s"]}


@dataclass(frozen=True, slots=True)
class Form(Variant):
    stress: tuple[int, ...]  # of each phone's syllable


def checked_tokens(text: str, lang: str, lexicon: Lexicon | None = None, accent: str | None = None) -> list[Token]:
    """Tokens whose variants are Forms. There are no casual forms, which would accept a dropped ending.

    With no `accent`, English is American, and Spanish has the forms with θ and those without.
    """
    tokens = tokens_of(text, lang=lang, lexicon=lexicon, casual=False)
    if not any(token.variants for token in tokens):
        raise InputError("the text has no words; give the sentence that was to be said")
    shown = [token.shown for token in tokens]
    ways = [tuple(way for way in one if way.phones) for one in pronunciations_of(shown, lang, lexicon)]
    for index, (usual, *_) in enumerate(spoken_words(shown, lang, lexicon)):
        before_vowel = any(way.phones[0] in VOWELS for following in ways[index + 1 : index + 2] for way in following)
        spelling = usual[0].spelling if len(usual) == 1 else ""
        found = in_accent(ways[index], spelling, lang, accent, before_vowel=before_vowel)
        kept = found[: most_variants(len(way.phones) for _, way in found)]
        forms = (
            Form(tuple(PHONE_INDEX[phone] for phone in way.phones), number, RARE_COST * bool(rank), way.stress)
            for rank, (number, way) in enumerate(kept)
        )
        tokens[index] = replace(tokens[index], variants=tuple(forms))
    return tokens


def tokens_by_accent(
    text: str, lang: str, lexicon: Lexicon | None, accent: str | None
) -> dict[str | None, list[Token]]:
    """The tokens in the given accent, or else in each accent of the language, with the usual one first."""
    found: dict[str | None, list[Token]] = {}
    for each in [accent] if accent else LANGUAGE_ACCENTS.get(lang) or [None]:
        found[each] = checked_tokens(text, lang, lexicon, each)
        if each == CASTILIAN and _contrasts_theta(found[each]):
            break
    return found


def _contrasts_theta(tokens: Sequence[Token]) -> bool:
    """Whether two words differ only in s and θ. Such a text is a drill of that contrast."""
    words = {token.usual_phones for token in tokens if token.variants}
    return len({tuple(_SESEO.get(phone, phone) for phone in word) for word in words}) < len(words)
