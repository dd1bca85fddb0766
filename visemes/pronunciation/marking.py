"""The marks of what was said, by the plain method or by the calibration."""

import numpy as np
from numpy.typing import NDArray

from ..phonetics.phones import SILENCE
from ..util.arrays import Indices
from .calibration import LOWEST, Marks, marks, weights
from .features import features_of
from .matrix import Standing
from .plain import plain_scores
from .reading import Reading

# A phone that scores this much was said right, whatever else fits it.
_RIGHT = 7.0
# In log probability: how much better a rival must fit to be named.
_CLEAR_GAIN = 1.0
# Some phone nearly always fits the few frames between two others, so leaving out need not gain as much as that.
_OMISSION_SHARE, _LONGEST_LEFT_OUT = 0.5, 6  # frames
_MOST_IF_LEFT_OUT = 5.0
# Experts forgive a fluent speaker a single wrong sound, but a learner drilling a minimal pair needs to hear of it.
# So in a good sentence a phone's score has a ceiling, which falls as its best rival's gain rises.
_GOOD_SENTENCE = 8.8
_CEILING_GAINS, _CEILINGS = (22.0, 26.0, 55.0), (10.0, 6.9, 4.0)


def marked(reading: Reading, standing: Standing, *, plain: bool) -> tuple[Marks, Indices]:
    """Also gives the phone that was heard for each, or SILENCE if it was left out."""
    starts = np.flatnonzero(reading.place == 0)
    if plain:
        phones = plain_scores(standing)
        heard = _heard(reading, phones < _RIGHT)
        phones[heard == SILENCE] = LOWEST
        words = np.add.reduceat(phones, starts) / np.diff(starts, append=len(phones))
        return Marks(phones, words.astype(np.float32), float(phones.mean())), heard
    found = _calibrated(reading, standing, starts)
    if found.sentence >= _GOOD_SENTENCE:
        ceilings = np.interp(reading.gains.max(1), _CEILING_GAINS, _CEILINGS)
        # What a teacher's natives say is right, whatever the recognizer would call it.
        np.minimum(found.phones, ceilings, out=found.phones, where=standing.taught == 0)
    heard = _heard(reading, found.phones < _RIGHT)
    np.minimum(found.phones, _MOST_IF_LEFT_OUT, out=found.phones, where=heard == SILENCE)
    return found, heard


def _calibrated(reading: Reading, standing: Standing, starts: Indices) -> Marks:
    """The general network sees little but z-scores, so it follows the reference.

    It marks the languages that have no experts' labels, and English as far as a teacher's natives set the standard.
    """
    features, share = features_of(reading, standing), float(standing.taught.mean())
    kind = reading.evidence.kind
    if reading.lang != "en":
        return marks(weights(kind, "general"), features, starts)
    english = marks(weights(kind, "english"), features, starts)
    if not share:
        return english
    general = marks(weights(kind, "general"), features, starts)
    return Marks(
        english.phones + share * (general.phones - english.phones),
        english.words + share * (general.words - english.words),
        english.sentence + share * (general.sentence - english.sentence),
    )


def _heard(reading: Reading, poor: NDArray[np.bool_]) -> Indices:
    best, omission = reading.gains.max(1), reading.gains[:, SILENCE]
    is_short = np.diff(reading.frames)[:, 0] < _LONGEST_LEFT_OUT * max(reading.pace, 1)
    instead = np.where(is_short & (omission > _OMISSION_SHARE * best), SILENCE, reading.gains.argmax(1))
    return np.where(poor & (best > _CLEAR_GAIN), instead, reading.phones)
