"""Chooses the accent that a speaker is scored against, when the caller gave none."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...alignment import Token
from ...alignment.words import skipped_phones
from ..measurement.analysis import Analysis
from ..measurement.attempt import Attempt, align_attempt
from .detector import Detections, detect_errors

# To be chosen, the other accent must remove at least this many expected errors, and this share of them. A speaker who
# drops an r and makes many other errors is more likely a learner than British.
_MARGINS = {"en": (1.2, 0.3), "es": (0.2, 0.0)}


def align_in_best_accent(
    analysis: Analysis, by_accent: Mapping[str | None, Sequence[Token]], lang: str
) -> tuple[Attempt, Detections | None]:
    """The attempt, and its errors if the choice of accent needed them.

    `by_accent` has the text's tokens in one accent, or in the usual one and then another.
    """
    (accent, tokens), *others = by_accent.items()
    best, detections = align_attempt(analysis.evidence, tokens, lang, accent), None
    for other_accent, other_tokens in others:
        if other_tokens == tokens:
            continue
        (errors, detections), (fewest, share) = _errors(analysis, best), _MARGINS[lang]
        if (to_beat := errors - max(fewest, share * errors)) > 0:
            other = align_attempt(analysis.evidence, other_tokens, lang, other_accent)
            other_errors, other_detections = _errors(analysis, other)
            if other_errors < to_beat:
                best, detections = other, other_detections
    return best, detections


def _errors(analysis: Analysis, attempt: Attempt) -> tuple[float, Detections | None]:
    """The expected number of errors, including the phones of skipped words, and the detections behind it."""
    skipped = skipped_phones(attempt.words)
    if not len(attempt.phones):
        return skipped, None
    found = detect_errors(analysis, attempt)
    return skipped + float((0.5 + 0.5 * np.tanh(np.column_stack((found.odds, found.added_odds)) / 2)).sum()), found
