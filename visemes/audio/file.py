"""A recording on disk, recognised by its content."""

import os
import stat
import warnings
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Self

from ..util.arrays import Floats
from ..util.errors import InputError
from .decoder import Decoder, Undecodable
from .ffmpeg import FfmpegDecoder
from .mixdown import Mixdown
from .sndfile import SIGNATURES, SndfileDecoder

# Outside these, the header is wrong. At 1 Hz a small file would become days of frames.
_MIN_SAMPLE_RATE = 1_000
_MAX_SAMPLE_RATE = 768_000

_FIX = "save it as WAV, FLAC, MP3, Ogg, M4A or WebM"


class AudioFile:
    """An open recording. `duration` is in seconds, if known. Unless the file `states_duration`, it is a guess."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self._decoder = _open_decoder(self.path)
        self._started = False
        self.sample_rate = self._decoder.sample_rate
        self.duration = self._decoder.duration
        self.states_duration = self._decoder.states_duration
        if not _MIN_SAMPLE_RATE <= self.sample_rate <= _MAX_SAMPLE_RATE:
            self.close()
            raise InputError(
                f"{self.path}: its sample rate is {self.sample_rate} Hz; "
                f"save it at {_MIN_SAMPLE_RATE} to {_MAX_SAMPLE_RATE} Hz"
            )

    def blocks(self, *, mix: bool = True) -> Iterator[Floats]:
        """Give the recording from its start as float32 mono blocks. A damaged file is used, with a warning.

        Without `mix`, a block is (channels, samples) as it was decoded.
        """
        if self._started:
            self._decoder.close()
            self._decoder = _open_decoder(self.path)
        self._started = True
        mixdown = Mixdown(self.sample_rate)
        length = 0
        for block in self._decoder.blocks():
            length += block.shape[1]
            yield mixdown(block) if mix else block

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


def open_audio(path: str | os.PathLike[str]) -> AudioFile:
    """Open a recording or the sound of a video, whatever its extension. Raises InputError if it cannot be read."""
    return AudioFile(path)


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
