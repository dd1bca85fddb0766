"""A recording's sound, for the encoder.

The decoder is the one that the track was made with. Another might count an MP3's lead-in or a gap in a video's sound
differently, and the lips would be out of step.
"""

import warnings
from collections.abc import Iterator
from fractions import Fraction

import av
import numpy as np
from numpy.typing import NDArray

import visemes


class Soundtrack:
    """Mono and stereo are kept. Of more channels, it has the mix that the face listens to."""

    def __init__(self, audio: visemes.AudioFile) -> None:
        self.sample_rate = audio.sample_rate
        first = _next(audio.blocks(mix=False))
        self.channels = 2 if first is not None and len(first) == 2 else 1
        self.layout = "stereo" if self.channels == 2 else "mono"
        self._blocks = audio.blocks(mix=first is not None and len(first) > 2)
        self._waiting = np.zeros((self.channels, 0), np.float32)
        self._sent = 0

    def until(self, time: Fraction) -> av.AudioFrame:
        """What has not been given yet. Silence follows the recording's end."""
        count = round(time * self.sample_rate) - self._sent
        while self._waiting.shape[1] < count:
            block = _next(self._blocks)
            block = (
                np.zeros((1, count), np.float32) if block is None else np.atleast_2d(np.nan_to_num(block).clip(-1, 1))
            )
            # In a broadcast the number of channels can change midway.
            if len(block) != self.channels:
                block = np.tile(block.mean(axis=0), (self.channels, 1))
            self._waiting = np.hstack([self._waiting, block], dtype=np.float32)
        samples, self._waiting = self._waiting[:, :count].copy(), self._waiting[:, count:]
        frame = av.AudioFrame.from_ndarray(samples, "fltp", self.layout)
        frame.sample_rate, frame.time_base, frame.pts = self.sample_rate, Fraction(1, self.sample_rate), self._sent
        self._sent += count
        return frame


def _next(blocks: Iterator[NDArray[np.float32]]) -> NDArray[np.float32] | None:
    """Whoever made the track has been warned of any damage already."""
    with warnings.catch_warnings(action="ignore"):
        return next(blocks, None)
