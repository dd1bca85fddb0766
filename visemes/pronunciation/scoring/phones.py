"""Scores the phones, the words and the sentence, by the plain method or by the detector and the calibration."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...phonetics.phones import SILENCE
from ...util.arrays import Floats, Indices, Mask
from ..detection import Detections
from ..detection.additions import Addition, additions
from ..detection.variation import own_phones
from ..measurement.attempt import Attempt
from ..reference.matrix import ZScores
from ..report import WRONG_BELOW
from .calibration import LOWEST, Scores, calibrated_scores, weights
from .features import features_of
from .plain import plain_scores

# The plain method names a substitute only if it fits better by this much log probability.
_CLEAR_GAIN = 1.0
# Some substitute nearly always fits a few frames, so a short phone counts as omitted if omission gains this share of
# what the best substitute gains.
_OMISSION_SHARE, _LONGEST_LEFT_OUT = 0.5, 6  # frames

# The detector decides whether a phone is right, and the calibration decides how good it is. At each of these log odds
# of an error, a phone's score is kept between _LEAST and _MOST, and its word's at or under _MOST_FOR_WORD.
_ODDS = (-4.0, -2.5, -1.0, -0.3, 0.0, 2.0, 6.0)
_LEAST = (7.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0)
_MOST = (10.0, 10.0, 10.0, 9.0, 6.99, 6.8, 5.5)
_MOST_FOR_WORD = (10.0, 10.0, 10.0, 10.0, 7.94, 7.94, 7.8)
# A strong accent raises the odds of every phone, even those that experts accept. So an allowance is subtracted, which
# is interpolated from the sentence's median odds: each language has two medians and the allowance at each. The
# allowance can be negative in Spanish and Basque, whose thresholds were set on noisy recordings.
_ALLOWANCES = {"en": ((-5.2, -3.7), (0.0, 2.2))} | dict.fromkeys(("es", "eu"), ((-7.5, -6.0), (-1.0, 0.0)))
# Fewer phones than this, as in a drill, say little of an accent.
_PHONES_FOR_ALLOWANCE = (6, 12)
# Above these odds a phone is "unsure", whatever its score. Only this share of the allowance applies here.
_UNSURE_ODDS, _UNSURE_ALLOWANCE = -1.0, 0.15
_MOST_IF_LEFT_OUT = 5.5


@dataclass(frozen=True, eq=False)
class ScoredPhones:
    scores: Scores
    heard: Indices  # the phone that was heard for each, or SILENCE if it was left out
    doubtful: Mask  # whether it may well be wrong
    added: list[Addition] = field(default_factory=list)


def scored_plainly(attempt: Attempt, z_scores: ZScores) -> ScoredPhones:
    starts, phones = np.flatnonzero(attempt.place == 0), plain_scores(z_scores)
    gains = np.where(own_phones(attempt.lang), attempt.gains, -np.inf)
    best, is_short = gains.max(1), np.diff(attempt.frames)[:, 0] < _LONGEST_LEFT_OUT * max(attempt.pace, 1)
    instead = np.where(is_short & (gains[:, SILENCE] > _OMISSION_SHARE * best), SILENCE, gains.argmax(1))
    heard = np.where((phones < WRONG_BELOW) & (best > _CLEAR_GAIN), instead, attempt.phones)
    phones[heard == SILENCE] = LOWEST
    words = np.add.reduceat(phones, starts) / np.diff(starts, append=len(phones))
    return ScoredPhones(
        Scores(phones, words.astype(np.float32), float(phones.mean())), heard, np.zeros(len(heard), bool)
    )


def scored(attempt: Attempt, shipped: ZScores, found: Detections) -> ScoredPhones:
    """`shipped` has the z-scores against the shipped reference alone, since the calibration was fitted to those."""
    network = weights(attempt.evidence.kind, "english" if attempt.lang == "en" else "general")
    starts = np.flatnonzero(attempt.place == 0)
    return bounded(calibrated_scores(network, features_of(attempt, shipped, found), starts), attempt, found)


def bounded(calibrated: Scores, attempt: Attempt, found: Detections) -> ScoredPhones:
    """Makes the calibrated scores agree with the detector, so that a learner is told which sound was wrong.

    The calibration imitates experts, who may overlook one wrong sound or lower its neighbours' scores too.
    """
    allowance = np.float32(np.interp(np.median(found.odds), *_ALLOWANCES[attempt.lang]))
    allowance *= np.float32(np.interp(len(found.odds), _PHONES_FOR_ALLOWANCE, (float(allowance < 0), 1.0)))
    doubtful = found.disputed | (found.odds > _UNSURE_ODDS + _UNSURE_ALLOWANCE * allowance)
    found = replace(found, odds=found.odds - allowance, added_odds=found.added_odds - allowance)
    phones = np.clip(calibrated.phones, _bound(found.odds, _LEAST), _bound(found.odds, _MOST))
    heard = np.where(phones < WRONG_BELOW, found.instead, attempt.phones)
    np.minimum(phones, _MOST_IF_LEFT_OUT, out=phones, where=heard == SILENCE)
    starts, added = np.flatnonzero(attempt.place == 0), additions(attempt, found)
    worst = np.maximum.reduceat(np.where(phones < WRONG_BELOW, np.maximum(found.odds, 0), found.odds), starts)
    for addition in added:
        number = attempt.word[starts].searchsorted(addition.word)
        worst[number] = max(worst[number], addition.odds)
    words = np.minimum(calibrated.words, _bound(worst, _MOST_FOR_WORD))
    return ScoredPhones(Scores(phones, words, calibrated.sentence), heard, doubtful, added)


def _bound(odds: Floats, scores: tuple[float, ...]) -> Floats:
    return np.interp(odds, _ODDS, scores).astype(np.float32)
