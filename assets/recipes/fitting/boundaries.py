"""Fits the weights of the cues that place an aligned phone's boundaries to phoneticians' boundaries."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize

from visemes.alignment import Evidence, gather_evidence, tokens_of
from visemes.alignment.boundaries import refinement
from visemes.alignment.boundaries.cues import OFFSETS, Cues
from visemes.alignment.words import chain, place_words
from visemes.phonetics.fitted import Constants
from visemes.phonetics.phones import PHONES
from visemes.util.arrays import Doubles, Indices
from visemes.util.timing import FPS

from .. import measures

# Frames. The fit rewards probability about this near the phoneticians' boundary.
_TOLERANCE = 1.0
_SHRINKAGE = 2.0
_FOLDS = 3


class _Sentence(NamedTuple):
    speaker: str
    evidence: Evidence
    phones: Indices
    bounds: Indices
    truth: Doubles  # the labelled frame of each bound, or NaN


def _sentences() -> Iterator[_Sentence]:
    for stem, samples in measures.recordings("phones").items():
        evidence = gather_evidence([samples], measures.RATE, lang="en")
        tokens = tokens_of((measures.DATA / "phones" / f"{stem}.txt").read_text("utf-8"), lang="en")
        phones, bounds, _ = chain(place_words(evidence, tokens, lang="en"), len(evidence))
        truth = np.append(FPS * measures.matched_starts(stem, [PHONES[phone].viseme for phone in phones]), np.nan)
        yield _Sentence(measures.timit_speaker(stem), evidence, phones, bounds, truth)


def _constants(values: Doubles) -> Constants:
    abrupt, gradual = values[1:].round(2).reshape(2, -1).tolist()
    return {"boundary length": [round(float(values[0]), 2)], "boundary abrupt": abrupt, "boundary gradual": gradual}


def _fit(sentences: Sequence[_Sentence]) -> Constants:
    """The sentences are one chain, in which each one's last bound is the next one's first."""
    parts = []
    for _, evidence, phones, bounds, truth in sentences:
        own = Cues(evidence, phones, bounds[1:-1])
        segments = np.round(refinement.refine(evidence, phones, bounds, constants=refinement.PRIOR)).astype(int)
        stacked = np.pad(np.stack(own.fixed + own.adapted(segments), -1), ((0, 1), (0, 0), (0, 0)))
        parts.append((stacked, np.append(own.gradual, False), (truth - bounds)[1:]))
    cues, gradual, wanted = (np.concatenate(part)[:-1] for part in zip(*parts, strict=True))
    misfits = np.concatenate([refinement.length_misfit(one.phones, one.bounds) for one in sentences])
    known = np.isfinite(wanted)
    near = np.exp(-0.5 * np.square((OFFSETS - wanted[known, None]) / _TOLERANCE))

    def loss(values: Doubles) -> float:
        weights = values[1:].reshape(2, -1)
        scores = (cues @ weights[gradual.astype(int), :, None])[..., 0]
        chances = refinement.place_posteriors(scores, np.exp(-values[0] * misfits))[known]
        errors = chances @ OFFSETS - wanted[known]
        outside = np.square(errors) / (np.square(errors) + 4)
        likelihood = np.log((chances * near).sum(1) + 0.05).sum()
        return float(outside.sum() - 0.2 * likelihood + _SHRINKAGE * np.square(weights).sum())

    start = np.concatenate(list(refinement.PRIOR.values()))
    limits = [(0.1, 10)] + [(-5, 5)] * (len(start) - 1)
    return _constants(minimize(loss, start, method="L-BFGS-B", bounds=limits, options={"maxiter": 20}).x)


def _within_20_ms(sentences: Sequence[_Sentence], constants: Constants) -> np.ndarray:
    refined = [refinement.refine(*sentence[1:4], constants=constants) - sentence.truth for sentence in sentences]
    errors = np.concatenate(refined)
    return np.asarray(abs(errors[np.isfinite(errors)]) <= 0.02 * FPS)


def fitted(*, validate: bool) -> Constants:
    sentences = list(_sentences())
    constants = _fit(sentences)
    near = {"prior": _within_20_ms(sentences, refinement.PRIOR), "fitted": _within_20_ms(sentences, constants)}
    if validate:
        speakers = sorted({sentence.speaker for sentence in sentences})
        near["left out"] = np.concatenate(
            [
                _within_20_ms(
                    [s for s in sentences if s.speaker in out], _fit([s for s in sentences if s.speaker not in out])
                )
                for out in (speakers[fold::_FOLDS] for fold in range(_FOLDS))
            ]
        )
    print("boundaries within 20 ms:", {name: round(float(flags.mean()), 3) for name, flags in near.items()}, flush=True)
    # The fit maximises a smooth stand-in for this share, so it can end below where it began.
    return constants if near["fitted"].mean() > near["prior"].mean() else refinement.PRIOR
