"""Pairs of excerpts of one voice, each through a room, a microphone and noise of its own."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from visemes.speakers.features import BANDS, HANN, HOP, WINDOW, mel_filters
from visemes.speakers.network import STEP_SAMPLES
from visemes.util.timing import SAMPLE_RATE

from ..recognizer.augmentation import sounds
from .prepare import Dataset

# A person whose pitch and formants are scaled counts as another person. Each has a few nearby scales.
WARPS, _JITTERS = (1.0, 0.91, 1.1, 0.83, 1.2), (0.985, 1.0, 1.015)
_STEPS = 48
_SAMPLES = _STEPS * STEP_SAMPLES
# It holds an excerpt with its reverberation.
_FFT_SIZE = 3 << 14
_BINS = WINDOW // 2 + 1
# A person is drawn in proportion to a power of their clips, up to this many, times their corpus's factor.
_ENOUGH_CLIPS = 30
_FACTORS = {"librispeech": 4.0, "speechocean762": 1.5, "an4": 2.0, "emodb": 5.0}
_UNNAMED_FACTOR = 0.12
# In decibels: how much a microphone's response ripples, from its slowest ripple to its fastest.
_RIPPLES = 4.0 / np.arange(1, 25) ** 0.6
_SHARE_WITHOUT_VOICE = 0.06


class Batch(NamedTuple):
    """Rows 2i and 2i + 1 are voice i. The last rows have no voice. `classes` is -1 for a person with no name."""

    powers: Tensor
    speech: Tensor
    classes: Tensor


def power_spectra(samples: Tensor) -> Tensor:
    """(excerpts, samples) to (excerpts, frames, bins), framed as `band_powers` frames them."""
    margin = (WINDOW - HOP) // 2
    frames = torch.nn.functional.pad(samples, (margin, margin)).unfold(1, WINDOW, HOP)
    spectra = torch.fft.rfft(frames * torch.from_numpy(HANN).to(samples.device))
    return torch.view_as_real(spectra).square().sum(-1)


def _pitch_shift(factor: float) -> np.ndarray:
    """The matrix that moves the harmonics of a log spectrum and leaves its envelope."""
    bins = np.arange(_BINS)
    smooth = np.exp(-0.5 * ((bins[:, None] - bins) / 4.5) ** 2)
    smooth /= smooth.sum(0)
    moved = np.maximum(1 - abs(bins[:, None] - np.minimum(bins / factor, _BINS - 1)), 0)
    return np.asarray(smooth + (np.eye(_BINS) - smooth) @ moved, np.float32)


def _impulse_response(rng: np.random.Generator) -> np.ndarray:
    """A diffuse tail, and a few early reflections such as a desk's."""
    impulse = np.eye(1, SAMPLE_RATE, dtype=np.float32)[0]
    delays = rng.integers(8, 320, rng.integers(0, 5))
    impulse[delays] = rng.uniform(-0.5, 0.5, len(delays))
    return sounds.room(impulse, rng.uniform(0.1, 0.8), rng.uniform(-6, 20), rng)


