"""A causal power-normalised front end (Kim and Stern, 2016), for comparison with the one that ships.

It works on the same mel bands, and leaves out the final cosine transform, which a network's first layer can learn.
"""

import numba
import numpy as np

from visemes.recognizer.features import BANDS, TYPICAL_FEATURES
from visemes.util.arrays import Floats
from visemes.util.timing import STEP_FRAMES

_RISE, _FALL = 0.999, 0.5
_MASK_DECAY, _MASK_LEVEL = 0.85, 0.2
_MEAN_DECAY, _POWER_LAW = 0.999, 1 / 15
_MEDIUM_FRAMES, _NEIGHBOUR_BANDS = 5, 4
# Brings the features to the spread of log-mel ones.
_SCALE = 5


def _suppress_noise(powers: Floats, recent: Floats, levels: Floats, mean: Floats) -> Floats:
    """`levels` holds each band's noise, floor and masking peak. `mean` is a running sum of power, and its weight."""
    normalised = np.empty_like(powers)
    noise, floor, peak = levels[0], levels[1], levels[2]
    for frame in range(len(powers)):
        recent[:-1] = recent[1:].copy()
        recent[-1] = powers[frame]
        medium = recent.sum(0) / _MEDIUM_FRAMES
        gains = np.empty(BANDS)
        for band in range(BANDS):
            noise[band] += (1 - (_RISE if medium[band] >= noise[band] else _FALL)) * (medium[band] - noise[band])
            above = max(medium[band] - noise[band], 0)
            floor[band] += (1 - (_RISE if above >= floor[band] else _FALL)) * (above - floor[band])
            masked = above if above >= _MASK_DECAY * peak[band] else _MASK_LEVEL * peak[band]
            peak[band] = max(_MASK_DECAY * peak[band], above)
            gains[band] = (max(masked, floor[band]) if medium[band] >= 2 * noise[band] else floor[band]) / medium[band]
        for band in range(BANDS):
            smooth = gains[max(band - _NEIGHBOUR_BANDS, 0) : band + _NEIGHBOUR_BANDS + 1].mean()
            normalised[frame, band] = powers[frame, band] * smooth
        mean[0] = _MEAN_DECAY * mean[0] + normalised[frame].mean()
        mean[1] = _MEAN_DECAY * mean[1] + 1
        normalised[frame] *= mean[1] / (mean[0] + 1e-30)
    return normalised


_compiled = numba.njit(_suppress_noise)


class PowerNormalizer:
    def __init__(self) -> None:
        self._state = [np.zeros(shape, np.float32) for shape in ((_MEDIUM_FRAMES, BANDS), (3, BANDS), 2)]

    def push(self, amplitudes: Floats) -> Floats:
        return without_mean(_SCALE * (_compiled(amplitudes**2, *self._state) ** _POWER_LAW - 0.8))


def without_mean(bands: Floats) -> Floats:
    """Lays frames out as the network's features, with a constant in the place of the running mean."""
    features = np.tile(TYPICAL_FEATURES, (len(bands) // STEP_FRAMES, 1))
    features[:, :-BANDS] = bands.reshape(len(features), -1)
    return features
