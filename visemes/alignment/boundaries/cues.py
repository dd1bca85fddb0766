"""Acoustic cues to the exact place of a phone boundary. Each cue is (boundaries, PLACES), and higher is better."""

import numpy as np
from numpy.typing import NDArray

from ...core import lib
from ...phonetics.phones import PHONES, SILENCE, Manner
from ...util.arrays import Doubles, Indices
from ..evidence import COSINES, Evidence
from ..search.scores import log_posteriors

OFFSETS = np.arange(lib.PLACES) - lib.PLACES // 2

_VOICE_BAND = 2 * len(COSINES) * COSINES[1:12].mean(0)
_VOICE_BAND[0] /= 2
_DB_PER_NEPER = 8.7
_OPENNESS = np.array([{"NASAL": 1, "LIQUID": 2, "GLIDE": 2, "VOWEL": 3}.get(phone.manner.name, 0) for phone in PHONES])
_GLIDES = np.array([phone.manner.value >= Manner.LIQUID.value for phone in PHONES])
# A phone's start and its end are modelled apart, each from at most this many frames: a stop ends unlike it begins.
_EDGE_FRAMES = 6
# A segment's mean is shrunk toward that of all segments of the same phone, which counts as this many frames.
_PRIOR_FRAMES = 2
_TYPICAL_SPREAD = 1 / 3
_MOST_PREFERENCE = 2.0


class Cues:
    """The cues for a stretch of speech. `centres` are the frames where the search put its inner boundaries."""

    def __init__(self, evidence: Evidence, phones: Indices, centres: Indices) -> None:
        self._phones = phones
        self._cepstra = evidence.cepstra.astype(float) / _TYPICAL_SPREAD
        self._sums = np.vstack((np.zeros(self._cepstra.shape[1]), self._cepstra.cumsum(0)))
        self._one_hot = np.eye(len(PHONES))[phones]
        left, right = phones[:-1], phones[1:]
        # The frames on both sides of every place, and one more at each end.
        reach = np.clip(centres[:, None] + np.arange(OFFSETS[0] - 2, OFFSETS[-1] + 2), 0, len(self._cepstra) - 1)
        around, between = self._cepstra[reach], reach[:, 2:-2]
        self._between = around[:, 2:-2]

        heard = evidence.posteriors
        odds = log_posteriors(heard[between, left[:, None]]) - log_posteriors(heard[between, right[:, None]])
        change = (around[:, 2:-1] + around[:, 3:] - around[:, 1:-2] - around[:, :-3]) / 2
        opening = np.sign(_OPENNESS[right] - _OPENNESS[left])[:, None]
        # Between vowels and glides the sound changes slowly, and other cues count.
        self.gradual = _GLIDES[left] & _GLIDES[right]
        self.fixed = [
            _running(odds),
            np.log(np.sqrt(np.einsum("bpc,bpc->bp", change, change)) + 0.3),
            opening * np.tanh(np.diff(around[:, 1:-1] @ _VOICE_BAND) * _TYPICAL_SPREAD),
            opening * np.tanh(np.diff(evidence.level[reach[:, 1:-1]]) / _DB_PER_NEPER),
            np.broadcast_to(-np.square(OFFSETS) / 10, (len(centres), lib.PLACES)),
            np.broadcast_to(OFFSETS / 10, (len(centres), lib.PLACES)),
        ]

    def adapted(self, bounds: Indices) -> list[Doubles]:
        """Two cues for which of its two phones each frame is nearer to, with means estimated between `bounds`.

        The first uses Euclidean distance. The second uses Mahalanobis distance, with the speaker's covariance within
        phones.
        """
        starts, ends, lengths = bounds[:-1], bounds[1:], np.diff(bounds)
        edge = np.minimum((lengths + 1) // 2, _EDGE_FRAMES)
        closing = self._means(self._sums[ends] - self._sums[ends - edge], edge)[:-1]
        opening = self._means(self._sums[starts + edge] - self._sums[starts], edge)[1:]
        means = (self._sums[ends] - self._sums[starts]) / lengths[:, None]
        residuals = (self._cepstra - means.repeat(lengths, 0))[(self._phones != SILENCE).repeat(lengths)]
        within = (residuals.T @ residuals + np.eye(residuals.shape[1])) / (len(residuals) + 1)
        precision = np.linalg.inv(0.8 * within + 0.2 * np.diag(np.diag(within)))

        difference, centred = closing - opening, self._between - (closing + opening)[:, None] / 2
        cues = []
        for direction in (difference, difference @ precision):
            unit = direction / (np.sqrt((direction * difference).sum(1, keepdims=True)) + 1)
            cues.append(_running(np.clip((centred @ unit[:, :, None])[..., 0], -_MOST_PREFERENCE, _MOST_PREFERENCE)))
        return cues

    def _means(self, sums: Doubles, frames: Indices) -> Doubles:
        of_phone = (self._one_hot.T @ sums)[self._phones] / (frames @ self._one_hot)[self._phones, None]
        return (sums + _PRIOR_FRAMES * of_phone) / (frames + _PRIOR_FRAMES)[:, None]


def _running(preferences: NDArray[np.floating]) -> Doubles:
    """From each frame's preference for the left phone, to the score of ending that phone at each place."""
    scores = np.zeros((len(preferences), lib.PLACES))
    np.cumsum(preferences, 1, out=scores[:, 1:])
    return scores
