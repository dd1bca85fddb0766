"""A video behind the character, at the size and rate of the result."""

import math
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from fractions import Fraction
from pathlib import Path

import av
from PIL import Image

from visemes import InputError

_HIGH_DEFINITION_ROWS = 720
_UNTAGGED = 2
MAX_PIXELS = 8192 * 8192
# Containers round times to milliseconds, which must not make a frame late.
_ROUNDING = 0.002


def footage(path: Path, size: tuple[int, int], fps: Fraction) -> Generator[Image.Image, None, None]:
    """Yields the video's frame for each frame of the result, and starts again when the video ends."""
    shown, lap_start = 0, 0.0
    while True:
        end, count, picture = 0.0, 0, None
        with closing(_timed_frames(path)) as frames:
            for frame, pixel_shape, end in frames:
                count, picture = count + 1, None
                while shown / fps < lap_start + end - _ROUNDING:
                    picture = picture or _fitted(frame, pixel_shape, size)
                    shown += 1
                    yield picture.copy()
        if not count:
            raise InputError(f"{path}: no picture or video found in it; give a PNG or JPEG picture, or a video")
        while count == 1:
            picture = picture or _fitted(frame, pixel_shape, size)
            yield picture.copy()
        lap_start += max(end, 1 / float(fps))


def _timed_frames(path: Path) -> Generator[tuple[av.VideoFrame, float, float], None, None]:
    """Each frame, the width of its pixels, and when the next one replaces it."""
    # A playlist could otherwise send FFmpeg to the network.
    options = {"protocol_whitelist": "file", "max_pixels": str(MAX_PIXELS)}
    with suppress(av.FFmpegError), av.open(f"file:{path}", options=options, metadata_errors="replace") as container:
        cover = av.stream.Disposition.attached_pic
        streams = [video for video in container.streams.video if video.codec_context and cover not in video.disposition]
        if not streams:
            return
        stream = streams[0]
        pixel_shape, step = float(stream.sample_aspect_ratio or 1), 1 / float(stream.guessed_rate or 25)
        frames = _decoded(container.demux(stream))
        if (held := next(frames, None)) is None:
            return
        end = 0.0
        for frame in frames:
            gap = step if frame.time is None or held.time is None else frame.time - held.time
            # Clocks jump where recordings were joined.
            end += gap if gap > 0 else step
            yield held, pixel_shape, end
            held = frame
        yield held, pixel_shape, end + (float(held.duration * held.time_base) if held.duration else step)


def _decoded(packets: Iterator[av.Packet]) -> Iterator[av.VideoFrame]:
    """Skips damaged packets, as players do."""
    with suppress(av.FFmpegError):
        for packet in packets:
            with suppress(av.FFmpegError):
                yield from packet.decode()


def _fitted(frame: av.VideoFrame, pixel_shape: float, size: tuple[int, int]) -> Image.Image:
    # Phones store an upright video on its side.
    turns = round(frame.rotation / 90) % 4
    width, height = size[::-1] if turns % 2 else size
    scale = max(width / (frame.width * pixel_shape), height / frame.height)
    # Players take high definition without tags for BT.709, and FFmpeg for BT.601.
    is_709 = frame.colorspace == _UNTAGGED and min(frame.width, frame.height) >= _HIGH_DEFINITION_ROWS
    scaled = frame.reformat(
        max(width, math.floor(scale * frame.width * pixel_shape)),
        max(height, math.floor(scale * frame.height)),
        "rgb24",
        src_colorspace="ITU709" if is_709 else None,
        interpolation="BICUBIC",
    )
    left, top = (scaled.width - width) // 2, (scaled.height - height) // 2
    picture = Image.fromarray(scaled.to_ndarray()[top : top + height, left : left + width])
    return picture.rotate(90 * turns, expand=True) if turns else picture
