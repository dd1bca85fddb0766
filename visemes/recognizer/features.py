"""The recognizer's front end: log-mel frames, relative to their running mean."""

import numpy as np

from ..kernel import lib, new_struct, pointer
from ..kernel.spectrum import CIRCLE
from ..util.arrays import Floats
from ..util.timing import SAMPLE_RATE, STEP, STEP_FRAMES

WINDOW: int = lib.WINDOW
FFT_SIZE: int = lib.FFT_SIZE
BANDS: int = lib.BANDS
# A step holds its frames less the running mean, then that mean.
STEP_FEATURES = (STEP_FRAMES + 1) * BANDS
TYPICAL_FEATURES = np.repeat(np.array([0] * STEP_FRAMES + [-6.5], np.float32), BANDS)

_LOWEST_HZ, _HIGHEST_HZ = 60.0, 7600.0
_POWER_FLOOR = 1e-9
_MEAN_SECONDS = 1.5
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


class FilterBank:
    """The amplitude in each band. A first difference comes before the window: it removes DC and levels the spectrum."""

    def __init__(self, filters: Floats, window: Floats = LATE_WINDOW) -> None:
        used = filters > 0
        self.struct = new_struct(
            "FilterBank",
            window=window,
            filters=filters.T,
            first_bin=used.argmax(0),
            end_bin=len(used) - used[::-1].argmax(0),
            floor=_POWER_FLOOR / FFT_SIZE,
        )
        self.struct.circle = CIRCLE[0]

    def amplitudes(self, frames: Floats) -> Floats:
        """(frames, WINDOW + 1) samples to (frames, BANDS)."""
        frames = np.ascontiguousarray(frames, np.float32).reshape(len(frames), WINDOW + 1)
        amplitudes = np.empty((len(frames), BANDS), np.float32)
        lib.band_amplitudes(self.struct, pointer(frames), len(frames), pointer(amplitudes))
        return amplitudes


class Normalizer:
    """Running mean normalisation. Subtracting a mean from log bands is the same as subtracting it from cepstra.

    The mean is of amplitudes, so that speech outweighs the pauses between it.
    """

    def __init__(self) -> None:
        self.struct = new_struct("Normalizer", keep=np.exp(-STEP / SAMPLE_RATE / _MEAN_SECONDS))

    def push(self, amplitudes: Floats) -> Floats:
        """(frames, BANDS) to (steps, STEP_FEATURES)."""
        features = np.empty((amplitudes.size // (STEP_FRAMES * BANDS), STEP_FEATURES), np.float32)
        lib.normalize(self.struct, pointer(amplitudes), len(features), pointer(features))
        return features


_BANK = FilterBank(mel_filters())


class FrontEnd:
    def __init__(self, bank: FilterBank = _BANK) -> None:
        self._structs = new_struct("FrontEnd", features=TYPICAL_FEATURES), bank.struct, Normalizer().struct

    def push(self, samples: Floats, pairs: Floats) -> None:
        """Fills `pairs` (steps, 1, 2 * STEP_FEATURES) with each step's features, after those of the step before."""
        if pairs.size * STEP != len(samples) * 2 * STEP_FEATURES:
            raise ValueError(f"{len(samples)} samples do not fill {pairs.shape}")
        lib.front_end(*self._structs, pointer(samples), len(pairs), pointer(pairs))
