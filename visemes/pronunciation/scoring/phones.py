"""The marks of what was said, by the plain method or by the detector and the calibration."""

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

# For the plain method, in log probability: how much better a rival must fit to be named.
_CLEAR_GAIN = 1.0
# Some phone nearly always fits the few frames between two others, so leaving out need not gain as much as that.
_OMISSION_SHARE, _LONGEST_LEFT_OUT = 0.5, 6  # frames

# The detector decides whether a phone is right, and the calibration how good it is. These are log odds of an error,
# and the scores between which a phone is then held.
_ODDS = (-4.0, -2.5, -1.0, -0.3, 0.0, 2.0, 6.0)
_LEAST = (7.0, 2.0, 2.0, 2.0, 2.0, 2.0, 2.0)
_MOST = (10.0, 10.0, 10.0, 9.0, 6.99, 6.8, 5.5)
_MOST_FOR_WORD = (10.0, 10.0, 10.0, 10.0, 7.94, 7.94, 7.8)
# The threshold moves with the sentence's median odds: two medians, and the allowance at each. A strong accent raises
# the odds of every phone, also of those that experts pass. Spanish and Basque have thresholds from noisy recordings.
_ALLOWANCES = {"en": ((-5.2, -3.7), (0.0, 2.2))} | dict.fromkeys(("es", "eu"), ((-7.5, -6.0), (-1.0, 0.0)))
# Fewer phones than this, as in a drill, say little of an accent.
_PHONES_FOR_ALLOWANCE = (6, 12)
# Above these odds a phone gets no praise, whatever its score. Only a part of the allowance applies to them.
_DOUBTFUL_ODDS, _DOUBTFUL_ALLOWANCE = -1.0, 0.15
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
    """`shipped` is the standing among the shipped natives, which is what the calibration was fitted to."""
    network = weights(attempt.evidence.kind, "english" if attempt.lang == "en" else "general")
    starts = np.flatnonzero(attempt.place == 0)
    return bounded(calibrated_scores(network, features_of(attempt, shipped, found), starts), attempt, found)


def bounded(calibrated: Scores, attempt: Attempt, found: Detections) -> ScoredPhones:
    """Experts may forgive one wrong sound, or mark its neighbours down too. A learner must hear which it was."""
    allowance = np.float32(np.interp(np.median(found.odds), *_ALLOWANCES[attempt.lang]))
    allowance *= np.float32(np.interp(len(found.odds), _PHONES_FOR_ALLOWANCE, (float(allowance < 0), 1.0)))
    doubtful = found.disputed | (found.odds > _DOUBTFUL_ODDS + _DOUBTFUL_ALLOWANCE * allowance)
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
