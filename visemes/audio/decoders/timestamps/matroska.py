"""Matroska and WebM (RFC 9559)."""

import io
from collections.abc import Iterator
from typing import BinaryIO

from .packet import Packet, number

# Segment, Info, Tracks, TrackEntry, Cluster and BlockGroup. They are entered, so a live file need not state their size.
_PARENTS = frozenset({0x18538067, 0x1549A966, 0x1654AE6B, 0xAE, 0x1F43B675, 0xA0})
_TRACK_ENTRY, _TRACK_NUMBER, _TRACK_TYPE, _CODEC = 0xAE, 0xD7, 0x83, 0x86
_TIMESTAMP_SCALE, _CLUSTER_TIMESTAMP, _BLOCKS = 0x2AD7B1, 0xE7, (0xA3, 0xA1)
_VIDEO, _AUDIO = 1, 2
_LACING = 0b110
# Of any element that is needed, this much is enough.
_HEAD_BYTES = 16


def packets(file: BinaryIO, sound_track: int) -> Iterator[Packet]:
    tracks: list[dict[int, bytes]] = []
    tick, cluster, sound, videos = 1e-3, 0, None, set()
    is_primed = True
    for element, head in _elements(file):
        if element == _TRACK_ENTRY:
            tracks.append({_TRACK_TYPE: b"", _CODEC: b""})
        elif element in (_TRACK_NUMBER, _TRACK_TYPE, _CODEC):
            tracks[-1][element] = head
        elif element == _TIMESTAMP_SCALE:
            tick = number(head) / 1e9
        elif element == _CLUSTER_TIMESTAMP:
            cluster = number(head)
        elif element in _BLOCKS:
            if sound is None:
                videos = {number(track[_TRACK_NUMBER]) for track in tracks if number(track[_TRACK_TYPE]) == _VIDEO}
                chosen = [track for track in tracks if number(track[_TRACK_TYPE]) == _AUDIO][sound_track]
                # The first packet of Vorbis only primes the decoder.
                sound, is_primed = number(chosen[_TRACK_NUMBER]), not chosen[_CODEC].startswith(b"A_VORBIS")
            track = _size(block := io.BytesIO(head))
            time, rest = (cluster + int.from_bytes(block.read(2), "big", signed=True)) * tick, block.read(2)
            if track in videos:
                yield Packet(time, is_video=True)
            elif track == sound:
                laced = [Packet(None)] * (rest[1] if rest[0] & _LACING else 0)
                yield from [Packet(time), *laced] if is_primed else [Packet(time), *laced][:-1]
                is_primed = True


def _elements(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """The id of each element, and how its content begins. Raises ValueError at the end of the file."""
    while True:
        element, size = number(_variable_length(file)), _size(file)
        head = b"" if element in _PARENTS else file.read(min(size, _HEAD_BYTES))
        if element not in _PARENTS:
            file.seek(size - len(head), io.SEEK_CUR)
        yield element, head


def _variable_length(file: BinaryIO) -> bytes:
    first = file.read(1)
    if not number(first):
        raise ValueError("not an EBML number")
    return first + file.read(8 - first[0].bit_length())


def _size(file: BinaryIO) -> int:
    data = _variable_length(file)
    return number(data) - (1 << 7 * len(data))
