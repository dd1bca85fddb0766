"""One pass over a recording, which keeps all that alignment needs of it."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..audio.analysis.framer import Framer
from ..audio.resampling import resampled
from ..engine.recognizers import FAST, Recognizer, recognizer_for
from ..engine.stages.features import BANDS, WINDOW, FilterBank, mel_filters
from ..phonetics.phones import PHONE_INDEX, PHONES, SILENCE
from ..util.arrays import Floats
from ..util.timing import HOP

CEPSTRA = 14
COSINES = np.cos(np.pi / BANDS * np.outer(np.arange(BANDS) + 0.5, np.arange(CEPSTRA))).astype(np.float32) / BANDS
# A short, symmetric window. It is centred on the frame before the newest one, so the cepstra are shifted by a frame
# below.
_SPAN = 2 * HOP
_WINDOW = np.pad(np.hanning(_SPAN), (0, WINDOW - _SPAN)).astype(np.float32)
_BREATH = PHONE_INDEX["breath"]


@dataclass(frozen=True, eq=False)
class Evidence:
    """Frame `i` lasts from `i / FPS` to `(i + 1) / FPS`."""

    posteriors: Floats  # (frames, PHONES)
    cepstra: Floats  # (frames, CEPSTRA)
    level: Floats  # (frames,), dB full scale
    kind: str = FAST  # of the recognizer

    def __len__(self) -> int:
        return len(self.level)

    def __getitem__(self, frames: slice) -> "Evidence":
        return Evidence(self.posteriors[frames], self.cepstra[frames], self.level[frames], self.kind)


def gather_evidence(
    chunks: Iterable[Floats],
    sample_rate: int,
    recognizer: Recognizer | None = None,
    *,
    lang: str | None = None,
    on_samples: Callable[[Floats], None] | None = None,
) -> Evidence:
    """`lang` is a hint to the recognizer, which is the fast one unless another is given.

    `on_samples` is given each block of the recording, in whole frames at the engine's rate.
    """
    recognizer = recognizer or recognizer_for(FAST)
    bank, framer = FilterBank(mel_filters(), _WINDOW), Framer(WINDOW + 1, HOP)
    cepstra, powers = [], [np.zeros(0, np.float32)]

    def add_cepstra(samples: Floats) -> None:
        cepstra.append(np.log(bank.amplitudes(framer.push(samples))) @ COSINES)

    def measured() -> Iterator[Floats]:
        for samples in resampled(chunks, sample_rate):
            if on_samples:
                on_samples(samples)
            add_cepstra(samples)
            powers.append(samples.reshape(-1, HOP).var(1))
            yield samples

    posteriors = np.concatenate([np.zeros((0, len(PHONES)), np.float32), *recognizer.posteriors(measured(), lang)])
    # A script has no word for a breath, so it counts as a pause.
    posteriors[:, SILENCE] += posteriors[:, _BREATH]
    posteriors[:, _BREATH] = 0
    add_cepstra(np.zeros(HOP, np.float32))
    level = 10 * np.log10(np.concatenate(powers) + np.float32(1e-12))
    return Evidence(posteriors, np.concatenate(cepstra, dtype=np.float32)[1:], level, recognizer.kind)
