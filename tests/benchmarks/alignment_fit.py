"""Fits the weights of visemes/alignment/boundaries.py on the TIMIT sentences, and checks on speakers left out.

Run it after a change of recognizer, and copy the weights in if `left_out` beats `shipped`.
"""

import json

import numpy as np
from scipy.optimize import minimize

from visemes.alignment import boundaries, listen, tokens_of
from visemes.alignment.cues import OFFSETS, Cues
from visemes.alignment.words import chain, place_words
from visemes.phonetics.phones import PHONES

from .alignment_data import RATE, with_texts
from .scoring import matched_starts

# Frames. The fit rewards probability about this near the phoneticians' boundary.
TOLERANCE = 1.0
SHRINKAGE = 2.0


def examples():
    """For each sentence: its speaker, evidence, phones and bounds, and the labelled frame of each bound or NaN."""
    for stem, (samples, text) in with_texts("phones").items():
        evidence = listen([samples], RATE)
        phones, bounds, _ = chain(place_words(evidence, tokens_of(text, lang="en"), lang="en"), len(evidence))
        truth = np.append(100 * matched_starts(stem, [PHONES[phone].viseme for phone in phones]), np.nan)
        yield stem.split("-")[1], evidence, phones, bounds, truth


def fit(sentences):
    """The sentences are one chain, in which each one's last bound is the next one's first."""
    cues, gradual, misfits, wanted = [], [], [], []
    for _, evidence, phones, bounds, truth in sentences:
        own = Cues(evidence, phones, bounds[1:-1])
        segments = np.round(boundaries.refine(evidence, phones, bounds)).astype(int)
        cues.append(np.pad(np.stack(own.fixed + own.adapted(segments), -1), ((0, 1), (0, 0), (0, 0))))
        gradual.append(np.append(own.gradual, False))
        misfits.append(boundaries.length_misfit(phones, bounds))
        wanted.append((truth - bounds)[1:])
    cues, gradual, wanted = (np.concatenate(part)[:-1] for part in (cues, gradual, wanted))
    misfits, known = np.concatenate(misfits), np.isfinite(wanted)
    near = np.exp(-0.5 * np.square((OFFSETS - wanted[known, None]) / TOLERANCE))

    def loss(values):
        weights = values[1:].reshape(2, -1)
        worth = (cues @ weights[gradual.astype(int), :, None])[..., 0]
        chances = boundaries.chances(worth, np.exp(-values[0] * misfits))[known]
        errors = chances @ OFFSETS - wanted[known]
        outside = np.square(errors) / (np.square(errors) + 4)
        return outside.sum() - 0.2 * np.log((chances * near).sum(1) + 0.05).sum() + SHRINKAGE * np.square(weights).sum()

    start = np.append(boundaries.LENGTH_WEIGHT, boundaries.WEIGHTS)
    limits = [(0.1, 10)] + [(-5, 5)] * boundaries.WEIGHTS.size
    values = minimize(loss, start, method="L-BFGS-B", bounds=limits, options={"maxiter": 20}).x
    return values[0], values[1:].reshape(2, -1)


def errors_with(constants, sentences):
    shipped = boundaries.LENGTH_WEIGHT, boundaries.WEIGHTS
    boundaries.LENGTH_WEIGHT, boundaries.WEIGHTS = constants or shipped
    errors = np.concatenate([boundaries.refine(*sentence[1:4]) - sentence[4] for sentence in sentences])
    boundaries.LENGTH_WEIGHT, boundaries.WEIGHTS = shipped
    return errors[np.isfinite(errors)]


def measure():
    sentences = list(examples())
    left_out = [
        errors_with(fit([s for s in sentences if s[0] != speaker]), [s for s in sentences if s[0] == speaker])
        for speaker in sorted({sentence[0] for sentence in sentences})
    ]
    length_weight, weights = constants = fit(sentences)
    errors = {"shipped": errors_with(None, sentences), "fitted": errors_with(constants, sentences)}
    errors["left_out"] = np.concatenate(left_out)
    within = {name: round(float(np.mean(abs(part) <= 2)), 3) for name, part in errors.items()}
    return {"within_20ms": within, "length_weight": round(length_weight, 2), "weights": weights.round(2).tolist()}


if __name__ == "__main__":
    print(json.dumps(measure()))
