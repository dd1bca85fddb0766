"""One pass over a recording, which keeps all that alignment needs of it."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..audio.framer import Framer
from ..engine.features import BANDS, WINDOW, FilterBank, mel_filters
from ..engine.recognizer import LOOK_BACK_STEPS, Recognizer
from ..util.arrays import Floats
from ..util.timing import HOP, STEP_FRAMES
from .samples import resampled

CEPSTRA = 14
COSINES = np.cos(np.pi / BANDS * np.outer(np.arange(BANDS) + 0.5, np.arange(CEPSTRA))).astype(np.float32) / BANDS
# A window that is short and symmetric, and whose centre is that of the frame before the one that it ends with.
_SPAN = 2 * HOP
_WINDOW = np.pad(np.hanning(_SPAN), (0, WINDOW - _SPAN)).astype(np.float32)
_HINDSIGHT = LOOK_BACK_STEPS[0] * STEP_FRAMES


@dataclass(frozen=True, eq=False)
class Evidence:
    """Frame `i` lasts from `i / FPS` to `(i + 1) / FPS`."""

    posteriors: Floats  # (frames, PHONES)
    cepstra: Floats  # (frames, CEPSTRA)
    level: Floats  # (frames,), dB full scale

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, frames: slice) -> "Evidence":
        return Evidence(self.posteriors[frames], self.cepstra[frames], self.level[frames])


def listen(chunks: Iterable[Floats], sample_rate: int) -> Evidence:
    recognizer, bank, framer = Recognizer(final=True), FilterBank(mel_filters(), _WINDOW), Framer(WINDOW + 1, HOP)
    posteriors, cepstra, powers = [], [], []
    for samples in resampled(chunks, sample_rate, silent_steps=LOOK_BACK_STEPS[0]):
        posteriors.append(recognizer.push(samples).reshape(len(samples) // HOP, -1))
        cepstra.append(np.log(bank.amplitudes(framer.push(samples))) @ COSINES)
        powers.append(samples.reshape(-1, HOP).var(1))
    frames = sum(map(len, powers)) - _HINDSIGHT
    return Evidence(
        np.concatenate(posteriors)[_HINDSIGHT:],
        np.concatenate(cepstra, dtype=np.float32)[1 : frames + 1],
        10 * np.log10(np.concatenate(powers)[:frames] + np.float32(1e-12)),
    )
