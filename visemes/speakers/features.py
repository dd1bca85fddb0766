"""The speaker network's front end: the power in each mel band, every 20 ms."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..util.arrays import Floats
from ..util.timing import SAMPLE_RATE, STEP

# The window is long enough to part the harmonics of a low voice.
WINDOW, HOP, BANDS = 512, STEP, 80
HANN = np.hanning(WINDOW + 1)[:-1].astype(np.float32)

_LOWEST_HZ, _HIGHEST_HZ = 50.0, 7400.0


@cache
def mel_filters(warp: float = 1.0) -> Floats:
    """(bins, BANDS). A warp above 1 raises the pitch and the formants."""
    bins = np.fft.rfftfreq(WINDOW, 1 / SAMPLE_RATE)[:, None] * warp
    edges = np.geomspace(900 + _LOWEST_HZ, 900 + _HIGHEST_HZ, BANDS + 2) - 900
    rising, falling = (bins - edges[:-2]) / np.diff(edges)[:-1], (edges[2:] - bins) / np.diff(edges)[1:]
    return np.maximum(np.minimum(rising, falling), 0).astype(np.float32)


def band_powers(samples: Floats) -> Floats:
    """Samples to (frames, BANDS). Each frame is centred on its hop."""
    margin = (WINDOW - HOP) // 2
    spectra = np.fft.rfft(sliding_window_view(np.pad(samples, margin), WINDOW)[::HOP] * HANN)
    return np.asarray((spectra.real**2 + spectra.imag**2) @ mel_filters(), np.float32)
