"""A recording on disk, recognised by its content."""

import os
import stat
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Self

import numpy as np

from ..util.arrays import Floats
from ..util.checks import HIGHEST_RATE, LOWEST_RATE, MAX_CHANNELS, checked_channel
from ..util.errors import InputError
from .channels.mixdown import mixed
from .decoders.containers import pyav_container
from .decoders.ffmpeg import FfmpegDecoder
from .decoders.protocol import Decoder, Undecodable
from .decoders.sndfile import SIGNATURES, SndfileDecoder
from .repair import integer_bits, scale_warning

_FIX = "save it as WAV, FLAC, MP3, Ogg, M4A or WebM"


class AudioFile:
    """An open recording. `duration` is in seconds, if known. Unless the file `states_duration`, it is a guess."""

    def __init__(self, path: str | os.PathLike[str], *, channel: int | None = None) -> None:
        if channel is not None:
            checked_channel(channel, MAX_CHANNELS, name=path)
        self.path, self.channel = Path(path), channel
        self._decoder = _open_decoder(self.path)
        self._started = False
        self.sample_rate = self._decoder.sample_rate
        self.duration = self._decoder.duration
        self.states_duration = self._decoder.states_duration
        # Outside this range the header is wrong. At 1 Hz, a small file would become days of frames.
        if not LOWEST_RATE <= self.sample_rate <= HIGHEST_RATE:
            self.close()
            raise InputError(
                f"{self.path}: its sample rate is {self.sample_rate} Hz; save it at {LOWEST_RATE} to {HIGHEST_RATE} Hz"
            )

    def blocks(self, *, mix: bool = True) -> Iterator[Floats]:
        """Give the recording from its start as float32 mono blocks. A damaged file is used, with a warning.

        Without `mix`, a block is (channels, samples) as it was decoded.
        """
        return mixed(self._checked_blocks(), self.sample_rate, look_ahead=True) if mix else self._checked_blocks()

    def live_blocks(self) -> Iterator[Floats]:
        """As `blocks`, but mixed as a live input would be, without looking ahead for the voice's channel."""
        return mixed(self.blocks(mix=False), self.sample_rate, look_ahead=False)

    @cached_property
    def _integer_bits(self) -> int | None:
        return integer_bits(self._decoded()) if self._decoder.is_float_pcm else None

    def _decoded(self) -> Iterator[Floats]:
        if self._started:
            self._decoder.close()
            self._decoder = _open_decoder(self.path)
        self._started = True
        for number, block in enumerate(self._decoder.blocks()):
            if self.channel is None:
                yield block
            elif number and self.channel > len(block):
                # In a broadcast, the channel may end midway.
                yield np.zeros_like(block[:1])
            else:
                yield block[None, checked_channel(self.channel, len(block), name=self.path)]

    def _checked_blocks(self) -> Iterator[Floats]:
        if bits := self._integer_bits:
            warnings.warn(scale_warning(self.path, bits), stacklevel=2)
        length = 0
        for block in self._decoded():
            length += block.shape[1]
            yield block / np.float32(2 ** (bits - 1)) if bits else block

        damage = self._decoder.damage
        if damage and not length:
            raise InputError(f"{self.path}: the file {damage} and none of its sound can be read; export it again")
        if damage:
            seconds = length / self.sample_rate
            warnings.warn(f"{self.path}: the file {damage}; using the {seconds:.2f} s that can be read", stacklevel=2)
        elif not length:
            warnings.warn(f"{self.path}: the recording has no samples", stacklevel=2)

    def close(self) -> None:
        self._decoder.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def open_audio(path: str | os.PathLike[str], *, channel: int | None = None) -> AudioFile:
    """Open a recording or the sound of a video, whatever its extension. Raises InputError if it cannot be read.

    With `channel`, counted from 1, the other channels are left out.
    """
    return AudioFile(path, channel=channel)


def _open_decoder(path: Path) -> Decoder:
    plain, signature = None, _read_signature(path)
    if signature in SIGNATURES:
        with suppress(Undecodable):
            plain = SndfileDecoder(path)
    if plain and plain.duration:
        return plain
    # A recorder that crashes leaves a header that states no samples. FFmpeg reads on past it.
    try:
        decoder = FfmpegDecoder(path)
    except Undecodable:
        if plain:
            return plain
        # FFmpeg refuses the headers of some Ogg files that players accept.
        if signature == b"OggS":
            with suppress(Undecodable):
                return SndfileDecoder(path)
        if (container := pyav_container(path)) and not find_spec("av"):
            fix = f"run `pip install av`, or {_FIX}"
            raise InputError(f"{path}: only PyAV reads this format ({container}); {fix}") from None
        raise InputError(f"{path}: no audio found, or the file is incomplete; {_FIX}") from None
    if plain:
        plain.close()
    return decoder


def _read_signature(path: Path) -> bytes:
    try:
        if not stat.S_ISREG(path.stat().st_mode):
            raise InputError(f"{path}: this is a folder, pipe or device; name an audio file")
        with path.open("rb") as file:
            signature = file.read(4)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file; check the name") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}); check the name and its permissions") from None
    if not signature:
        raise InputError(f"{path}: the file is empty; record or copy it again")
    return signature
