"""How well each candidate pitch explains a stretch of the band.

Two measures that err in different ways are added. Autocorrelation, corrected for the window (Boersma, 1993), is
precise but likes every multiple of the period as much. A comb over the prime harmonics (Camacho and Harris, 2008)
is coarse but gives those multiples no credit.
"""

import numpy as np

from ..kernel import lib
from ..util.arrays import Floats
from .band import BAND_RATE

LOWEST_HZ, HIGHEST_HZ = 48.0, 1200.0
CANDIDATES: int = lib.CANDIDATES
# Periods, in samples of the band. Long ones are evenly spaced, since their peaks are no wider than the others.
PERIODS = np.geomspace(BAND_RATE / HIGHEST_HZ + 16, BAND_RATE / LOWEST_HZ + 16, CANDIDATES) - 16
PITCHES = BAND_RATE / PERIODS
CORRELATION_WEIGHT = 0.6

_FREQUENCIES = (lib.FIRST_PITCH_BIN + lib.PITCH_BIN_STEP * np.arange(lib.PITCH_BINS)) * BAND_RATE / lib.FFT_SIZE
_COMB_TEETH = (1, 2, 3, 5, 7, 11, 13, 17, 19, 23)


def periodicity_tables(window: Floats) -> dict[str, np.ndarray | float]:
    """The fields of PitchTables, in kernel.h, that score the candidates."""
    # The slope keeps a strong first formant from passing for the pitch.
    gains = (1 + (_FREQUENCIES / 400) ** 2) ** -0.35 * np.sqrt(np.minimum((1400 - _FREQUENCIES) / 300, 1))
    octaves = abs(np.log2(PITCHES[:, None] / PITCHES))
    return {
        "gains": gains,
        "correlate": _cosines(_FREQUENCIES, PERIODS) / np.maximum(_taper(window, PERIODS), 0.3),
        "comb": _comb(noise=np.sqrt(gains)),
        "correlation_weight": CORRELATION_WEIGHT,
        "periods": PERIODS,
        # Intonation is free. The cost of a leap is capped, so that a clear one is still followed.
        "leap_costs": 0.4 * np.clip(octaves - 0.2, 0.0, 1.2),
    }


def _fourier(window: Floats, frequencies: np.ndarray) -> np.ndarray:
    turns = np.outer(np.arange(len(window)), frequencies) / BAND_RATE
    return np.asarray(window[:, None] * np.exp(-2j * np.pi * turns))


def _cosines(frequencies: np.ndarray, lags: np.ndarray) -> np.ndarray:
    return np.asarray(np.cos(2 * np.pi * np.outer(frequencies, lags) / BAND_RATE))


def _taper(window: Floats, lags: np.ndarray) -> np.ndarray:
    """The window's own autocorrelation."""
    frequencies = np.arange(-200.0, 200.0, 5.0)
    power = abs(_fourier(window, frequencies).sum(axis=0)) ** 2
    return np.asarray(power @ _cosines(frequencies, lags) / power.sum())


def _comb(*, noise: np.ndarray) -> Floats:
    """(frequencies, CANDIDATES): a peak at each tooth, with a valley on either side."""
    harmonics = _FREQUENCIES[:, None] / PITCHES
    comb = np.zeros_like(harmonics)
    for tooth in _COMB_TEETH:
        distance = abs(harmonics - tooth)
        comb += np.cos(2 * np.pi * harmonics) * np.select([distance < 0.25, distance < 0.75], [1.0, 0.6])
    comb /= np.sqrt(_FREQUENCIES[:, None])
    peaks, valleys = np.maximum(comb, 0), np.minimum(comb, 0)
    # A soprano has one tooth in the band, and noise in its wide valleys would outweigh it, so these are levelled.
    levelled = (noise @ peaks) / -(noise @ valleys)
    comb = peaks + valleys * (1 + (levelled - 1) * np.interp(PITCHES, (400, 700), (0, 1)))
    return np.asarray(comb / np.linalg.norm(peaks, axis=0), np.float32)
