"""Finds bursts of static, which would deafen the recognizer for seconds after they end."""

import numpy as np
from numpy.typing import NDArray

from ..util.arrays import Floats
from ..util.timing import HOP
from .runs import runs

# Static is hiss that is far louder than the voice. An s or an f never is.
_ABOVE_VOICE = 10 ** (10 / 10)
_NEVER_STATIC, _ALWAYS_STATIC = 10 ** (-20 / 10), 10 ** (-9 / 10)
# The power of the steps between samples, over that of the samples. White noise has 2.
_HISS, _VOICE = 1.0, 0.5
_SHORTEST, _LONGEST_LULL = 5, 12  # frames


class StaticDetector:
    def __init__(self) -> None:
        self._last_voice = 0.0

    def push(self, samples: Floats) -> NDArray[np.bool_]:
        """A few seconds of samples to whether each frame is static."""
        frames = samples.reshape(-1, HOP)
        steps = np.diff(frames)
        power, step_power = (np.einsum("fs,fs->f", part, part) / HOP for part in (frames, steps))
        voiced = np.sort(power[step_power < _VOICE * power])
        voice = float(voiced[len(voiced) * 9 // 10]) if len(voiced) else self._last_voice
        loud = np.clip(_ABOVE_VOICE * max(voice, self._last_voice), _NEVER_STATIC, _ALWAYS_STATIC)
        self._last_voice = voice
        static = np.zeros(len(frames), bool)
        for start, end in runs((step_power > _HISS * power) & (power > loud), joining=_LONGEST_LULL):
            static[start:end] = end - start >= _SHORTEST
        return static
