"""Fits styles to one speaker's takes, and solves for their intensities.

A take's cues are Gaussian, with mean `neutral + intensities @ directions`, as in a multiple-regression semi-Markov
model. Given its phones, the most likely intensities are then linear in the cues.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..util.arrays import Floats
from .cues import GAIN, Readout
from .general import general

# The general model counts as this many takes: for how takes vary, and for where a style lies.
_PRIOR_VARIATION, _PRIOR_DIRECTION = 30.0, 6.0
_TO_DIAGONAL = 0.25
# Takes of one style differ in its strength. That is the intensity to be measured, so only this share of it counts as
# noise.
_ALONG_STYLE = 0.5
# How far a microphone's level may be from that of the calibration, in dB.
_LEVEL_DRIFT = 2.0
# Without this, two styles that sound alike would be read as a huge amount of one less a huge amount of the other.
_RIDGE = 1.0
# New sentences get lower intensities than the takes that were fitted, and this factor makes up for that.
_BOOST = 1.15


class Takes(NamedTuple):
    cues: Floats
    seconds: Floats

    @property
    def mean(self) -> Floats:
        return np.asarray(np.average(self.cues, 0, self.seconds))


def solved(directions: np.ndarray, covariance: np.ndarray, ridge: float) -> Floats:
    """The weights (styles, cues) that give the most likely intensities."""
    pulls = np.linalg.solve(covariance, directions.T).T
    return np.linalg.solve(pulls @ directions.T + ridge * np.eye(len(directions)), pulls).astype(np.float32, order="C")


def toward_diagonal(covariance: np.ndarray, share: float) -> np.ndarray:
    return np.asarray((1 - share) * covariance + share * np.diag(np.diag(covariance)))


def fitted(neutral: Takes, styles: Sequence[Takes]) -> Readout:
    model = general()
    own = np.array([takes.mean - neutral.mean for takes in styles], float)
    level = np.outer(own @ GAIN / (GAIN @ GAIN), GAIN)
    typical = own @ model.familiar.T @ model.directions
    typical += level - np.outer(typical @ GAIN / (GAIN @ GAIN), GAIN)
    counts = np.array([[len(takes.cues)] for takes in styles])
    directions = own + (typical - own) * _PRIOR_DIRECTION / (_PRIOR_DIRECTION + counts)

    residuals = [neutral.cues - neutral.mean]
    for takes, direction in zip(styles, directions, strict=True):
        along = solved(direction[None], toward_diagonal(model.within, _TO_DIAGONAL), _RIDGE)[0]
        residual = takes.cues - takes.mean
        residuals.append(residual - (1 - _ALONG_STYLE) * np.outer(residual @ along, direction))
    stacked = np.concatenate(residuals)
    covariance = (stacked.T @ stacked + _PRIOR_VARIATION * model.within) / (len(stacked) + _PRIOR_VARIATION)
    covariance = toward_diagonal(covariance, _TO_DIAGONAL) + _LEVEL_DRIFT**2 * np.outer(GAIN, GAIN)
    weights = solved(directions, covariance, _RIDGE)
    # Shrinking a direction makes its own takes read too high. One that reads low is indistinct, and stays so.
    excess = np.maximum(np.sum(weights * own, 1, keepdims=True), 1)
    return Readout(neutral.mean, (_BOOST * weights / excess).astype(np.float32))
