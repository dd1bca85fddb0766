"""The band that carries pitch, at a low sample rate that makes the search cheap."""

import numpy as np

from ..kernel import lib
from ..util.timing import HOP, SAMPLE_RATE

BAND_HOP: int = lib.BAND_HOP
DECIMATION = HOP // BAND_HOP
BAND_RATE = SAMPLE_RATE // DECIMATION
RUMBLE_HZ = 60.0

# In input samples: how far the band lags.
BAND_DELAY = 40


def band_taps() -> np.ndarray:
    offsets = np.arange(-BAND_DELAY, BAND_DELAY + 1)
    low_pass = np.sinc(offsets / DECIMATION) * np.hamming(len(offsets))
    # Subtracting a fading mean of the past removes DC and rumble, and needs no lookahead.
    past = np.exp(-2 * np.pi * RUMBLE_HZ / SAMPLE_RATE * np.arange(HOP))
    return np.convolve(low_pass / low_pass.sum(), np.concatenate(([1.0], -past / past.sum())))
