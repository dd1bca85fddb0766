"""Writes the shipped speaker network: the trained one, with a whitening folded into its last layer.

The whitening is within-class covariance normalisation (Hatch and others, 2006). It plays down how one person's
recordings differ from each other, how languages differ, and what all voices have in common.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import numpy as np

from visemes.phonetics.phones import SILENCE
from visemes.speakers.embedding import unit
from visemes.speakers.network import DIMENSIONS, PATH, STEP_SAMPLES, Network
from visemes.util.timing import HOP

from ..recognizer.data.store import CERTAIN, Utterance
from .voices import Person, people

_RECORDINGS, _LONGEST_STEPS = 4, 75
# In units of the mean variance within a person.
_SHRINKAGE = 0.5
# How much more the differences between languages, and the mean voice, count than their own size says.
_LANGUAGE_WEIGHT, _MEAN_WEIGHT = 1.0, 30.0


def _embedding(network: Network, utterance: Utterance) -> np.ndarray:
    samples = utterance.samples[int(np.argmax(utterance.targets[:, SILENCE] < CERTAIN // 2)) * HOP :]
    outputs, log_odds = network(samples[: min(len(samples) // STEP_SAMPLES, _LONGEST_STEPS) * STEP_SAMPLES])
    return unit(outputs[log_odds >= min(0.0, float(np.median(log_odds)))].sum(0))


def embedded(network: Network, pupils: list[Person]) -> list[tuple[str, np.ndarray]]:
    """The language of each person who has several recordings, and the embeddings of some of them."""
    several = [person.utterances for person in pupils if len(person.utterances) > 1]
    spread = [own[:: max(len(own) // _RECORDINGS, 1)][:_RECORDINGS] for own in several]
    return [(own[0].language, np.array([_embedding(network, one) for one in own])) for own in spread]


def whitening(voices: list[tuple[str, np.ndarray]]) -> np.ndarray:
    residuals = np.concatenate([own - own.mean(0) for _, own in voices])
    within = residuals.T @ residuals / (len(residuals) - len(voices))
    mean, by_language = np.mean([own.mean(0) for _, own in voices], 0), defaultdict(list)
    for language, own in voices:
        by_language[language].append(own.mean(0) - mean)
    languages = np.array([np.mean(own, 0) * np.sqrt(len(own) / len(voices)) for own in by_language.values()])
    nuisance = within + _LANGUAGE_WEIGHT * languages.T @ languages + _MEAN_WEIGHT * np.outer(mean, mean)
    variances, axes = np.linalg.eigh(nuisance * DIMENSIONS / np.trace(within))
    return np.asarray((axes / np.sqrt(variances + _SHRINKAGE)).T)


def save(trained: Path, matrix: np.ndarray) -> None:
    with np.load(trained) as arrays:
        weights = dict(arrays)
    for name in ("embed.weight", "embed.bias"):
        weights[name] = (matrix @ weights[name]).astype(np.float16)
    np.savez(PATH, **weights)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("work", type=Path, help="holds the trained weights as speakers.npz")
    args = parser.parse_args()
    pupils = [person for person in people(args.corpora, args.work) if not (person.held_out or person.tunes)]
    trained = args.work / "speakers.npz"
    save(trained, whitening(embedded(Network(trained), pupils)))


if __name__ == "__main__":
    main()
