"""The recognizer's front end: log-mel frames, relative to their running mean."""

import numpy as np
from numpy.typing import ArrayLike

from ...core import lib, owned, pointer, size
from ...util.arrays import Floats
from ...util.timing import SAMPLE_RATE, STEP, STEP_FRAMES

WINDOW, FFT_SIZE, BANDS = size("WINDOW"), size("FFT_SIZE"), size("BANDS")
# A step holds its frames less the running mean, then that mean.
STEP_FEATURES = (STEP_FRAMES + 1) * BANDS
TYPICAL_FEATURES = np.repeat(np.array([0] * STEP_FRAMES + [-6.5], np.float32), BANDS)

_LOWEST_HZ, _HIGHEST_HZ = 60.0, 7600.0
_POWER_FLOOR = 1e-9 / FFT_SIZE
_MEAN_SECONDS = 1.5
_MEAN_KEEP = np.exp(-STEP / SAMPLE_RATE / _MEAN_SECONDS)
_WINDOW_FALL = 96


def _late_window() -> Floats:
    """Peaks 6 ms before its end, where a symmetric window peaks at 12.5 ms: the face hears that much sooner."""
    rise = WINDOW - _WINDOW_FALL
    halves = np.hanning(2 * rise + 2)[1 : rise + 1], np.cos(np.linspace(0, np.pi / 2, _WINDOW_FALL, endpoint=False))
    return np.concatenate(halves).astype(np.float32)


LATE_WINDOW = _late_window()


def mel_filters(warp: float = 1.0) -> Floats:
    """(bins, BANDS). A warp above 1 raises the formants: linearly up to a knee, then back to meet the top frequency."""
    nyquist = SAMPLE_RATE / 2
    knee = 0.7 * nyquist / max(warp, 1.0)
    bins = np.interp(np.fft.rfftfreq(FFT_SIZE, 1 / SAMPLE_RATE), [0, knee, nyquist], [0, knee * warp, nyquist])
    edges = np.geomspace(700 + _LOWEST_HZ, 700 + _HIGHEST_HZ, BANDS + 2) - 700
    rising = (bins[:, None] - edges[:-2]) / (edges[1:-1] - edges[:-2])
    falling = (edges[2:] - bins[:, None]) / (edges[2:] - edges[1:-1])
    filters: Floats = np.maximum(np.minimum(rising, falling), 0).astype(np.float32)
    return filters


def tables() -> dict[str, ArrayLike]:
    return {
        "feature_window": LATE_WINDOW,
        "feature_filters": mel_filters().T,
        "feature_floor": _POWER_FLOOR,
        "feature_keep": _MEAN_KEEP,
    }


class FilterBank:
    """The amplitude in each band. A first difference comes before the window: it removes DC and levels the spectrum."""

    def __init__(self, filters: Floats, window: Floats = LATE_WINDOW) -> None:
        window = np.ascontiguousarray(window, np.float32).reshape(WINDOW)
        filters = np.ascontiguousarray(filters.T, np.float32).reshape(BANDS, FFT_SIZE // 2 + 1)
        self._stage = owned(lib.stage_create_filter_bank(pointer(window), pointer(filters), _POWER_FLOOR))

    def amplitudes(self, frames: Floats) -> Floats:
        """(frames, WINDOW + 1) samples to (frames, BANDS)."""
        frames = np.ascontiguousarray(frames, np.float32).reshape(len(frames), WINDOW + 1)
        amplitudes = np.empty((len(frames), BANDS), np.float32)
        lib.stage_band_amplitudes(self._stage, pointer(frames), len(frames), pointer(amplitudes))
        return amplitudes


class Normalizer:
    """Running mean normalisation. Subtracting a mean from log bands is the same as subtracting it from cepstra.

    The mean is of amplitudes, so that speech outweighs the pauses between it.
    """

    def __init__(self) -> None:
        self._mean = np.zeros(BANDS, np.float32)

    def push(self, amplitudes: Floats) -> Floats:
        """(frames, BANDS) to (steps, STEP_FEATURES)."""
        features = np.empty((amplitudes.size // (STEP_FRAMES * BANDS), STEP_FEATURES), np.float32)
        lib.stage_normalize(_MEAN_KEEP, pointer(self._mean), pointer(amplitudes), len(features), pointer(features))
        return features
