"""python -m assets.recipes.encoded_styles WORK: fits the styles that the accurate recognizer's encoder hears.

WORK is the recognizer's work folder. EmoDB shows where each style lies, and the rest how calm voices differ.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import numpy as np
import soxr

from visemes.engine.recognizers import accurate
from visemes.engine.recognizers.whisper_graph import WIDTH
from visemes.phonetics.phones import SILENCE
from visemes.style.encoded import PATH
from visemes.style.general import STYLES
from visemes.style.regression import solved
from visemes.util.arrays import Floats
from visemes.util.timing import SAMPLE_RATE, STEP, STEP_FRAMES

from .recognizer.data import store
from .styles import LETTERS, channelled

_CALM_TAKES = {"librispeech": 300, "common-voice": 600, "speechocean762": 280, "arctic": 20}
_PASSES = 2
# The encoder's early layer knows more of the microphone, so it counts for less than the late one.
_LAYER_WEIGHTS = np.repeat([0.4, 1.0], WIDTH)
# How much the actors' own variation and a diagonal add to the covariance of calm speech.
_ACTED_SHARE, _DIAGONAL = 0.3, 0.7
_RIDGE = 0.3


class Takes:
    def __init__(self) -> None:
        self._recognizer, self.random = accurate.build(accurate.fetch_encoder()), np.random.default_rng(0)

    def pooled(self, samples: Floats, *, changed: bool) -> Floats:
        """The encoder's mean over the speech. A `changed` take has another pitch, microphone and room."""
        if changed:
            samples = soxr.resample(samples, SAMPLE_RATE * np.exp(self.random.normal(0, 0.05)), SAMPLE_RATE)
            samples = channelled(samples[: len(samples) // 2 * 2], SAMPLE_RATE, self.random)
        outputs: list[Floats] = []
        blocks = self._recognizer.sharing_encoded(outputs.append).posteriors([samples[: len(samples) // STEP * STEP]])
        speech = 1.0001 - np.concatenate(list(blocks))[::STEP_FRAMES, SILENCE]
        return np.asarray(np.average(np.concatenate(outputs)[:, : len(_LAYER_WEIGHTS)], 0, speech))

    def of_any_length(self, samples: Floats) -> Floats:
        """EmoDB's sad takes are its longest, and the encoder would learn that."""
        samples = samples[: int(self.random.uniform(1.3, 4.5) * SAMPLE_RATE)]
        padded = np.pad(samples, self.random.integers([int(1.3 * SAMPLE_RATE), SAMPLE_RATE]))
        floor = self.random.normal(0, samples.std() * 10 ** self.random.uniform(-3, -2), len(padded))
        return np.asarray(padded + floor, np.float32)


def acted(takes: Takes, utterances: list[store.Utterance]) -> dict[str, np.ndarray]:
    groups = defaultdict(list)
    found: dict[str, list[Floats]] = defaultdict(list)
    for utterance in utterances:
        if utterance.corpus == "emodb" and (style := LETTERS.get(utterance.name[5])):
            groups[utterance.name[:2], style].append(utterance.samples)
    for (_, style), own in groups.items():
        for index, samples in enumerate(own):
            joined = np.concatenate([samples, own[index - 1], samples])
            found[style] += [takes.pooled(takes.of_any_length(joined), changed=one > 0) for one in range(_PASSES)]
    return {style: np.array(rows) for style, rows in found.items()}


def calm(takes: Takes, utterances: list[store.Utterance]) -> np.ndarray:
    rows, random = [], takes.random
    for corpus, count in _CALM_TAKES.items():
        own = [utterance for utterance in utterances if utterance.corpus == corpus and not utterance.held_out]
        for index in random.permutation(len(own))[:count]:
            samples = own[index].samples[: int(random.uniform(2, 7) * SAMPLE_RATE)]
            rows.append(takes.pooled(samples, changed=random.random() < 0.3))
    return np.array(rows)


def fit(actors: dict[str, np.ndarray], readers: np.ndarray) -> dict[str, np.ndarray]:
    gain, centre = _LAYER_WEIGHTS / np.concatenate([readers, *actors.values()]).std(0), readers.mean(0)
    means = {style: (rows.mean(0) - centre) * gain for style, rows in actors.items()}
    residuals = np.concatenate([rows - rows.mean(0) for rows in actors.values()]) * gain
    # How EmoDB's neutral differs from other calm speech is a matter of its language and studio.
    covariance = np.cov((readers * gain).T) + np.outer(means["neutral"], means["neutral"])
    covariance += _ACTED_SHARE * np.cov(residuals.T) + _DIAGONAL * np.eye(len(gain))
    directions = np.array([means[style] - means["neutral"] for style in STYLES])
    precision = np.mean(np.diag(directions @ np.linalg.solve(covariance, directions.T)))
    weights = solved(directions, covariance, _RIDGE * precision) * gain
    weights /= (readers @ weights.T).std(0)[:, None]
    return {"weights": weights.astype(np.float32), "bias": (-weights @ centre).astype(np.float32)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    recordings, heard = store.load(parser.parse_args().work), Takes()
    arrays = fit(acted(heard, recordings), calm(heard, recordings))
    np.savez_compressed(PATH, weights=arrays["weights"], bias=arrays["bias"])
