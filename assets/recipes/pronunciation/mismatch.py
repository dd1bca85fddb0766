"""Fits the test that tells another sentence from the right one said badly."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from visemes.alignment.words import chain
from visemes.phonetics.languages import SCORED_LANGUAGES
from visemes.phonetics.phones import PHONES, SILENCE
from visemes.pronunciation.measurement.attempt import align_attempt
from visemes.pronunciation.scoring.calibration import Weights
from visemes.pronunciation.validation.mismatch import cues
from visemes.util.arrays import Floats

from .cases import Case, tokens_of

_RIDGE = 0.02
# Calling a learner's real attempt another sentence is the worse mistake, so those examples weigh more.
_RIGHT_WEIGHT = 1.5
_POOR_LEARNER, _SILENT_SHARE, _PRIOR_FRAMES = 6.5, 0.2, 100


def fitted(cases: Sequence[Case], random: np.random.Generator) -> Weights:
    """Each recording is read with its own text, some with another from the same language, and some cut short."""
    right, wrong, confusions = [case.attempt for case in cases], [], {}
    for lang in SCORED_LANGUAGES:
        own = [case for case in cases if case.recording.lang == lang]
        confusions[lang] = _confusions(own)
        for number, (first, second) in enumerate(random.integers(len(own), size=(min(3 * len(own), 1100), 2))):
            recording, attempt, other = own[first].recording, own[first].attempt, own[second].recording
            evidence = attempt.evidence
            if number % 10 == 0:
                # Speech that touches an end of the recording lets a wrong text drop the words that fit worst.
                evidence = evidence[attempt.frames[0, 0] : attempt.frames[-1, 1]]
            if number % 10 == 1 and len(attempt.phones) > 15:
                cut = attempt.frames[int(len(attempt.phones) * random.uniform(0.4, 0.6))].sum() // 2
                right.append(
                    align_attempt(
                        evidence[:cut] if random.random() < 0.5 else evidence[cut:], tokens_of(recording), lang
                    )
                )
            if recording.text != other.text:
                wrong.append(align_attempt(evidence, tokens_of(other), lang))
    right, wrong = ([attempt for attempt in part if len(attempt.phones)] for part in (right, wrong))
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


def _confusions(cases: Sequence[Case]) -> Floats:
    """Poor speakers count most, since it is they who could be taken to say something else."""
    counts, same = np.zeros((len(PHONES), len(PHONES))), np.eye(len(PHONES))
    for case in cases:
        attempt, experts = case.attempt, case.recording.experts
        sounds, bounds, _ = chain(attempt.words, len(attempt.evidence))
        weight = 1 if not experts else 2 if experts["score"] < _POOR_LEARNER else 0.5
        counts += weight * same[sounds.repeat(np.diff(bounds))].T @ attempt.evidence.posteriors
    spoken = np.delete(counts, SILENCE, axis=0)
    prior = spoken.sum(0) / spoken.sum() + 1e-3
    prior[SILENCE] = _SILENT_SHARE
    counts += _PRIOR_FRAMES * (same + prior) / 2
    confusions: Floats = (counts / counts.sum(1, keepdims=True) / prior).T.astype(np.float32)
    return confusions
