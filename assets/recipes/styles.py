"""python -m assets.recipes.styles EMODB LIBRISPEECH: rebuilds assets/styles for the shipped recognizer.

Actors show where each style lies. Readers, heard through many channels, show how calm voices differ.
"""

import argparse
from collections import defaultdict
from pathlib import Path

import numpy as np
import soundfile

from visemes.engine.styles.takes import takes_of
from visemes.style.cues import CUES, GAIN
from visemes.style.general import FAMILIAR_RIDGE, PATH, STRANGER_RIDGE, STYLES, General
from visemes.style.regression import solved, toward_diagonal
from visemes.util.arrays import Floats
from visemes.util.timing import DEFAULT_DELAY

# The sixth letter of a file's name, from the German.
LETTERS = {"N": "neutral", "F": "happy", "T": "sad", "W": "angry"}
_CLIPS_A_READER, _CHANNELS = 4, 3
_TO_DIAGONAL = 0.3
# A familiar speaker may move away from the microphone or pass it on, so this share of the covariance between speakers
# is kept.
_STILL_STRANGE = 0.15
# EmoDB's clips are all equally loud, so they teach nothing about level.
_ANY_LEVEL = 100.0**2 * np.outer(GAIN, GAIN)

Acted = dict[str, dict[str, np.ndarray]]


def _cues(samples: Floats, rate: int, random: np.random.Generator) -> Floats:
    takes = takes_of(samples, rate, (DEFAULT_DELAY, None)[random.choice(2)], np.zeros(CUES, np.float32))
    return takes.cues[takes.seconds > 0.5]


def acted(folder: Path, random: np.random.Generator) -> Acted:
    """Cues by actor and style."""
    found: dict[str, dict[str, list[Floats]]] = defaultdict(lambda: defaultdict(list))
    for path in sorted(folder.glob("wav/*.wav")):
        if style := LETTERS.get(path.name[5]):
            samples, rate = soundfile.read(path, dtype="float32")
            found[path.name[:2]][style].append(_cues(samples, rate, random))
    return {actor: {style: np.concatenate(cues) for style, cues in own.items()} for actor, own in found.items()}


def channelled(samples: Floats, rate: int, random: np.random.Generator) -> Floats:
    """Another microphone, room and floor of noise."""
    hertz = np.fft.rfftfreq(len(samples), 1 / rate) + 1
    decibels = np.interp(np.log(hertz), np.linspace(np.log(60), np.log(8000), 6), random.normal(0, 4, 6))
    low, high = random.choice([40, 100, 300]), random.choice([3400, 5000, 8000, 8000, 8000])
    response = 10 ** (decibels / 20) / np.sqrt((1 + (low / hertz) ** 6) * (1 + (hertz / high) ** 24))
    tail = random.normal(size=rate // 2) * np.exp(-np.arange(rate // 2) / rate / random.uniform(0.02, 0.08))
    room = np.r_[1, random.uniform(0, 0.7) * tail / np.linalg.norm(tail)]
    heard = np.fft.irfft(np.fft.rfft(samples) * response * np.fft.rfft(room, len(samples)))
    noise = np.fft.irfft(np.fft.rfft(random.normal(size=len(heard))) / hertz ** random.uniform(0, 0.7))
    return np.asarray(heard + noise * heard.std() / noise.std() * 10 ** (-random.uniform(15, 50) / 20), np.float32)


def read(folder: Path, random: np.random.Generator) -> list[np.ndarray]:
    """Cues for each reader as recorded, and through other channels."""
    found = []
    for reader in sorted({path.parents[1] for path in folder.rglob("*.flac")}):
        paths = sorted(reader.rglob("*.flac"))
        for channel in range(_CHANNELS):
            clips = [soundfile.read(paths[i], dtype="float32") for i in random.choice(len(paths), _CLIPS_A_READER)]
            samples, rate = np.concatenate([clip for clip, _ in clips]), clips[0][1]
            found.append(_cues(channelled(samples, rate, random) if channel else samples, rate, random))
    return found


def _spread(groups: list[np.ndarray]) -> np.ndarray:
    residuals = np.concatenate([group - group.mean(0) for group in groups])
    return np.asarray(residuals.T @ residuals / (len(residuals) - len(groups)))


def fit(actors: Acted, readers: list[np.ndarray]) -> General:
    calm = np.array([own["neutral"].mean(0) for own in actors.values()])
    moves = np.array([[own[style].mean(0) for style in STYLES] for own in actors.values()]) - calm[:, None]
    directions, voices = moves.mean(0), np.array([cues.mean(0) for cues in readers])
    within = (_spread([cues for own in actors.values() for cues in own.values()]) + _spread(readers)) / 2
    between = _spread([np.concatenate((calm, voices))])
    acting = _spread(list(moves.transpose(1, 0, 2)))

    def weights(strangeness: float, ridge: float) -> Floats:
        covariance = toward_diagonal(within + acting + strangeness * between, _TO_DIAGONAL)
        return solved(directions, covariance + _ANY_LEVEL, ridge)

    stranger, familiar = weights(1, STRANGER_RIDGE), weights(_STILL_STRANGE, FAMILIAR_RIDGE)
    arrays = (calm.mean(0) + voices.mean(0)) / 2, directions, within, stranger, familiar
    return General(*(array.astype(np.float32) for array in arrays))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("emodb", type=Path, help="the folder that holds wav/")
    parser.add_argument("librispeech", type=Path)
    args, generator = parser.parse_args(), np.random.default_rng(0)
    PATH.parent.mkdir(exist_ok=True)
    np.savez_compressed(PATH, **fit(acted(args.emodb, generator), read(args.librispeech, generator))._asdict())
