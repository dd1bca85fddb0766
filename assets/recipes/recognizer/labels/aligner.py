"""The network that labels the training speech. It sees only a few frames, so its boundaries stay on the sound."""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

from visemes.engine.stages.features import BANDS, WINDOW, FilterBank, mel_filters
from visemes.phonetics.phones import PHONES, SILENCE
from visemes.util.arrays import Floats
from visemes.util.timing import HOP

from ..training.precision import quick_precision
from .viterbi import STATES

CLASSES = len(PHONES) * STATES
CONTEXT = np.array([-4, -2, -1, 0, 1, 2, 4])
_WINDOW = np.hanning(WINDOW).astype(np.float32) ** 2
_BATCH = 1024


def features(samples: Floats, warp: float = 1.0) -> Floats:
    """(frames, BANDS): centred log-mel frames, normalised over the louder half of the utterance."""
    padded = np.pad(samples, ((WINDOW - HOP) // 2 + 1, (WINDOW - HOP) // 2))
    frames = np.lib.stride_tricks.sliding_window_view(padded, WINDOW + 1)[::HOP]
    amplitudes = FilterBank(mel_filters(warp), _WINDOW).amplitudes(frames)
    bands = np.log(amplitudes + 1e-3 * amplitudes.mean())
    level = bands.mean(1)
    normalised: Floats = bands - bands[level >= np.median(level)].mean(0)
    return normalised


class Aligner(nn.Module):
    def __init__(self, width: int = 320) -> None:
        super().__init__()
        sizes = (len(CONTEXT) * BANDS, width, width)
        hidden = [layer for size in sizes for layer in (nn.Linear(size, width), nn.LayerNorm(width), nn.ReLU())]
        self.layers = nn.Sequential(*hidden, nn.Linear(width, CLASSES))
        self.log_prior = nn.Buffer(torch.zeros(CLASSES))

    def forward(self, bands: Floats, frames: NDArray[np.intp]) -> torch.Tensor:
        window = bands.take(frames[:, None] + CONTEXT, axis=0, mode="clip")
        with quick_precision():
            return self.layers(torch.from_numpy(window).flatten(1)).float()

    def log_posteriors(self, bands: Floats) -> Floats:
        with torch.no_grad():
            posteriors: Floats = self(bands, np.arange(len(bands))).log_softmax(1).numpy()
        return posteriors

    def fit(self, examples: list[tuple[Floats, NDArray[np.int32]]], batches: int, rng: np.random.Generator) -> None:
        bands, classes = map(np.concatenate, zip(*examples, strict=True))
        # Long silences teach little.
        usable = np.flatnonzero((classes >= 0) & ((classes // STATES != SILENCE) | (rng.random(len(classes)) < 0.4)))
        counts = np.bincount(classes[usable], minlength=CLASSES) + 300
        self.log_prior[:] = torch.from_numpy(np.log(counts / counts.sum()))
        optimizer = torch.optim.AdamW(self.parameters(), fused=True)
        schedule = torch.optim.lr_scheduler.OneCycleLR(optimizer, 3e-3, total_steps=batches, pct_start=0.1)
        for frames in rng.choice(usable, (batches, _BATCH)):
            loss = nn.functional.cross_entropy(self(bands, frames), torch.from_numpy(classes[frames]).long())
            optimizer.zero_grad()
            loss.backward()
            optimizer.step()
            schedule.step()
