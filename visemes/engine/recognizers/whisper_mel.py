"""Whisper's mel filters (Radford and others, 2022). The accurate recognizer needs them without the speech extra."""

from functools import cache

import numpy as np

from ...util.arrays import Floats
from ...util.timing import SAMPLE_RATE

WINDOW = 400
# Slaney's mel scale is linear up to 1 kHz, and logarithmic above.
_KNEE_HZ, _KNEE_MEL, _LOG_PER_MEL = 1000, 15, np.log(6.4) / 27


@cache
def mel_filters(bands: int) -> Floats:
    mels = np.linspace(0, _KNEE_MEL + np.log(SAMPLE_RATE / 2 / _KNEE_HZ) / _LOG_PER_MEL, bands + 2)
    edges = _KNEE_HZ * np.where(mels < _KNEE_MEL, mels / _KNEE_MEL, np.exp((mels - _KNEE_MEL) * _LOG_PER_MEL))
    bins = np.fft.rfftfreq(WINDOW, 1 / SAMPLE_RATE)
    corners = np.lib.stride_tricks.sliding_window_view(edges, 3)
    return np.array([np.interp(bins, three, (0, 2 / (three[2] - three[0]), 0)) for three in corners], np.float32)
