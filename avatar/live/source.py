"""What every live source offers."""

import logging
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from visemes import FPS, InputError, Mixdown

_log = logging.getLogger(__name__)

Samples = NDArray[np.float32]

# Audio that has waited longer than this many seconds is skipped. A shorter backlog is worked off in a moment.
MAX_LAG = 0.5
# A source that has no audio yields an empty chunk this often, so that its reader can check whether to stop.
POLL_INTERVAL = 0.1
# Skips within this many seconds get one warning, since a sound server hands over its backlog in several pieces.
_SAME_STALL = 2.0


class Source(ABC):
    """A source gives one mono voice. Opened with `channels`, counted from 1, it gives a column for each instead."""

    sample_rate: int
    channels: Sequence[int] | None = None
    # Seconds of audio that were left out after stalls, in whole frames.
    skipped = 0.0
    _skipped_at = -math.inf

    @abstractmethod
    def chunks(self) -> Iterator[Samples]:
        """Give audio as it comes, and an empty chunk for each POLL_INTERVAL in which none does."""

    @abstractmethod
    def close(self) -> None: ...

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @property
    def _chunk_length(self) -> int:
        return round(self.sample_rate / FPS)

    @cached_property
    def _mixdown(self) -> Mixdown:
        return Mixdown(self.sample_rate)

    def _silence(self, length: int) -> Samples:
        return np.zeros(length if self.channels is None else (length, len(self.channels)), np.float32)

    def _check_channels(self, count: int, *, name: object, fix: str = "choose another --channel") -> None:
        for channel in self.channels or ():
            if not 1 <= channel <= count:
                raise InputError(f"{name}: has no channel {channel}, only {count}; {fix}")

    def _select(self, samples: Samples) -> Samples:
        """From (samples, all channels) to a chunk."""
        if self.channels is None:
            return self._mixdown(samples.T)
        return samples[:, [channel - 1 for channel in self.channels]]

    def _note_skip(self, length: int) -> None:
        self.skipped += round(length / self.sample_rate * FPS) / FPS
        if time.monotonic() - self._skipped_at > _SAME_STALL:
            _log.warning("fell behind; skipping ahead")
        self._skipped_at = time.monotonic()
