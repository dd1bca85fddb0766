"""Pairs of excerpts of one voice, each through a room, a microphone and noise of its own."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from visemes.phonetics.phones import SILENCE
from visemes.speakers.features import BANDS, HANN, HOP, WINDOW, band_powers, mel_filters, normalised
from visemes.speakers.network import STRIDE
from visemes.util import timing

from ..recognizer.augmentation import sounds
from ..recognizer.data.store import CERTAIN, Utterance
from .voices import Person

# A person whose pitch and formants are scaled counts as another person.
WARPS = (1.0, 0.89, 1.12)
FRAMES = 80
# With its reverberation's head, an excerpt fills an FFT of a power of two.
_PADDED = 1 << 15
_SAMPLES = (FRAMES - 1) * HOP + WINDOW
_LABELS = FRAMES * HOP // timing.HOP
_BACKGROUNDS = 6
# A person is drawn in proportion to the root of their recordings, up to this many, times their corpus's factor.
_ENOUGH_RECORDINGS = 30
_FACTORS = {"librispeech": 3.0, "speechocean762": 1.5, "emodb": 5.0}
_UNNAMED_FACTOR = 0.22
_RIPPLES = np.cos(np.linspace(0, np.pi, BANDS)[:, None] * np.arange(1, 9))
_BINS = WINDOW // 2 + 1


class Batch(NamedTuple):
    """Rows 2i and 2i + 1 are voice i. The last rows have no voice. `classes` is -1 for a person with no name."""

    features: Tensor
    speech: Tensor
    classes: Tensor


def _pitch_shift(factor: float) -> np.ndarray:
    """The matrix that moves the harmonics of a log spectrum and leaves its envelope."""
    bins = np.arange(_BINS)
    smooth = np.exp(-0.5 * ((bins[:, None] - bins) / 4.5) ** 2)
    smooth /= smooth.sum(0)
    moved = np.maximum(1 - abs(bins[:, None] - np.minimum(bins / factor, _BINS - 1)), 0)
    return np.asarray(smooth + (np.eye(_BINS) - smooth) @ moved, np.float32)


class Batches:
    def __init__(self, people: list[Person], work: Path, seed: int) -> None:
        self._rng = rng = np.random.default_rng(seed)
        self._people = sorted(people, key=lambda person: not person.named)
        self.classes = sum(person.named for person in people) * len(WARPS)
        odds = np.array([self._odds(person) for person in self._people])
        self._shares = odds / odds.sum()
        impulse = np.eye(1, _PADDED, dtype=np.float32)[0]
        rooms = [sounds.room(impulse, rng.uniform(0.12, 0.7), rng.uniform(-6, 14), rng) for _ in range(300)]
        self._rooms = torch.fft.rfft(torch.from_numpy(np.array(rooms)))
        self._shifts = torch.from_numpy(np.array([_pitch_shift(np.exp(log)) for log in np.linspace(-0.2, 0.2, 16)]))
        noise, music = (np.load(work / f"{name}.npy", mmap_mode="r") for name in ("noise", "music"))
        length = FRAMES * HOP
        backgrounds = [sounds.excerpt(source, length, rng) for source in (noise, music) for _ in range(1200)]
        backgrounds += [
            make(length, rng) for make in (*[sounds.hiss] * 8, sounds.hum, sounds.typing) for _ in range(90)
        ]
        powers = np.array([band_powers(sound.astype(np.float32)) for sound in backgrounds])
        self._backgrounds = powers / (powers.mean((1, 2), keepdims=True) + np.float32(1e-9))

    @staticmethod
    def _odds(person: Person) -> float:
        factor = _FACTORS.get(person.corpus, 1.0) if person.named else _UNNAMED_FACTOR
        return float(factor * min(len(person.utterances), _ENOUGH_RECORDINGS) ** 0.6)

    def draw(self, voices: int) -> Batch:
        rng = self._rng
        chosen = rng.choice(len(self._people), voices, replace=False, p=self._shares)
        warps = rng.choice(len(WARPS), voices, p=[0.5, 0.25, 0.25])
        excerpts = [excerpt for person in chosen for excerpt in self._pair(self._people[person])]
        samples, speech = (np.array(part) for part in zip(*excerpts, strict=True))
        powers = self._powers(torch.from_numpy(samples), np.repeat(warps, 2))
        powers = np.concatenate((self._noisy(powers), self._noise(_BACKGROUNDS)))
        speech = np.pad(speech.reshape(len(speech), FRAMES // STRIDE, -1).mean(2), ((0, _BACKGROUNDS), (0, 0)))
        classes = chosen * len(WARPS) + warps
        classes[classes >= self.classes] = -1
        features = normalised(powers * self._microphones(len(powers)))
        return Batch(torch.from_numpy(features), torch.from_numpy(speech), torch.from_numpy(classes))

    def _pair(self, person: Person) -> list[tuple[np.ndarray, np.ndarray]]:
        """From two recordings, or else from the two ends of one."""
        if len(person.utterances) == 1:
            return [self._excerpt(person.utterances[0], place) for place in self._rng.uniform([0, 0.85], [0.15, 1])]
        two = self._rng.choice(len(person.utterances), 2, replace=False)
        return [self._excerpt(person.utterances[one], self._rng.random()) for one in two]

    def _excerpt(self, utterance: Utterance, place: float) -> tuple[np.ndarray, np.ndarray]:
        speech = 1 - utterance.targets[:, SILENCE].astype(np.float32) / CERTAIN
        first, last = np.flatnonzero(speech >= min(0.5, speech.max()))[[0, -1]]
        # Some excerpts take in the silence around the speech, to teach the speech output.
        margin = 70 if self._rng.random() < 0.15 else 10
        first, last = max(first - margin, 0), min(last + margin, len(speech))
        start = max(int(first + place * (last - first - _LABELS)), 0)
        samples, labels = np.zeros(_SAMPLES, np.float32), np.zeros(_LABELS, np.float32)
        for out, part in ((samples, utterance.pcm[start * timing.HOP :]), (labels, speech[start:])):
            out[: len(part)] = part[: len(out)]
        return samples / np.float32(32768), labels

    def _some(self, count: int, share: float) -> np.ndarray:
        return self._rng.choice(count, round(share * count), replace=False)

    def _powers(self, samples: Tensor, warps: np.ndarray) -> np.ndarray:
        rows = self._some(len(samples), 0.2)
        rooms = self._rooms[self._rng.integers(len(self._rooms), size=len(rows))]
        samples[rows] = torch.fft.irfft(torch.fft.rfft(samples[rows], _PADDED) * rooms)[:, :_SAMPLES]
        spectra = torch.fft.rfft(samples.unfold(1, WINDOW, HOP) * torch.from_numpy(HANN))
        power = spectra.real.square() + spectra.imag.square()
        # People raise and lower their voices far more in life than when they read.
        rows = self._some(len(samples), 0.25)
        shifts = self._shifts[self._rng.integers(len(self._shifts), size=len(rows))]
        power[rows] = ((power[rows] + 1e-10).log() @ shifts).exp()
        return np.asarray(power @ torch.from_numpy(np.array([mel_filters(WARPS[warp]) for warp in warps])))

    def _noise(self, count: int) -> np.ndarray:
        return np.asarray(self._backgrounds[self._rng.integers(len(self._backgrounds), size=count)])

    def _noisy(self, powers: np.ndarray) -> np.ndarray:
        rows = self._some(len(powers), 0.6)
        ratios = 10 ** (-self._rng.uniform(5, 40, (len(rows), 1, 1)) / 10)
        powers[rows] += self._noise(len(rows)) * (powers[rows].mean((1, 2), keepdims=True) * ratios).astype(np.float32)
        return powers

    def _microphones(self, count: int) -> np.ndarray:
        """(count, 1, BANDS) gains. Some lose the low bands, and some the high ones, as on a telephone."""
        rng, bands = self._rng, np.arange(BANDS)
        decibels = rng.normal(0, [3, 2, 1.5, 1.2, 1, 0.8, 0.6, 0.6], (count, 8)) @ _RIPPLES.T * rng.random((count, 1))
        low, high = self._some(count, 0.15), self._some(count, 0.12)
        decibels[low] -= 3 * np.maximum(rng.uniform(1, 9, (len(low), 1)) - bands, 0)
        decibels[high] -= np.clip(8 * (bands - rng.uniform(54, 78, (len(high), 1))), 0, 70)
        return np.asarray(10 ** (decibels[:, None] / 10), np.float32)
