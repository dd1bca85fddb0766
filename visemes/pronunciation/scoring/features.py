"""The calibration's input features. The speaking rate is left out, so that slow speech is not penalized."""

import numpy as np

from ...alignment.search.scores import log_posteriors
from ...phonetics.phones import MANNERS, PHONES, SILENCE
from ...util.arrays import Floats
from ..detection import Detections
from ..detection.variation import accepted, candidates
from ..measurement.attempt import Attempt, means
from ..reference.matrix import ZScores

# This many of the first columns do not depend on the language. Spanish and Basque are scored from them alone.
GENERAL = 16
_SAME_VISEME = np.array([[one.viseme is other.viseme for one in PHONES] for other in PHONES])
_LONGEST_PAUSE = 100  # frames


def features_of(attempt: Attempt, z_scores: ZScores, found: Detections) -> Floats:
    """(phones, columns)"""
    rows, phones, posteriors = np.arange(len(attempt.phones)), attempt.phones, attempt.evidence.posteriors
    z, heard = np.clip(z_scores.z, -8, 5), means(posteriors, attempt.frames)
    general = [z / 2, np.minimum(z + 1, 0) / 2, np.maximum(z[:, 1] - 1, 0), attempt.place == 0, attempt.ends_word]
    general += [MANNERS[phones, -1], 1 / np.bincount(attempt.word)[attempt.word]]

    odds = np.clip(found.odds, -8, 8) / 4
    general += [odds, np.maximum(odds, 0), np.tanh(odds * 2), np.clip(found.added_odds.max(1), -8, 8) / 4]

    gains = np.where(candidates(attempt) & ~accepted(attempt), np.maximum(attempt.gains, -100), -100)
    omission, ranked = gains[:, SILENCE], np.sort(np.delete(gains, SILENCE, axis=1))
    rivals = np.column_stack(
        (omission, ranked[:, [-1, -2, -4, -8]], np.where(_SAME_VISEME[phones], -100, gains).max(1))
    )
    general += [np.arcsinh(rivals[:, :2].clip(0) / 4) / 2, z_scores.mean[:, 0] / 2]
    lengths = np.diff(attempt.frames) / max(attempt.pace, 1)
    entropy = means(-(posteriors * log_posteriors(posteriors)).sum(1, keepdims=True), attempt.frames)
    peak = np.array(
        [
            posteriors[start:end, phone].max(initial=0)
            for phone, (start, end) in zip(phones, attempt.frames, strict=True)
        ]
    )
    level = means(attempt.evidence.level[:, None], attempt.frames)
    pauses = np.minimum((attempt.frames[1:, 0] - attempt.frames[:-1, 1]) / attempt.pace, _LONGEST_PAUSE)
    unscripted = means(1 - posteriors[:, [SILENCE]], np.column_stack((attempt.frames[:-1, 1], attempt.frames[1:, 0])))
    gaps = np.log1p(np.column_stack((pauses, pauses * unscripted[:, 0])).clip(0) / 10)
    columns = [
        *general,
        attempt.acoustic / 3,
        attempt.duration,
        np.arcsinh(rivals / 4) / 2,
        np.arcsinh(rivals / np.maximum(lengths, 1)) / 2,
        np.log(peak + 1e-3) / 3,
        np.sqrt(peak),
        heard[rows, phones],
        (heard * _SAME_VISEME[phones]).sum(1),
        (heard @ MANNERS * MANNERS[phones]).sum(1),
        entropy - 1,
        np.clip((level - np.median(level)) / 15, -3, 2),
        np.pad(gaps, ((1, 0), (0, 0))),
        np.pad(gaps, ((0, 1), (0, 0))),
        z_scores.deviation[:, 0] - 1,
        MANNERS[phones],
        MANNERS[attempt.before] / 2,
        MANNERS[attempt.after] / 2,
        np.eye(len(PHONES))[phones],
        np.sqrt(heard.clip(0)),
    ]
    return np.column_stack(columns).astype(np.float32)
