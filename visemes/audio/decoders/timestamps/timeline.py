"""The times of a file's sound, from whichever reader knows its container."""

import math
import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice, repeat
from pathlib import Path
from typing import BinaryIO

from . import flv, matroska, mp4, ogg
from .packet import Packet

# By the first of FFmpeg's names for the container.
_READERS: dict[str, Callable[[BinaryIO, int], Iterator[Packet]]] = {
    "flv": flv.packets,
    "matroska": matroska.packets,
    "mov": mp4.packets,
    "ogg": ogg.packets,
}
# Tracks are interleaved by time, so a picture that starts before the sound is among the first packets.
_FIRST_PACKETS = 50


class Timeline:
    """`sound_track` counts the file's sound tracks from 0. Times are on the container's clock."""

    def __init__(self, path: Path, container: str, sound_track: int) -> None:
        self.last_video_time = 0.0
        self._first_video_time = math.inf
        times = self._read(path, container.partition(",")[0], sound_track)
        first = list(islice(times, _FIRST_PACKETS))
        self._times = chain(first, times)
        self.sound_start = next(iter(first), None) or 0.0
        self.start = min(self.sound_start, self._first_video_time)

    def times(self) -> Iterator[float | None]:
        """For each frame that the decoder gives, its time or None."""
        return chain(self._times, repeat(None))

    def finish(self) -> None:
        """Reads what is left, which settles `last_video_time`."""
        for _ in self._times:
            pass

    def _read(self, path: Path, container: str, sound_track: int) -> Iterator[float | None]:
        if container not in _READERS:
            return
        # Past any damage, the sound is taken as it comes.
        with suppress(ArithmeticError, LookupError, OSError, ValueError, struct.error), path.open("rb") as file:
            for time, is_video in _READERS[container](file, sound_track):
                if not is_video:
                    yield time
                elif time is not None:
                    self._first_video_time = min(self._first_video_time, time)
                    self.last_video_time = max(self.last_video_time, time)
