"""Fits the test that tells another sentence from the right one said badly."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize

from visemes.alignment.words import chain
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.phonetics.phones import PHONES, SILENCE
from visemes.pronunciation.calibration import Weights
from visemes.pronunciation.mismatch import cues
from visemes.pronunciation.reading import Reading
from visemes.util.arrays import Floats

from .examples import reading_of
from .speech import Utterance

_RIDGE = 0.02
# To call a learner's honest try another sentence is the worse mistake.
_RIGHT_WEIGHT = 1.5
_POOR_LEARNER, _SILENT_SHARE, _PRIOR_FRAMES = 6.5, 0.2, 100


def fitted(pairs: Sequence[tuple[Utterance, Reading]], random: np.random.Generator) -> Weights:
    """Each recording is read with its own text, some with another from the same language, and some cut short."""
    right, wrong, confusions = [reading for _, reading in pairs], [], {}
    for lang in SCORED_LANGUAGES:
        own = [pair for pair in pairs if pair[0].lang == lang]
        confusions[lang] = _confusions(own)
        for number, (first, second) in enumerate(random.integers(len(own), size=(min(3 * len(own), 1100), 2))):
            (utterance, reading), other = own[first], own[second][0].text
            if number % 10 == 0:
                # Speech that touches an end of the recording lets a wrong text drop the words that fit worst.
                utterance = _part(utterance, reading.frames[0, 0], reading.frames[-1, 1])
            if number % 10 == 1 and len(reading.phones) > 15:
                cut = reading.frames[int(len(reading.phones) * random.uniform(0.4, 0.6))].sum() // 2
                right.append(reading_of(_part(utterance, *((0, cut) if random.random() < 0.5 else (cut, None)))))
            if utterance.text != other:
                wrong.append(reading_of(utterance, other))
    right, wrong = ([reading for reading in part if len(reading.phones)] for part in (right, wrong))
    rows = np.array([[*cues(r, confusions[r.lang]), *(r.lang == lang for lang in confusions)] for r in right + wrong])
    signs = np.repeat([-1, 1], [len(right), len(wrong)])
    weights = np.where(signs < 0, _RIGHT_WEIGHT, 1)

    def loss(model: np.ndarray) -> tuple[float, np.ndarray]:
        margins = signs * (rows @ model)
        slope = -(weights * signs * np.exp(-np.logaddexp(0, margins))) @ rows + 2 * _RIDGE * model
        return weights @ np.logaddexp(0, -margins) + _RIDGE * model @ model, slope

    model = minimize(loss, np.zeros(rows.shape[1]), jac=True, method="L-BFGS-B").x.astype(np.float32)
    wrongly = signs * (rows @ model) < 0
    called, missed = wrongly[: len(right)].sum(), wrongly[len(right) :].sum()
    print(f"mismatch: {called} of {len(right)} right texts called wrong, {missed} of {len(wrong)} wrong ones missed")
    languages = len(SCORED_LANGUAGES)
    biases = dict(zip(confusions, model[-languages:], strict=True))
    return {"weights": model[:-languages], **biases, **{f"confusions_{lang}": confusions[lang] for lang in confusions}}


def _part(utterance: Utterance, start: int, end: int | None) -> Utterance:
    return replace(utterance, hearing=replace(utterance.hearing, evidence=utterance.hearing.evidence[start:end]))


def _confusions(pairs: Sequence[tuple[Utterance, Reading]]) -> Floats:
    """Poor speakers count most, since it is they who could be taken to say something else."""
    counts, same = np.zeros((len(PHONES), len(PHONES))), np.eye(len(PHONES))
    for utterance, reading in pairs:
        sounds, bounds, _ = chain(reading.words, len(reading.evidence))
        weight = 1 if not utterance.experts else 2 if utterance.experts["score"] < _POOR_LEARNER else 0.5
        counts += weight * same[sounds.repeat(np.diff(bounds))].T @ reading.evidence.posteriors
    spoken = np.delete(counts, SILENCE, axis=0)
    prior = spoken.sum(0) / spoken.sum() + 1e-3
    prior[SILENCE] = _SILENT_SHARE
    counts += _PRIOR_FRAMES * (same + prior) / 2
    confusions: Floats = (counts / counts.sum(1, keepdims=True) / prior).T.astype(np.float32)
    return confusions
