"""The speaker network's front end: log-mel frames that do not depend on the recording's level."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..util.arrays import Floats
from ..util.timing import SAMPLE_RATE, STEP

# The window is long enough to part the harmonics of a low voice.
WINDOW, HOP, BANDS = 512, STEP, 80
# A frame has its bands and its loudness.
FEATURES = BANDS + 1
# Loudness is relative to the loudest frame within this many on each side.
LEVEL_REACH = 12
HANN = np.hanning(WINDOW + 1)[:-1].astype(np.float32)

_LOWEST_HZ, _HIGHEST_HZ = 50.0, 7400.0
# Of a band's power: the share of the local level that is hidden, and the least that is heard at all.
_RELATIVE_FLOOR, _FLOOR = 1e-5, 1e-9
_LOG_SCALE = 0.25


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


def normalised(powers: Floats) -> Floats:
    """(..., frames, BANDS) to (..., frames, FEATURES)."""
    mean = powers.mean(-1) + np.float32(_FLOOR)
    padded = np.pad(mean, [*[(0, 0)] * (mean.ndim - 1), (LEVEL_REACH, LEVEL_REACH)])
    level = sliding_window_view(padded, 2 * LEVEL_REACH + 1, -1).max(-1, keepdims=True)
    logs = np.log((powers + np.float32(_FLOOR)) / level + np.float32(_RELATIVE_FLOOR)) * np.float32(_LOG_SCALE)
    loudness = logs.mean(-1, keepdims=True)
    return np.concatenate((2 * (logs - loudness), 2 * loudness + 3), -1)
