"""Chooses the accent to hold a speaker to, where none was asked for."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...alignment import Token
from ..measurement.analysis import Analysis
from ..measurement.attempt import Attempt, align_attempt
from .detector import detect_errors

# Another accent must remove so many errors, and such a share of them. A missing r among other errors is a learner's.
_MARGINS = {"en": (1.2, 0.3), "es": (0.2, 0.0)}


def align_in_best_accent(analysis: Analysis, by_accent: Mapping[str | None, Sequence[Token]], lang: str) -> Attempt:
    """`by_accent` has the text's tokens in one accent, or in the usual one and another."""
    (accent, tokens), *others = by_accent.items()
    best = align_attempt(analysis.evidence, tokens, lang, accent)
    for accent, differing in others:
        errors, (fewest, share) = _errors(analysis, best) if differing != tokens else 0.0, _MARGINS[lang]
        if (to_beat := errors - max(fewest, share * errors)) > 0:
            other = align_attempt(analysis.evidence, differing, lang, accent)
            best = other if _errors(analysis, other) < to_beat else best
    return best


def _errors(analysis: Analysis, attempt: Attempt) -> float:
    """The expected number, with the phones of words that were left out."""
    left_out = sum(len(way.phones) for word in attempt.words if not word.said for way in word.token.variants[:1])
    if not len(attempt.phones):
        return left_out
    found = detect_errors(analysis, attempt)
    return left_out + float((0.5 + 0.5 * np.tanh(np.column_stack((found.odds, found.added_odds)) / 2)).sum())
