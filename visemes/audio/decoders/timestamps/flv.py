"""Flash Video, which RTMP streams are recorded in."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from .packet import Packet, number

_AUDIO, _VIDEO = 8, 9
_AAC, _AVC = 10, 7
# The size of the tag before, and this tag's header.
_HEADER_BYTES = 4 + 11


def packets(file: BinaryIO, _: int) -> Iterator[Packet]:
    file.seek(number(file.read(9)[5:]))
    while len(header := file.read(_HEADER_BYTES)) == _HEADER_BYTES:
        kind, size, milliseconds = header[4] & 0x1F, number(header[5:8]), number(header[11:12] + header[8:11])
        head = file.read(min(size, 5))
        file.seek(size - len(head), io.SEEK_CUR)
        # For AAC and AVC, a second byte of 0 marks the codec's set-up.
        if kind == _AUDIO and size > 1 and (head[0] >> 4 != _AAC or head[1]):
            yield Packet(milliseconds / 1000)
        elif kind == _VIDEO and size > 1 and head[0] & 0x8F != _AVC:
            yield Packet(milliseconds / 1000, is_video=True)
        elif kind == _VIDEO and size > 1 and head[1]:
            yield Packet((milliseconds + int.from_bytes(head[2:], "big", signed=True)) / 1000, is_video=True)
