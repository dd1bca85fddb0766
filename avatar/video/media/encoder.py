"""Pictures and sound to a file. Its suffix picks the codecs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
from PIL import Image

from visemes import InputError, atomic_write

from .sound import Soundtrack

_KEYFRAME_SECONDS = 2
_BITS_A_CHANNEL = 128_000
# FFmpeg's numbers for BT.709, and for the limited range of video.
_BT709, _LIMITED = 1, 1


@dataclass(frozen=True, kw_only=True)
class Codecs:
    """`opaque` and `transparent` are pixel formats. Sound at none of the `rates` gets the first."""

    container: str
    container_options: dict[str, str] = field(default_factory=dict)
    video: str
    video_options: dict[str, str]
    opaque: str
    transparent: str | None = None
    sound: str | None = None
    rates: tuple[int, ...] = (48_000, 44_100)


FORMATS = {
    ".mp4": Codecs(
        container="mp4",
        container_options={"movflags": "+faststart"},
        video="libx264",
        # This mode of adaptive quantisation prevents banding in a dark backdrop.
        video_options={"preset": "veryfast", "crf": "18", "aq-mode": "3"},
        opaque="yuv420p",
        sound="aac",
    ),
    ".webm": Codecs(
        container="webm",
        video="libvpx-vp9",
        video_options={"crf": "22", "b": "0", "cpu-used": "5", "row-mt": "1"},
        opaque="yuv420p",
        transparent="yuva420p",
        sound="libopus",
        rates=(48_000,),
    ),
    # The encoder picks ProRes 422 HQ or 4444 by the pixels that it is given.
    ".mov": Codecs(
        container="mov",
        video="prores_ks",
        # A fixed quantiser, of 4 in FFmpeg's steps of 118, is several times faster than a search for one.
        video_options={"vendor": "apl0", "flags": "+qscale", "global_quality": "472"},
        opaque="yuv422p10le",
        transparent="yuva444p10le",
        sound="pcm_s24le",
    ),
    ".webp": Codecs(
        container="webp",
        container_options={"loop": "0"},
        # libwebp_anim reuses blocks that change little, which smears a slow sway.
        video="libwebp",
        video_options={"quality": "88"},
        opaque="bgra",
    ),
}


def format_of(path: Path) -> Codecs:
    kind = FORMATS.get(path.suffix.lower())
    if kind is None:
        raise InputError(f"{path}: the name does not end in a video format; end it in one of {', '.join(FORMATS)}")
    if missing := {kind.video, kind.sound or kind.video} - av.codecs_available:
        raise InputError(
            f"{path}: this PyAV lacks {min(missing)}; run `pip install --force-reinstall --only-binary av av`"
        )
    return kind


def encode(
    pictures: Iterable[Image.Image], sound: Soundtrack, path: Path, *, size: tuple[int, int], fps: Fraction, alpha: bool
) -> None:
    """The pictures are RGBA if `alpha`, and otherwise RGB. The file is replaced whole or not at all."""
    kind = format_of(path)
    try:
        # FFmpeg opens the temporary file by name, since it reads it back to move the index to the front.
        with (
            atomic_write(path) as file,
            av.open(f"file:{file.name}", "w", kind.container, container_options=kind.container_options) as container,
        ):
            video = container.add_stream(kind.video, fps, options=dict(kind.video_options))
            video.width, video.height = size
            video.pix_fmt = kind.transparent if alpha else kind.opaque
            codec = video.codec_context
            codec.gop_size, codec.thread_type = round(_KEYFRAME_SECONDS * fps), "AUTO"
            # Players guess the colours of a file without tags, and do not all guess alike.
            if is_yuv := not codec.format.is_rgb:
                codec.colorspace = codec.color_primaries = codec.color_trc = _BT709
                codec.color_range = _LIMITED
            colours = {"dst_colorspace": "ITU709", "dst_color_range": "MPEG"} if is_yuv else {}
            rate = sound.sample_rate if sound.sample_rate in kind.rates else kind.rates[0]
            audio = kind.sound and container.add_stream(
                kind.sound, rate, layout=sound.layout, bit_rate=_BITS_A_CHANNEL * sound.channels
            )

            converter = av.video.reformatter.VideoReformatter()
            for index, picture in enumerate(pictures):
                frame = av.VideoFrame.from_numpy_buffer(np.asarray(picture), "rgba" if alpha else "rgb24")
                frame = converter.reformat(frame, format=video.pix_fmt, **colours)
                frame.pts, frame.duration, frame.time_base = index, 1, 1 / fps
                container.mux(video.encode(frame))
                if audio:
                    container.mux(audio.encode(sound.until((index + 1) / fps)))
            for stream in container.streams:
                container.mux(stream.encode(None))
    except av.FFmpegError as error:
        raise InputError(f"{path}: could not be written ({error.strerror}); check the free space") from error
