"""The detector's input features. They include no z-scores, so a teacher's reference does not change them."""

from dataclasses import dataclass

import numpy as np

from ...phonetics.phones import MANNERS, PHONES, SILENCE
from ...text.accents import BRITISH
from ...text.pronunciation import PRIMARY, UNSTRESSED
from ...util.arrays import Floats
from ..measurement.attempt import Attempt, means
from .classifier import lengths_of
from .variation import candidates, own_phones

# The kinds of evidence for each phone, in the order of `Features.support`.
GAIN, POSTERIOR, CLASSIFIER, ADDED_BEFORE, ADDED_AFTER = range(5)
_LEAST_LOG = -12.0


@dataclass(frozen=True, eq=False)
class Features:
    support: Floats  # (phones, 5, PHONES): for each phone in this one's place, or beside it
    summary: Floats  # (phones, columns)
    by_classifier: Floats  # (phones, columns): zeros where there is no classifier


def features_of(attempt: Attempt, classified: Floats | None) -> Features:
    """`classified` has the classifier's log probabilities."""
    rows, phones, own = np.arange(len(attempt.phones)), attempt.phones, own_phones(attempt.lang)
    heard = means(attempt.evidence.posteriors, attempt.frames).clip(0)
    gains, added = np.arcsinh(attempt.gains / 4) / 2, np.arcsinh(attempt.added_gains / 4) / 2
    rivals, lengths = candidates(attempt), lengths_of(attempt)
    ranked = np.sort(np.where(rivals, gains, -2))[:, [-1, -2, -4]]
    level = means(attempt.evidence.level[:, None], attempt.frames)
    summary = [
        ranked,
        gains[:, SILENCE],
        np.arcsinh(np.where(rivals, attempt.gains, -50).max(1) / np.exp(lengths[:, 1]) / 8),
        np.where(own & (np.arange(len(PHONES)) != SILENCE), added, -2).max(2),
        attempt.acoustic / 3,
        np.sqrt(heard[rows, phones]),
        heard[:, ~own].sum(1),
        attempt.duration,
        lengths,
        np.clip((level - np.median(level)) / 15, -3, 2),
        attempt.place == 0,
        attempt.ends_word,
        attempt.stress == PRIMARY,
        attempt.stress == UNSTRESSED,
        attempt.syllables > 1,
        1 / np.bincount(attempt.word)[attempt.word],
        np.full(len(rows), attempt.accent == BRITISH),
        MANNERS[attempt.before],
        MANNERS[attempt.after],
    ]
    odds, by_classifier = np.zeros_like(gains), np.zeros((len(rows), 3))
    if classified is not None:
        logs = np.maximum(classified, _LEAST_LOG) / 4
        odds = logs - logs[rows, phones, None]
        best = np.where(rivals, odds, _LEAST_LOG).max(1)
        by_classifier = np.column_stack((np.ones(len(rows)), logs[rows, phones], best))
    support = np.stack((gains, np.sqrt(heard) * 2, odds, added[:, 0], added[:, 1]), 1)
    return Features(*(part.astype(np.float32) for part in (support, np.column_stack(summary), by_classifier)))
