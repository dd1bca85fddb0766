"""A recording played in real time."""

import os
import time
from collections.abc import Iterator, Sequence

import numpy as np

from visemes import open_audio

from .source import MAX_LAG, Samples, Source


class Playback(Source):
    """Gives each chunk of a file at the moment a microphone would have. Nothing goes to the speakers."""

    def __init__(self, path: str | os.PathLike[str], *, channels: Sequence[int] | None = None) -> None:
        self._file = open_audio(path)
        self.sample_rate = self._file.sample_rate
        self.channels = channels

    def chunks(self) -> Iterator[Samples]:
        # Before Python 3.13, time.monotonic ticks only every 16 ms on Windows.
        due = time.perf_counter()
        skipping = 0
        for chunk in self._cut():
            due += len(chunk) / self.sample_rate
            lag = time.perf_counter() - due
            if lag > (0 if skipping else MAX_LAG):
                skipping += len(chunk)
                continue
            if skipping:
                self._note_skip(skipping)
                skipping = 0
            time.sleep(max(0, -lag))
            yield chunk

    def _cut(self) -> Iterator[Samples]:
        length = self._chunk_length
        rest = self._silence(0)
        for block in self._blocks():
            rest = np.concatenate([rest, block])
            while len(rest) >= length:
                yield rest[:length]
                rest = rest[length:]
        if len(rest):
            yield rest

    def _blocks(self) -> Iterator[Samples]:
        if self.channels is None:
            yield from self._file.live_blocks()
            return
        for block in self._file.blocks(mix=False):
            self._check_channels(len(block), name=self._file.path)
            yield self._select(np.nan_to_num(block.T, posinf=0, neginf=0))

    def close(self) -> None:
        self._file.close()
