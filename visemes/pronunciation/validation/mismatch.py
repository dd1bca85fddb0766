"""Distinguishes a recording of another sentence from a badly pronounced one of the right sentence.

A strong accent makes every text fit poorly, but the right text still fits better than its own phones shuffled.
"""

import numpy as np

from ...alignment.search.graph import SHORTEST_FRAMES, START, Graph
from ...alignment.validation.marks import scripted_frames, speech_frames
from ...phonetics.phones import SILENCE
from ...util.arrays import Floats, Indices
from ..measurement.attempt import Attempt, means
from ..scoring.calibration import weights

_DECOYS = 5
_PHONES_AT_ONCE, _CONCLUSIVE_PHONES = 100, 50
_FLOOR = np.float32(0.02)
# In a drill of a word or two, one wrong sound in each word is a large part of the text. So the log odds of a mismatch
# are lowered for texts with few phones.
_DRILL_PHONES, _DRILL_BENEFITS = (6, 10), (4.0, 0.0)
_USUAL_FRAMES = 13  # of a learner's phone


def mismatch_odds(attempt: Attempt) -> float:
    """The log odds that the recording is of another sentence."""
    model = weights(attempt.evidence.kind, "mismatch")
    odds = cues(attempt, model[f"confusions_{attempt.lang}"]) @ model["weights"] + model[attempt.lang]
    return float(odds - np.interp(len(attempt.phones), _DRILL_PHONES, _DRILL_BENEFITS))


def cues(attempt: Attempt, confusions: Floats) -> Floats:
    """`confusions` is (heard, meant): how many times likelier the one is to be heard when the other is meant."""
    evidence, count = attempt.evidence, len(attempt.phones)
    support, speech = np.log(evidence.posteriors @ confusions + _FLOOR), speech_frames(evidence)
    random, own, decoy = np.random.default_rng(0), 0.0, 0.0
    for rows in np.array_split(np.arange(count), -(-count // _PHONES_AT_ONCE)):
        start = attempt.frames[rows[0], 0] if rows[0] else 0
        part = support[start : attempt.frames[rows[-1], 1] if rows[-1] + 1 < count else len(support)]
        # The search has one more column, for speech outside the script, which is not used here.
        part = np.pad(part - part.max(1, keepdims=True), ((0, 0), (0, 1)))
        phones, starts_word = attempt.phones[rows], attempt.place[rows] == 0
        own += _fit(part, phones, starts_word)
        decoy += sum(_fit(part, random.permutation(phones), starts_word) for _ in range(_DECOYS)) / _DECOYS
    heard, each = max(speech.sum(), 1), means(support, attempt.frames)[np.arange(count), attempt.phones]
    fit = (own - decoy) / max(-decoy, 1), (own - decoy) / heard, max(own / heard, -3), each.mean(), (each > 0).mean()
    crowding = np.clip(np.log(heard / count / _USUAL_FRAMES), -1, 1)
    stray = (speech & ~scripted_frames(attempt.words, len(speech))).sum() / heard
    found = np.array([*fit, np.abs(attempt.duration).mean(), crowding, abs(crowding), stray, attempt.share_said, 1])
    # The longer the text, the more each cue proves.
    return np.concatenate((found[:-1], found * np.sqrt(min(count, _CONCLUSIVE_PHONES)) / 4)).astype(np.float32)


def _fit(scores: Floats, phones: Indices, starts_word: Indices) -> float:
    """The log probability of the best path through the phones, with an optional pause between words."""
    graph, reached = Graph(), START
    for phone, starts in zip([*phones.tolist(), None], [*starts_word.tolist(), True], strict=True):
        if starts:
            reached = graph.junction([(reached, 0.0), (graph.sound(SILENCE, [(reached, 0.0)]), 0.0)])
        if phone is not None:
            reached = graph.sound(phone, [(reached, 0.0)])
    if len(scores) < SHORTEST_FRAMES * len(phones):
        return float(scores.mean(1).sum())
    _, sounds, bounds = graph.best_path(scores)
    return float(scores[np.arange(len(scores)), sounds.repeat(np.diff(bounds))].sum())
