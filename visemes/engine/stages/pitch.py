"""The pitch tracker of visemes/core/prosody, and its tables.

The tracker scores how well each candidate pitch explains a low band of the signal, at a sample rate that makes that
cheap. It adds two measures that err in different ways. Autocorrelation, corrected for the window (Boersma, 1993), is
precise but scores every multiple of the period equally. A comb over the prime harmonics (Camacho and Harris, 2008) is
coarse but gives those multiples no credit.
"""

import numpy as np
from numpy.typing import ArrayLike

from ...core import lib, owned, pointer, size
from ...util.arrays import Floats
from ...util.timing import HOP, SAMPLE_RATE
from ..model.loading import current_model

_BAND_HOP, _SEGMENT, _ENERGY_WINDOW = size("BAND_HOP"), size("SEGMENT"), size("ENERGY_WINDOW")
_DECIMATION = HOP // _BAND_HOP
_BAND_RATE = SAMPLE_RATE // _DECIMATION
# In input samples: how far the band lags.
_BAND_DELAY = size("BAND_DELAY")
_RUMBLE_HZ, _LOWEST_HZ, _HIGHEST_HZ = 60.0, 48.0, 1200.0

# Periods, in samples of the band. Long ones are evenly spaced, since their peaks are no wider than the others.
_PERIODS = np.geomspace(_BAND_RATE / _HIGHEST_HZ + 16, _BAND_RATE / _LOWEST_HZ + 16, size("CANDIDATES")) - 16
_PITCHES = _BAND_RATE / _PERIODS
_CORRELATION_WEIGHT = 0.6

_BINS = size("FIRST_PITCH_BIN") + size("PITCH_BIN_STEP") * np.arange(size("PITCH_BINS"))
_FREQUENCIES = _BINS * _BAND_RATE / size("FFT_SIZE")
_COMB_TEETH = (1, 2, 3, 5, 7, 11, 13, 17, 19, 23)


class PitchTracker:
    """Pitch and energy for the moment `lookahead` hops before the end of each hop. A voice uses its delay less one."""

    def __init__(self, lookahead: int) -> None:
        if lookahead > size("OFFLINE_DELAY"):
            raise ValueError(f"cannot look {lookahead} hops ahead")
        self._model = current_model()
        self._stage = owned(lib.stage_create_pitch(self._model.handle, lookahead))

    def push(self, samples: Floats) -> tuple[Floats, Floats]:
        """(frames * HOP,) at SAMPLE_RATE to (frames,) pitch in Hz or 0, and (frames,) energy in dBFS from -100."""
        frames = len(samples) // HOP
        pitch, energy = np.empty((2, frames), np.float32)
        lib.stage_track_pitch(self._stage, pointer(samples), frames, pointer(pitch), pointer(energy))
        return pitch, energy


def tables() -> dict[str, ArrayLike]:
    # The pitch window is 55 ms, three periods of the lowest voice. It is centred only with the longest lookahead.
    reach, energy_reach = _SEGMENT // 2, _ENERGY_WINDOW // 2
    aheads = [max((hops * HOP - _BAND_DELAY) // _DECIMATION, _BAND_HOP) for hops in range(1, size("LOOKAHEADS") + 1)]
    windows = [_hann(_SEGMENT, rise=reach, fall=ahead) for ahead in aheads]
    energy_falls = [min(energy_reach, ahead * _DECIMATION + _BAND_DELAY) for ahead in aheads]
    # The slope keeps a strong first formant from passing for the pitch.
    gains = (1 + (_FREQUENCIES / 400) ** 2) ** -0.35 * np.sqrt(np.minimum((1400 - _FREQUENCIES) / 300, 1))
    octaves = abs(np.log2(_PITCHES[:, None] / _PITCHES))
    return {
        "pitch_band_taps": _band_taps()[::-1],
        "pitch_energy_windows": [_hann(_ENERGY_WINDOW, rise=energy_reach, fall=fall) for fall in energy_falls],
        "pitch_windows": windows,
        "pitch_centre_window": _hann(_SEGMENT, rise=_BAND_HOP, fall=_BAND_HOP),
        "pitch_gains": gains,
        "pitch_cosines": _cosines(_FREQUENCIES, _PERIODS),
        "pitch_tapers": [np.maximum(_taper(window, _PERIODS), 0.3) for window in windows],
        "pitch_combs": _comb(noise=np.sqrt(gains)),
        "pitch_correlation_weight": _CORRELATION_WEIGHT,
        "pitch_periods": _PERIODS,
        # Intonation is free. The cost of a leap is capped, so that a clear one is still followed.
        "pitch_leap_costs": 0.4 * np.clip(octaves - 0.2, 0.0, 1.2),
    }


def _band_taps() -> np.ndarray:
    offsets = np.arange(-_BAND_DELAY, _BAND_DELAY + 1)
    low_pass = np.sinc(offsets / _DECIMATION) * np.hamming(len(offsets))
    # Subtracting a fading mean of the past removes DC and rumble, and needs no lookahead.
    past = np.exp(-2 * np.pi * _RUMBLE_HZ / SAMPLE_RATE * np.arange(HOP))
    return np.convolve(low_pass / low_pass.sum(), np.concatenate(([1.0], -past / past.sum())))


def _hann(length: int, *, rise: float, fall: float) -> Floats:
    """A window that sums to 1. It rises over `rise` samples to its middle, and falls over `fall`."""
    offsets = np.arange(length) + 0.5 - length // 2
    window = 1 + np.cos(np.pi * np.clip(offsets / np.where(offsets < 0, rise, fall), -1, 1))
    return np.asarray(window / window.sum(), np.float32)


def _fourier(window: Floats, frequencies: np.ndarray) -> np.ndarray:
    turns = np.outer(np.arange(len(window)), frequencies) / _BAND_RATE
    return np.asarray(window[:, None] * np.exp(-2j * np.pi * turns))


def _cosines(frequencies: np.ndarray, lags: np.ndarray) -> np.ndarray:
    return np.asarray(np.cos(2 * np.pi * np.outer(frequencies, lags) / _BAND_RATE))


def _taper(window: Floats, lags: np.ndarray) -> np.ndarray:
    """The window's own autocorrelation."""
    frequencies = np.arange(-200.0, 200.0, 5.0)
    power = abs(_fourier(window, frequencies).sum(axis=0)) ** 2
    return np.asarray(power @ _cosines(frequencies, lags) / power.sum())


def _comb(*, noise: np.ndarray) -> Floats:
    """(frequencies, CANDIDATES): a peak at each tooth, with a valley on either side."""
    harmonics = _FREQUENCIES[:, None] / _PITCHES
    comb = np.zeros_like(harmonics)
    for tooth in _COMB_TEETH:
        distance = abs(harmonics - tooth)
        comb += np.cos(2 * np.pi * harmonics) * np.select([distance < 0.25, distance < 0.75], [1.0, 0.6])
    comb /= np.sqrt(_FREQUENCIES[:, None])
    peaks, valleys = np.maximum(comb, 0), np.minimum(comb, 0)
    # A soprano has one tooth in the band, and noise in its wide valleys would outweigh it, so these are levelled.
    levelled = (noise @ peaks) / -(noise @ valleys)
    comb = peaks + valleys * (1 + (levelled - 1) * np.interp(_PITCHES, (400, 700), (0, 1)))
    return np.asarray(comb / np.linalg.norm(peaks, axis=0), np.float32)
