"""WAV and other plain formats, through libsndfile. FFmpeg misreads big-endian WAV and lacks several of the rest."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import soundfile

from ...util.arrays import Floats
from .protocol import Undecodable

# How WAV (four kinds), AIFF, CAF, AU and NIST SPHERE files begin.
SIGNATURES = (b"RIFF", b"RIFX", b"RF64", b"riff", b"FORM", b"caff", b".snd", b"NIST")

_BLOCK_SAMPLES = 1 << 16
# libsndfile reports a file that ends early only in its log.
_WRONG_SIZE = re.compile(r"^\s*(?:data|SSND) : (\d+) \(should be (\d+)\)", re.MULTILINE)
# A program that writes to a pipe cannot know the size, and states about 2 or 4 GiB.
_UNKNOWN_SIZE = 0x7F00_0000


class SndfileDecoder:
    def __init__(self, path: Path) -> None:
        # Given a name, soundfile goes by its extension. But descriptors cannot cross C runtimes on Windows.
        source = str(path) if sys.platform == "win32" else os.open(path, os.O_RDONLY)
        try:
            self._file = soundfile.SoundFile(source)
        except (soundfile.SoundFileError, TypeError) as error:
            raise Undecodable from error
        if self._file.subtype.startswith("MPEG"):
            # soundfile seeks after each read, which garbles MP3.
            self._file.close()
            raise Undecodable
        self.sample_rate: int = self._file.samplerate
        self.duration: float | None = self._file.frames / self.sample_rate
        self.states_duration = True
        self.is_float_pcm = self._file.subtype in ("FLOAT", "DOUBLE")
        sizes = _WRONG_SIZE.search(self._file.extra_info)
        self.damage = "is cut short" if sizes and int(sizes[2]) < int(sizes[1]) < _UNKNOWN_SIZE else None

    def blocks(self) -> Iterator[Floats]:
        length = _BLOCK_SAMPLES // self._file.channels
        try:
            while len(block := self._file.read(length, dtype="float32", always_2d=True)):
                yield block.T
        except soundfile.SoundFileError:
            self.damage = "is damaged"

    def close(self) -> None:
        self._file.close()
