"""The network that detects mispronounced phones. assets/recipes/pronunciation trains it."""

from dataclasses import dataclass, replace

import numpy as np

from ...phonetics.phones import IS_VOWEL, PHONES, SILENCE
from ...text.pronunciation import PRIMARY
from ...util.arrays import Floats, Indices, Mask
from ..measurement.analysis import Analysis
from ..measurement.attempt import Attempt
from ..scoring.calibration import Weights, weights
from .classifier import classified
from .features import ADDED_BEFORE, Features, features_of
from .variation import accepted, addable, candidates

_NEVER = np.float32(-50)
# A stressed vowel is disputed if the classifier prefers another vowel by this much log probability.
_DISPUTING_LEAD = 2.0


@dataclass(frozen=True, eq=False)
class Detections:
    """Each array has a row for each phone. Odds are log odds, and an error is reported above 0."""

    odds: Floats  # that the phone was not said
    instead: Indices  # the likeliest phone in its place, or SILENCE if it was most likely left out
    added_odds: Floats  # (phones, 2): that a phone was added before it, and after it
    added: Indices  # (phones, 2): the likeliest such phone
    disputed: Mask  # whether the classifier clearly hears another vowel, whatever the odds


def detect_errors(analysis: Analysis, attempt: Attempt, local: Mask | None = None) -> Detections:
    """`local` is (phones, PHONES): the further sounds that a teacher's reference accepts for each phone."""
    kind, steps = attempt.evidence.kind, analysis.projected
    network = weights(kind, "detector")
    classified_as = None if steps is None else classified(weights(kind, "classifier"), steps, attempt)
    logits = logits_of(network, features_of(attempt, classified_as), attempt)
    found = detections_of(logits, attempt, network[f"thresholds_{attempt.lang}"], local)
    if classified_as is None:
        return found
    # The detector was trained mostly on natives' speech with altered texts, where the recognizer's bias toward real
    # words helps. It therefore gives the classifier too little weight when a learner says "ship" for "sheep".
    rows = np.arange(len(classified_as))
    is_clear = classified_as[rows, found.instead] - classified_as[rows, attempt.phones] > _DISPUTING_LEAD
    is_stressed_vowel = IS_VOWEL[attempt.phones] & (attempt.stress == PRIMARY)
    return replace(found, disputed=is_clear & is_stressed_vowel & IS_VOWEL[found.instead])


def logits_of(network: Weights, features: Features, attempt: Attempt) -> Floats:
    """(phones, 3, PHONES): the log odds of each phone in its place, before it and after it, against no error."""

    def layer(name: str, *parts: Floats) -> Floats:
        found: Floats = np.concatenate(parts, -1) @ network[name] + network[f"{name}_bias"]
        return found

    support, phones = features.support, attempt.phones
    own = layer("own", support.reshape(len(phones), -1), features.summary, features.by_classifier)
    own = np.maximum(own + network["expected"][phones], 0)
    before = np.roll(own, 1, 0) * (attempt.before != SILENCE)[:, None]
    after = np.roll(own, -1, 0) * (attempt.after != SILENCE)[:, None]
    hidden = np.maximum(layer("context", own, before, after), 0)
    weighed = layer("gates", hidden)[..., None] * support
    logits = layer("output", hidden).reshape(len(phones), 3, len(PHONES))
    logits[:, 0] += weighed[:, :ADDED_BEFORE].sum(1) + network["confusions"][phones]
    logits[:, 1:] += weighed[:, ADDED_BEFORE:]
    return logits


def detections_of(logits: Floats, attempt: Attempt, thresholds: Floats, local: Mask | None = None) -> Detections:
    """`thresholds` has two log odds: for a substituted or omitted phone, and for an inserted one."""
    possible = candidates(attempt)
    right = possible & (accepted(attempt) if local is None else accepted(attempt) | local)
    rivals, added = np.where(possible & ~right, logits[:, 0], _NEVER), np.where(addable(attempt), logits[:, 1:], _NEVER)
    odds = _total(rivals) - np.logaddexp(0, _total(np.where(right, logits[:, 0], _NEVER)))
    undisputed = np.zeros(len(odds), bool)
    return Detections(
        odds - thresholds[0], rivals.argmax(1), _total(added) - thresholds[1], added.argmax(2), undisputed
    )


def _total(logits: Floats) -> Floats:
    most = logits.max(-1)
    found: Floats = most + np.log(np.exp(logits - most[..., None]).sum(-1))
    return found
