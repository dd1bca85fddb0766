"""The containers of broadcast and camcorders, which avioflow's FFmpeg lacks. PyAV reads them, where it is installed.

This runs in the decoder's process. PyAV is not in the base install, because its wheels have GPL parts.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from pathlib import Path

import av
import numpy as np

from ...util.arrays import Floats
from .timestamps import DecodedFrame, with_gaps

# As in FFmpeg's own program. The clock of a broadcast jumps at each splice.
_LONGEST_GAP = 10.0
_LONGEST_LEAD = 3600.0


class PyAvRecording:
    """The container is named and not guessed, so that a file cannot pass as a playlist and open others."""

    states_duration = False

    def __init__(self, path: Path, container: str) -> None:
        try:
            options = {"protocol_whitelist": "file"}
            self._file = av.open(f"file:{path}", format=container, options=options, metadata_errors="replace")
        except av.FFmpegError as error:
            raise ValueError(error) from error
        playable = [stream for stream in self._file.streams.audio if stream.codec_context and stream.sample_rate]
        if not playable:
            self._file.close()
            raise ValueError("no sound")
        self._stream = max(playable, key=lambda stream: av.stream.Disposition.default in stream.disposition)
        self.sample_rate: int = self._stream.sample_rate
        self.duration: float | None = self._file.duration / av.time_base if self._file.duration else None
        self.is_float_pcm: bool = self._stream.codec_context.name.startswith("pcm_f")
        self.damage: str | None = None

    def frames(self) -> Iterator[DecodedFrame]:
        cover = av.stream.Disposition.attached_pic
        videos = [
            video
            for video in self._file.streams.video
            if video.start_time is not None and cover not in video.disposition
        ]
        start = min((float(video.start_time * video.time_base) for video in videos), default=math.inf)
        with self._file:
            frames = self._decoded()
            if first := next(frames, None):
                lead = (first.time or 0) - start
                lead = lead if lead < _LONGEST_LEAD else 0
                yield from with_gaps(chain([first], frames), lead=lead, longest_gap=_LONGEST_GAP)

    def _decoded(self) -> Iterator[DecodedFrame]:
        with suppress(av.FFmpegError):
            for packet in self._file.demux(self._stream):
                try:
                    frames = packet.decode()
                except av.FFmpegError:
                    self.damage = "is damaged"
                    continue
                for frame in frames:
                    yield DecodedFrame(_samples(frame), frame.sample_rate, frame.time)
            return
        self.damage = "is damaged"


def _samples(frame: av.AudioFrame) -> Floats:
    array = frame.to_ndarray()
    array = array if frame.format.is_planar else array.reshape(frame.samples, -1).T
    if array.dtype.kind == "f":
        return np.array(array, np.float32)
    half = 2 ** (8 * array.itemsize - 1)
    return np.array(array / half - (array.dtype.kind == "u"), np.float32)
