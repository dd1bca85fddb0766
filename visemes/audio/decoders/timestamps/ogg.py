"""Opus and Vorbis in Ogg (RFC 3533). Recorders of calls leave a gap in it where packets were lost or not sent."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from .packet import Packet

# The signature, the granule position, the stream's serial number and the number of segments.
_PAGE = struct.Struct("<4s2xqI8xB")
_FULL_SEGMENT = 255


def packets(file: BinaryIO, _: int) -> Iterator[Packet]:
    """A page states when its last packet ends, which is when the next begins."""
    stream, rate, without_sound, time = None, 0, 0, None
    while (header := file.read(_PAGE.size)).startswith(b"OggS"):
        _, granule, serial, segments = _PAGE.unpack(header)
        sizes = file.read(segments)
        data = file.read(sum(sizes))
        if stream is None and data.startswith(b"OpusHead"):
            stream, rate, without_sound = serial, 48_000, 2
        elif stream is None and data.startswith(b"\1vorbis"):
            # Three headers, and a packet that only primes the decoder.
            stream, rate, without_sound = serial, int.from_bytes(data[12:16], "little"), 4
        if serial != stream:
            return
        for _ in range(ended := sum(size < _FULL_SEGMENT for size in sizes)):
            if without_sound:
                without_sound -= 1
            else:
                yield Packet(time)
                time = None
        if ended and granule > 0:
            time = granule / rate
