"""Aligns each word of a text to its phones' frames. Unlike `align`, it raises no errors and gives no warnings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..phonetics.phones import SILENCE
from ..util.arrays import Indices
from .boundaries.refinement import ROUNDS, refine
from .evidence import Evidence
from .script.tokens import Token, Variant
from .search.windows import Search

# How much more it costs to leave the script, when the speaker is taken to have read all of it and nothing else.
VERBATIM_DEPARTURE_COST = 100.0


@dataclass(frozen=True, slots=True)
class AlignedWord:
    """Phone `i` of `said` lasts from `bounds[i]` to `bounds[i + 1]`: frames of the Evidence, with fractions.

    A token that was skipped, or is silent, has no `said` and no `bounds`.
    """

    token: Token
    said: Variant | None = None
    bounds: tuple[float, ...] = ()

    def frames(self, phone: int | None = None) -> slice:
        """The frames of the word, or of one of its phones. There is at least one."""
        start, end = (self.bounds[0], self.bounds[-1]) if phone is None else self.bounds[phone : phone + 2]
        return slice(int(start + 0.5), int(end + 0.5))


def align_words(evidence: Evidence, tokens: Sequence[Token], *, lang: str, verbatim: bool = False) -> list[AlignedWord]:
    """One for each token. With `verbatim`, words are placed however they sound, as far as there is room for them."""
    return refined_words(evidence, place_words(evidence, tokens, lang=lang, verbatim=verbatim))


def place_words(
    evidence: Evidence, tokens: Sequence[Token], *, lang: str, verbatim: bool = False, departure_cost: float = 1.0
) -> list[AlignedWord]:
    """The first half of `align_words`: boundaries lie where the search puts them.

    `departure_cost` scales the cost of leaving the script.
    """
    # An optional token that is not heard was a label or a direction, so it was not skipped.
    words = [AlignedWord(replace(it, variants=(), without_markup="") if it.optional else it) for it in tokens]
    for word in Search(tokens, lang=lang, departure_cost=VERBATIM_DEPARTURE_COST if verbatim else departure_cost).run(
        evidence
    ):
        words[word.index] = AlignedWord(tokens[word.index], word.variant, word.bounds)
    return words


def refined_words(evidence: Evidence, words: Sequence[AlignedWord], *, rounds: int = ROUNDS) -> list[AlignedWord]:
    """The second half of `align_words`, which refines the boundaries. `rounds` limits the adaptation to the speaker."""
    phones, bounds, firsts = chain(words, len(evidence))
    times = refine(evidence, phones, bounds, rounds=rounds).tolist()
    return [
        AlignedWord(word.token, word.said, tuple(times[first : first + len(word.bounds)]))
        for word, first in zip(words, firsts, strict=True)
    ]


def chain(words: Sequence[AlignedWord], frames: int) -> tuple[Indices, Indices, list[int]]:
    """Phones that cover all the frames, their bounds, and each word's first phone. A gap between words is one pause."""
    phones, bounds, firsts = list[int](), [0.0], []
    for word in words:
        if word.said and word.bounds[0] > bounds[-1]:
            phones.append(SILENCE)
            bounds.append(word.bounds[0])
        firsts.append(len(phones))
        phones += word.said.phones if word.said else ()
        bounds += word.bounds[1:]
    if bounds[-1] < frames:
        phones.append(SILENCE)
        bounds.append(frames)
    return np.array(phones, np.intp), np.array(bounds, np.intp), firsts


def skipped_phones(words: Sequence[AlignedWord]) -> int:
    """The number of phones in the words that were not said."""
    return sum(len(word.token.usual_phones) for word in words if not word.said)
