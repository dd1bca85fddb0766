"""python -m assets.recipes.encoded_styles WORK: fits the styles that the accurate recognizer's encoder hears.

WORK is the recognizer's work folder. EmoDB gives the direction of each style, and the other corpora give the covariance
of calm voices. EmoDB's sadness is low and quiet, so a weeping voice is made from calm speech with the WORLD vocoder
(Morise and others).
"""

import argparse
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyworld
import soxr
from scipy import ndimage

import visemes
from avatar.voices import load_voice
from visemes.engine.recognizers import accurate
from visemes.engine.recognizers.whisper_graph import TAPPED_LAYERS, WIDTH
from visemes.phonetics.phones import SILENCE
from visemes.style.encoded import PATH
from visemes.style.general import STYLES
from visemes.util.arrays import Doubles, Floats
from visemes.util.timing import FPS, SAMPLE_RATE, STEP, STEP_FRAMES

from .recognizer.data import store
from .styles import LETTERS, channelled

_CALM_TAKES = {"librispeech": 1500, "common-voice": 2000, "speechocean762": 800}
# Unless they are among the calm examples, eSpeak scores as sad and Kokoro's Spanish voices score as angry.
_SYNTHETIC_TAKES = {("embedded", "en"): 60, ("embedded", "es"): 60, ("ef_dora", "es"): 40, ("em_alex", "es"): 40}
_WEEPING_TAKES, _PASSES = 500, 4
_OUTPUTS = len(TAPPED_LAYERS) * WIDTH
# Each score looks for a sum of changes from neutral speech. Joy, anger and weeping all raise the voice, so part of a
# rival's change is subtracted.
_MIXES = {
    "happy": {"happy": 1.0, "angry": -0.2},
    "sad": {"weeping": 1.0, "sad": 0.4, "angry": -0.4},
    "angry": {"angry": 1.0, "happy": -0.5},
}
# How much the actors' own variation and a diagonal add to the covariance of calm speech.
_ACTED_SHARE, _DIAGONAL = 0.3, 0.7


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
        return np.asarray(np.average(np.concatenate(outputs)[:, :_OUTPUTS], 0, speech))

    def of_any_length(self, samples: Floats) -> Floats:
        """Cuts and pads a take at random. EmoDB's sad takes are its longest, and the fit must not learn that."""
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


def _drawn(utterances: list[store.Utterance], corpus: str, count: int, random: np.random.Generator) -> list[Floats]:
    own = [utterance for utterance in utterances if utterance.corpus == corpus and not utterance.held_out]
    return [own[i].samples[: int(random.uniform(2, 7) * SAMPLE_RATE)] for i in random.permutation(len(own))[:count]]


def _synthetic(utterances: list[store.Utterance], random: np.random.Generator) -> Iterator[Floats]:
    for (name, language), count in _SYNTHETIC_TAKES.items():
        voice = None if name == "embedded" else load_voice(name)
        texts = [u.text for u in utterances if u.corpus == "common-voice" and u.language == language and u.text]
        for text in random.choice(texts, count).tolist():
            speech = visemes.say(text, lang=language, voice=voice)
            yield soxr.resample(speech.samples, speech.sample_rate, SAMPLE_RATE)


def calm(takes: Takes, utterances: list[store.Utterance]) -> np.ndarray:
    drawn = [one for corpus, count in _CALM_TAKES.items() for one in _drawn(utterances, corpus, count, takes.random)]
    drawn += _synthetic(utterances, takes.random)
    return np.array([takes.pooled(samples, changed=takes.random.random() < 0.3) for samples in drawn])


def _wept(random: np.random.Generator, pitch: Doubles, power: Doubles, noise: Doubles) -> tuple[Doubles, ...]:
    """WORLD's frames of a voice, made higher, flatter, softer and a little slower, with a tremor."""
    frames = np.arange(0, len(pitch), 1 / random.uniform(1, 1.15)).astype(int)
    pitch, power, noise, voiced = pitch[frames], power[frames], noise[frames], pitch[frames] > 0
    unsteady = np.exp(0.5 * ndimage.gaussian_filter1d(random.standard_normal(len(frames)), 2))
    tremor = random.uniform(0.5, 1.5) * np.sin(2 * np.pi * np.cumsum(random.uniform(5, 8) * unsteady) / FPS)
    usual = np.median(pitch[voiced])
    pitch = usual * (pitch / usual) ** random.uniform(0.6, 0.9) * 2 ** ((random.uniform(4, 10) + tremor) / 12)
    hertz = np.linspace(0, SAMPLE_RATE / 2, power.shape[1])
    softer = random.uniform(0.5, 1.5) * np.interp(hertz, (200, 1200, 3500, 8000), (0.5, -0.6, -1, -0.3))
    return pitch, power * np.exp(np.outer(voiced, softer) + 0.6 * tremor[:, None]), noise


def weeping(takes: Takes, utterances: list[store.Utterance]) -> np.ndarray:
    """What weeping adds to the encoder's mean. The calm take is vocoded too, so that the vocoder's sound cancels."""

    def pooled(*frames: Doubles) -> Floats:
        return takes.pooled(pyworld.synthesize(*frames, SAMPLE_RATE, 1000 / FPS).astype(np.float32), changed=False)

    changes = []
    for corpus in ("librispeech", "common-voice"):
        for samples in _drawn(utterances, corpus, _WEEPING_TAKES // 2, takes.random):
            frames = pyworld.wav2world(samples.astype(float), SAMPLE_RATE, frame_period=1000 / FPS)
            if np.count_nonzero(frames[0]) > FPS / 2:
                changes.append(pooled(*_wept(takes.random, *frames)) - pooled(*frames))
    return np.asarray(np.mean(changes, 0))


def fit(actors: dict[str, np.ndarray], readers: np.ndarray, wept: np.ndarray) -> dict[str, np.ndarray]:
    centre, neutral = readers.mean(0), actors["neutral"].mean(0)
    changes = {"weeping": wept, **{style: rows.mean(0) - neutral for style, rows in actors.items()}}
    residuals = np.concatenate([rows - rows.mean(0) for rows in actors.values()])
    # How EmoDB's neutral differs from other calm speech is a matter of its language and studio.
    covariance = np.cov(readers.T) + np.outer(neutral - centre, neutral - centre) + _ACTED_SHARE * np.cov(residuals.T)
    covariance += _DIAGONAL * np.diag(np.concatenate([readers, *actors.values()]).var(0))
    directions = np.array([sum(share * changes[name] for name, share in _MIXES[style].items()) for style in STYLES])
    weights = np.linalg.solve(covariance, directions.T).T
    weights /= (readers @ weights.T).std(0)[:, None]
    return {"weights": weights.astype(np.float32), "bias": (-weights @ centre).astype(np.float32)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    recordings, heard = store.load(parser.parse_args().work), Takes()
    arrays = fit(acted(heard, recordings), calm(heard, recordings), weeping(heard, recordings))
    np.savez_compressed(PATH, weights=arrays["weights"], bias=arrays["bias"])
