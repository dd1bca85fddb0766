"""A recording's sound, for the encoder.

The decoder is the one that the track was made with. Another might count an MP3's lead-in or a gap in a video's sound
differently, and the lips would be out of step.
"""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from fractions import Fraction

import av
import numpy as np
import soundfile
from numpy.typing import NDArray

import visemes

from ...staging import Microphone

# Above this, a mix is bent toward full scale and not clipped.
_KNEE = 0.8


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
        """The sound from the end of the last call up to `time`. Silence follows the recording's end."""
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


def mix(microphones: Sequence[Microphone], path: str | os.PathLike[str]) -> None:
    """Writes their sum as a mono WAV file, which is as long as the longest and has the highest rate."""
    # A damaged recording gets its warning when it is animated.
    with warnings.catch_warnings(action="ignore"), ExitStack() as held:
        files = [held.enter_context(visemes.open_audio(name, channel=channel)) for name, channel in microphones]
        rate = max(file.sample_rate for file in files)
        mixed = held.enter_context(soundfile.SoundFile(path, "w", rate, 1, "PCM_24", format="RF64"))
        sources = [_seconds(file, rate) for file in files]
        while pieces := [piece for source in sources if (piece := next(source, None)) is not None]:
            total = np.zeros(max(map(len, pieces)))
            for piece in pieces:
                total[: len(piece)] += np.nan_to_num(piece)
            within = total.clip(-_KNEE, _KNEE)
            mixed.write(within + (1 - _KNEE) * np.tanh((total - within) / (1 - _KNEE)))


def _seconds(file: visemes.AudioFile, rate: int) -> Iterator[NDArray[np.float32]]:
    """Its sound at `rate`, a second at a time."""
    resampler = av.AudioResampler("flt", "mono", rate, frame_size=rate)
    for block in filter(len, file.blocks()):
        frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(block)[None], "flt", "mono")
        frame.sample_rate = file.sample_rate
        yield from (np.asarray(second.to_ndarray()[0], np.float32) for second in resampler.resample(frame))
    yield from (np.asarray(second.to_ndarray()[0], np.float32) for second in resampler.resample(None))


def _next(blocks: Iterator[NDArray[np.float32]]) -> NDArray[np.float32] | None:
    """Reads without warnings, since any damage was reported when the track was made."""
    with warnings.catch_warnings(action="ignore"):
        return next(blocks, None)
