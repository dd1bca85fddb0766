"""How well a sound holds its partials. An instrument's notes do, and the gliding pitch of speech does not."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...util.arrays import Floats

# A spectrum is taken of every five frames of 20 ms, so its bins are 10 Hz apart.
_FRAMES_A_SPECTRUM = 5
_BINS, _SMOOTHED_BINS = slice(10, 300), 9
# In spectra.
_LAG, _WINDOW = 2, 30


class Sustain:
    """The correlation of the spectrum's fine structure with that of 200 ms earlier, over the last 3 s."""

    def __init__(self, channels: int, frame_length: int) -> None:
        self._taper = np.hanning(_FRAMES_A_SPECTRUM * frame_length).astype(np.float32)
        self._frames = np.zeros((channels, 0, frame_length), np.float32)
        self._spectra = self._fine_structure(np.zeros((channels, _LAG, len(self._taper)), np.float32))
        # For each spectrum of the last window, the product and the most that it could be.
        self._terms = np.zeros((2, channels, _WINDOW))

    def __call__(self, frames: Floats) -> Floats:
        """(channels, frames, samples) to the value after each frame, as (channels, frames)."""
        waiting, frames = self._frames.shape[1], np.hstack([self._frames, frames])
        count = frames.shape[1] // _FRAMES_A_SPECTRUM
        whole, self._frames = np.hsplit(frames, [count * _FRAMES_A_SPECTRUM])
        new = self._fine_structure(whole.reshape(len(frames), count, len(self._taper)))
        spectra = np.hstack([self._spectra, new])
        norms = np.linalg.norm(spectra, axis=2)
        terms = (new * spectra[:, :-_LAG]).sum(axis=2), norms[:, _LAG:] * norms[:, :-_LAG]
        history = np.concatenate([self._terms, terms], axis=2)
        self._spectra, self._terms = spectra[:, -_LAG:], history[..., -_WINDOW:]
        product, most = sliding_window_view(history, _WINDOW, axis=2).sum(axis=3)
        latest = np.arange(waiting + 1, frames.shape[1] + 1) // _FRAMES_A_SPECTRUM
        return np.asarray(product / (most + 1e-20), np.float32)[:, latest]

    def _fine_structure(self, pieces: Floats) -> Floats:
        spectra = np.sqrt(np.abs(np.fft.rfft(pieces * self._taper)[..., _BINS]))
        envelope = sliding_window_view(spectra, _SMOOTHED_BINS, axis=2).mean(axis=3)
        return np.asarray(spectra[..., _SMOOTHED_BINS // 2 : -(_SMOOTHED_BINS // 2)] - envelope, np.float32)
