"""Classifies each phone's frames from the accurate recognizer's encoder, without knowing the text.

This is independent evidence for the detector. The recognizer's head sees the whole word, so it is biased toward the
word that was meant.
"""

import numpy as np

from ...util.arrays import Floats
from ...util.timing import STEP_FRAMES
from ..measurement.attempt import Attempt
from ..scoring.calibration import Weights

# The start, the middle and the end of a phone, as shares of its length, and the frames that each reaches beyond it.
_PARTS, _BEYOND = np.array([[0, 0.3], [0.25, 0.75], [0.7, 1]]), np.array([[-3, 0], [0, 0], [0, 3]])
_PHONES_AT_ONCE = 32


def pooled(steps: Floats, attempt: Attempt) -> Floats:
    """(phones, parts, columns): the mean of the steps over each part of each phone."""
    frames = attempt.frames[:, :1, None] + np.diff(attempt.frames)[:, None] * _PARTS + _BEYOND
    first = np.clip(np.rint(frames[..., 0] / STEP_FRAMES), 0, len(steps) - 1)
    end = np.clip(np.rint(frames[..., 1] / STEP_FRAMES), first + 1, len(steps))
    found = np.empty((*first.shape, steps.shape[1]), np.float32)
    for start in range(0, len(found), _PHONES_AT_ONCE):
        rows = slice(start, start + _PHONES_AT_ONCE)
        times = np.arange(int(first[rows].min()), int(end[rows].max()))
        inside = (times >= first[rows].reshape(-1, 1)) & (times < end[rows].reshape(-1, 1))
        shares = np.divide(inside, inside.sum(1, keepdims=True), dtype=np.float32)
        found[rows] = (shares @ steps[times].astype(np.float32, copy=False)).reshape(found[rows].shape)
    return found


def lengths_of(attempt: Attempt) -> Floats:
    """(phones, 2): the log of each phone's length, as it is and at the typical pace."""
    return (np.log(np.maximum(np.diff(attempt.frames), 1) / [8, 8 * attempt.pace])).astype(np.float32)


def classified(network: Weights, steps: Floats, attempt: Attempt) -> Floats:
    """(phones, PHONES): log probabilities. SILENCE means that the frames hold no phone of their own."""
    members, rows = len(network["hidden"]), len(attempt.phones)
    parts = pooled(steps, attempt).reshape(rows, len(_PARTS), members, -1).transpose(2, 0, 1, 3)
    lengths = np.tile(lengths_of(attempt), (members, 1, 1))
    inputs = np.concatenate((parts.reshape(members, rows, -1), lengths), -1)
    hidden = np.maximum(inputs @ network["hidden"] + network["hidden_bias"], 0)
    logits = (hidden @ network["phone"] + network["phone_bias"]).mean(0)
    found: Floats = logits - np.logaddexp.reduce(logits, 1, keepdims=True)
    return found
