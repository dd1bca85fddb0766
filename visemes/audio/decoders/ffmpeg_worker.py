"""Runs FFmpeg in the worker process of ffmpeg.py. It is an audio-only build, inside avioflow.

That build has no playlist formats (HLS, DASH, concat), so a file cannot make it open another file or a URL.
"""

import itertools
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

import avioflow
import numpy as np

from ...util.arrays import Floats
from ...util.timing import MAX_SECONDS
from .containers import pyav_container
from .timestamps import DecodedFrame, Timeline, with_gaps

if TYPE_CHECKING:
    from .pyav import PyAvRecording

_BLOCK_SAMPLES = 1 << 16
# avioflow crashes on more channels, unless FFmpeg mixes them down first.
_MAX_CHANNELS = 8
_MAX_BAD_PACKETS_IN_A_ROW = 100
_DURATION_TOLERANCE = 0.25
# In a file that states no duration, a longer one is taken for a damaged timestamp.
_LONGEST_GAP = 3600.0

avioflow.set_log_level("quiet")
_pending: Iterator[object] = iter(())


def answer(request: str | None) -> object:
    """A path starts the replies for that file, None asks for the next, and "" closes the file."""
    global _pending
    if request is not None:
        _pending = _replies(Path(request)) if request else iter(())
    return next(_pending, None)


def _replies(path: Path) -> Iterator[object]:
    """What `FfmpegDecoder` knows of the file, each block, then the damage. Nothing if there is no audio."""
    try:
        recording = _open(path)
    except (OSError, RuntimeError, ValueError):
        return
    if recording.sample_rate <= 0:
        return
    yield recording.sample_rate, recording.duration, recording.states_duration, recording.is_float_pcm
    # In a broadcast, or in files that were joined, the channels and the rate can change midway.
    for (_, rate), frames in itertools.groupby(
        recording.frames(), lambda frame: (len(frame.samples), frame.sample_rate)
    ):
        blocks = _joined(frame.samples for frame in frames)
        yield from blocks if rate == recording.sample_rate else _resampled(blocks, rate, recording.sample_rate)
    yield recording.damage


def _open(path: Path) -> "_Recording | PyAvRecording":
    if container := pyav_container(path):
        # avioflow reads AVI and ASF too, but without their timestamps.
        with suppress(ImportError, ValueError):
            from .pyav import PyAvRecording

            return PyAvRecording(path, container)
    recording = _Recording(path)
    # It would take an MPEG stream for the bare sound that is cut up in it, and give that with holes.
    if container and container != recording.container:
        raise ValueError(f"{container} needs PyAV")
    return recording


class _Recording:
    def __init__(self, path: Path) -> None:
        self._decoder = avioflow.AudioDecoder()
        metadata = self._load(path)
        tracks = [stream for stream in self._decoder.get_streams() if stream.media_type == "audio"]
        # Players choose the default track, among those that have channels.
        number = max(
            range(len(tracks)), key=lambda number: (tracks[number].num_channels > 0, tracks[number].is_default)
        )
        if len(tracks) > 1 or metadata.num_channels > _MAX_CHANNELS:
            channels = _MAX_CHANNELS if tracks[number].num_channels > _MAX_CHANNELS else None
            self._decoder = avioflow.AudioDecoder(output_num_channels=channels, audio_stream_index=tracks[number].index)
            metadata = self._load(path)
        self.container: str = metadata.container
        self.sample_rate: int = metadata.sample_rate
        self.is_float_pcm: bool = metadata.codec.startswith("pcm_f")
        self.states_duration: bool = metadata.duration > 0 and _states_duration(path, self.container)
        self.damage: str | None = None

        self._timeline = timeline = Timeline(path, self.container, number)
        # Matroska and FLV state when the whole file ends. The rest state how long the sound lasts.
        self._states_file_end = self.container.startswith(("matroska", "flv"))
        self._end: float = metadata.duration
        if not self._states_file_end or self._end < timeline.sound_start:
            self._end += timeline.sound_start
        self.duration = self._end - timeline.start if metadata.duration else None

    def _load(self, path: Path) -> avioflow.Metadata:
        name = str(path)
        is_utf8 = name.encode(errors="replace").decode() == name
        return self._decoder.load_file(name) if is_utf8 else self._decoder.load_buffer(path.read_bytes())

    def frames(self) -> Iterator[DecodedFrame]:
        timeline, rate = self._timeline, self.sample_rate
        timed = (
            DecodedFrame(samples, self._decoder.get_metadata().sample_rate or rate, time)
            for samples, time in zip(self._decoded(), timeline.times(), strict=False)
        )
        longest_gap = min(self.duration or _LONGEST_GAP, MAX_SECONDS) if self.states_duration else _LONGEST_GAP
        lead, reached = timeline.sound_start - timeline.start, timeline.start
        for frame in with_gaps(timed, lead=lead if lead <= longest_gap else 0, longest_gap=longest_gap):
            reached = max(reached, frame.time or 0) + frame.samples.shape[1] / frame.sample_rate
            yield frame
        if self._states_file_end:
            timeline.finish()
            reached = max(reached, timeline.last_video_time)
        if self.states_duration and reached < self._end - _DURATION_TOLERANCE:
            self.damage = "seems to be cut short"

    def _decoded(self) -> Iterator[Floats]:
        bad_packets = 0
        while bad_packets < _MAX_BAD_PACKETS_IN_A_ROW:
            try:
                frame = self._decoder.get_frame()
            except RuntimeError:
                self.damage = "is damaged"
                bad_packets += 1
                continue
            if frame is None:
                return
            # Silence in place of what was lost keeps the rest on time.
            for _ in range(bad_packets):
                yield np.zeros_like(frame)
            bad_packets = 0
            yield np.array(frame, np.float32)


def _joined(frames: Iterable[Floats]) -> Iterator[Floats]:
    pending: list[Floats] = []
    size = 0
    for frame in frames:
        pending.append(frame)
        size += frame.size
        if size >= _BLOCK_SAMPLES:
            yield np.concatenate(pending, axis=1)
            pending, size = [], 0
    if pending:
        yield np.concatenate(pending, axis=1)


def _resampled(blocks: Iterable[Floats], from_rate: int, to_rate: int) -> Iterator[Floats]:
    resampler = avioflow.AudioResampler(from_rate, to_rate)
    for block in itertools.chain(blocks, [None]):
        resampled = resampler.flush() if block is None else resampler.process(block)
        if resampled.size:
            yield resampled


def _states_duration(path: Path, container: str) -> bool:
    """Bare streams have no header, and FFmpeg guesses their duration from the bit rate. MP3 may have one."""
    if container != "mp3":
        return container not in ("aac", "ac3")
    with path.open("rb") as file:
        tag = file.read(10)
        if tag.startswith(b"ID3"):
            file.seek(sum(byte << 7 * place for place, byte in enumerate(reversed(tag[6:]))), 1)
        first_frame = file.read(48)
    return any(header in first_frame for header in (b"Xing", b"Info", b"VBRI"))
