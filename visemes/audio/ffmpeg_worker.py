"""Runs FFmpeg in the worker process of ffmpeg.py. It is an audio-only build, inside avioflow.

That build has no playlist formats (HLS, DASH, concat), so a file cannot make it open another file or a URL.
"""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

import avioflow
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

_BLOCK_SAMPLES = 1 << 16
# avioflow crashes on more channels, unless FFmpeg mixes them down first.
_MAX_CHANNELS = 8
_MAX_BAD_PACKETS_IN_A_ROW = 100
_DURATION_TOLERANCE = 0.25

avioflow.set_log_level("quiet")
_pending: Iterator[object] = iter(())


def answer(request: str | None) -> object:
    """A path starts the replies for that file, None asks for the next, and "" closes the file."""
    global _pending
    if request is not None:
        _pending = _replies(Path(request)) if request else iter(())
    return next(_pending, None)


def _replies(path: Path) -> Iterator[object]:
    """(sample rate, duration, whether that is stated), each block, then the damage. Nothing if there is no audio."""
    try:
        recording = _Recording(path)
    except (OSError, RuntimeError, ValueError):
        return
    if recording.sample_rate > 0:
        yield recording.sample_rate, recording.duration, recording.promised > 0
        yield from recording.blocks()
        yield recording.damage


class _Recording:
    def __init__(self, path: Path) -> None:
        self._decoder = avioflow.AudioDecoder()
        metadata = self._load(path)
        if metadata.num_channels > _MAX_CHANNELS:
            self._decoder = avioflow.AudioDecoder(output_num_channels=_MAX_CHANNELS)
            self._load(path)
        self.sample_rate: int = metadata.sample_rate
        self.duration: float | None = metadata.duration or None
        self.damage: str | None = None
        self.promised: float = metadata.duration if _states_duration(path, metadata.container) else 0.0

    def _load(self, path: Path) -> avioflow.Metadata:
        name = str(path)
        is_utf8 = name.encode(errors="replace").decode() == name
        return self._decoder.load_file(name) if is_utf8 else self._decoder.load_buffer(path.read_bytes())

    def blocks(self) -> Iterator[Floats]:
        length = 0
        # In a broadcast, or in files that were joined, the channels and the rate can change midway.
        for (_, rate), frames in itertools.groupby(self._frames(), key=self._layout):
            blocks = _joined(frames)
            for block in blocks if rate == self.sample_rate else _resampled(blocks, rate, self.sample_rate):
                length += block.shape[1]
                yield block
        if length / self.sample_rate < self.promised - _DURATION_TOLERANCE:
            self.damage = "seems to be cut short"

    def _layout(self, frame: Floats) -> tuple[int, int]:
        return len(frame), self._decoder.get_metadata().sample_rate or self.sample_rate

    def _frames(self) -> Iterator[Floats]:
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