class Batches:
    def __init__(self, data: Dataset, work: Path, device: torch.device, seed: int) -> None:
        self._rng, self._device = np.random.default_rng(seed), device
        rng = self._rng
        people = sorted((one for one in data.speakers if one["split"] == "train"), key=lambda one: not one["named"])
        self.classes = sum(one["named"] for one in people) * len(WARPS)
        self._clips = np.concatenate([one["clips"] for one in people])
        self._clip_counts = np.array([len(one["clips"]) for one in people])
        self._first_clips = np.cumsum(self._clip_counts) - self._clip_counts
        factors = np.array([_FACTORS.get(one["corpus"], 1.0) if one["named"] else _UNNAMED_FACTOR for one in people])
        self._odds = factors * np.minimum(self._clip_counts, _ENOUGH_CLIPS) ** 0.6
        self._pcm, self._speech = self._tensor(data.pcm.reshape(-1, STEP_SAMPLES)), self._tensor(data.speech)
        self._rooms = torch.fft.rfft(self._tensor([_impulse_response(rng) for _ in range(2000)]), _FFT_SIZE)
        self._shifts = self._tensor([_pitch_shift(np.exp(log)) for log in np.linspace(-0.25, 0.25, 20)])
        self._filters = self._tensor([[mel_filters(warp * jitter) for jitter in _JITTERS] for warp in WARPS])
        noise, music = (np.load(work / f"{name}.npy", mmap_mode="r") for name in ("noise", "music"))
        backgrounds = [sounds.excerpt(source, _SAMPLES, rng) for source in (noise, music) for _ in range(2000)]
        makers = (*[sounds.hiss] * 8, sounds.hum, sounds.typing, sounds.knocks)
        backgrounds += [make(_SAMPLES, rng) for make in makers for _ in range(150)]
        powers = power_spectra(self._tensor(backgrounds)) @ self._tensor(mel_filters())
        self._backgrounds = powers / (powers.mean((1, 2), keepdim=True) + 1e-9)

    def draw(self, voices: int) -> Batch:
        rng = self._rng
        # The least of these exponential draws are a sample without replacement.
        chosen = np.argpartition(rng.exponential(1 / self._odds), voices)[:voices]
        warps = rng.choice(len(WARPS), voices, p=np.array([2, 1, 1, 1, 1]) / 6)
        samples, speech = self._excerpts(chosen)
        powers = self._noisy(self._powers(samples, np.repeat(warps, 2)))
        silent = round(_SHARE_WITHOUT_VOICE * len(powers))
        powers = torch.cat((powers, self._noise(silent) + self._noise(silent) * self._ratios(silent, 0, 60)))
        classes = chosen * len(WARPS) + warps
        classes[classes >= self.classes] = -1
        speech = torch.nn.functional.pad(speech, (0, 0, 0, silent))
        return Batch(powers * self._microphones(len(powers)), speech, self._tensor(classes))

    def _tensor(self, values: object) -> Tensor:
        array = np.asarray(values)
        return torch.from_numpy(array.astype(np.float32) if array.dtype == np.float64 else array).to(self._device)

    def _excerpts(self, chosen: np.ndarray) -> tuple[Tensor, Tensor]:
        """Two of each person: from two clips, or else from the two ends of one."""
        rng, counts = self._rng, self._clip_counts[chosen]
        one = rng.integers(counts)
        other = (one + 1 + rng.integers(np.maximum(counts - 1, 1))) % counts
        starts, ends = self._clips[(self._first_clips[chosen, None] + np.stack((one, other), 1)).ravel()].T
        at_ends = rng.uniform([0, 0.85], [0.15, 1], (len(chosen), 2))
        places = np.where(counts[:, None] == 1, at_ends, rng.random(at_ends.shape)).ravel()
        # Some excerpts run past their clip, to teach the speech output.
        overrun = np.where(rng.random(len(places)) < 0.12, 18, 0)
        firsts = (starts - overrun + places * (ends - starts + 2 * overrun - _STEPS)).astype(int)
        steps = firsts[:, None] + np.arange(_STEPS)
        inside = self._tensor((starts[:, None] <= steps) & (steps < ends[:, None]))
        rows = self._tensor(steps.clip(0, len(self._pcm) - 1))
        return (self._pcm[rows] * inside[..., None]).flatten(1) / 32768, self._speech[rows].float() * inside

    def _some(self, count: int, share: float) -> Tensor:
        return self._tensor(self._rng.choice(count, round(share * count), replace=False))

    def _any(self, table: Tensor, count: int) -> Tensor:
        return table[self._tensor(self._rng.integers(len(table), size=count))]

    def _powers(self, samples: Tensor, warps: np.ndarray) -> Tensor:
        rows = self._some(len(samples), 0.45)
        spectra = torch.fft.rfft(samples[rows], _FFT_SIZE) * self._any(self._rooms, len(rows))
        samples[rows] = torch.fft.irfft(spectra)[:, :_SAMPLES]
        power = power_spectra(samples)
        # People raise and lower their voices far more in life than when they read.
        rows = self._some(len(samples), 0.3)
        power[rows] = ((power[rows] + 1e-10).log() @ self._any(self._shifts, len(rows))).exp()
        jitters = self._rng.integers(len(_JITTERS), size=len(warps))
        return power @ self._filters[self._tensor(warps), self._tensor(jitters)]

    def _noise(self, count: int) -> Tensor:
        return self._any(self._backgrounds, count)

    def _ratios(self, count: int, least_db: float, most_db: float) -> Tensor:
        return self._tensor(10 ** (-self._rng.uniform(least_db, most_db, (count, 1, 1)) / 10))

    def _noisy(self, powers: Tensor) -> Tensor:
        powers = powers / (powers.mean((1, 2), keepdim=True) + 1e-9)
        rows = self._some(len(powers), 0.08)
        powers[rows] += self._any(powers, len(rows)) * self._ratios(len(rows), 13, 25)
        rows = self._some(len(powers), 0.65)
        powers[rows] += self._noise(len(rows)) * self._ratios(len(rows), 2, 35)
        return powers

    def _microphones(self, count: int) -> Tensor:
        """(count, 1, BANDS) gains. Some lose the low bands, and some the high ones, as on a telephone."""
        rng, bands = self._rng, np.arange(BANDS)
        ripples = np.cos(np.arange(1, len(_RIPPLES) + 1)[:, None] * np.linspace(0, np.pi, BANDS))
        decibels = rng.normal(0, _RIPPLES, (count, len(_RIPPLES))) @ ripples * rng.random((count, 1))
        loses_low, loses_high = rng.random((2, count, 1)) < [[[0.15]], [[0.12]]]
        decibels -= loses_low * 3 * np.maximum(rng.uniform(1, 9, (count, 1)) - bands, 0)
        decibels -= loses_high * np.clip(8 * (bands - rng.uniform(54, 78, (count, 1))), 0, 70)
        return self._tensor(10 ** (decibels[:, None] / 10))
