"""MP4 and QuickTime (ISO/IEC 14496-12), whole or in fragments."""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import BinaryIO

from .packet import Packet, number

_PARENTS = frozenset({b"moov", b"trak", b"edts", b"mdia", b"minf", b"stbl", b"mvex", b"moof", b"traf"})
_WANTED = frozenset({b"mvhd", b"tkhd", b"elst", b"mdhd", b"hdlr", b"stts", b"trex", b"tfhd", b"tfdt", b"trun"})
_MAX_BOX_BYTES = 64_000_000
_EMPTY_EDIT = -1

# A run of samples: when the first is decoded, how many there are, and the duration of each, in the track's ticks.
_Run = tuple[int, int, int]


@dataclass
class _Track:
    id: int = 0
    kind: bytes = b""
    ticks_per_second: int = 1
    # The edit list: the seconds before the track starts, the ticks that are cut from its start, and if more is cut.
    delay: float = 0.0
    cut: int = 0
    is_spliced: bool = False
    table: bytes = b""
    default_duration: int = 0
    end: int = 0
    fragment_runs: list[_Run] = field(default_factory=list)

    def runs(self) -> Iterator[_Run]:
        start = 0
        for count, duration in struct.iter_unpack(">II", self.table):
            yield start, count, duration
            start += count * duration
        yield from self.fragment_runs

    def times(self) -> Iterator[float]:
        for start, count, duration in self.runs():
            # FFmpeg gives nothing for a sample that is cut whole, such as AAC's priming.
            for index in range(max(0, (self.cut - start) // max(duration, 1)), count):
                yield self.delay + max(0, start + index * duration - self.cut) / self.ticks_per_second
                if self.is_spliced:
                    return


def packets(file: BinaryIO, sound_track: int) -> Iterator[Packet]:
    tracks = _tracks(file)
    for video in (track for track in tracks if track.kind == b"vide"):
        yield Packet(next(video.times(), None), is_video=True)
    yield from map(Packet, [track for track in tracks if track.kind == b"soun"][sound_track].times())


def _tracks(file: BinaryIO) -> list[_Track]:
    tracks: list[_Track] = []
    track, movie_ticks, duration = _Track(), 1, 0
    for kind, data in _boxes(file):
        is_wide = data[:1] == b"\1"
        # In the three headers, what is needed follows the two dates.
        after_dates = number(data[20:24] if is_wide else data[12:16])
        match kind:
            case b"mvhd":
                movie_ticks = after_dates
            case b"tkhd":
                tracks.append(track := _Track(id=after_dates))
            case b"mdhd":
                track.ticks_per_second = after_dates
            case b"hdlr":
                track.kind = track.kind or data[8:12]
            case b"elst":
                edits = list(struct.iter_unpack(">Qq4x" if is_wide else ">Ii4x", data[8:]))
                played = [index for index, (_, start) in enumerate(edits) if start != _EMPTY_EDIT]
                if played:
                    track.delay = sum(length for length, _ in edits[: played[0]]) / movie_ticks
                    track.cut, track.is_spliced = edits[played[0]][1], len(played) > 1
            case b"stts":
                track.table = data[8 : 8 + 8 * number(data[4:8])]
                track.end = sum(count * duration for _, count, duration in track.runs())
            case b"trex" | b"tfhd":
                track = next((one for one in tracks if one.id == number(data[4:8])), _Track())
                if kind == b"trex":
                    track.default_duration = number(data[12:16])
                else:
                    place = 8 + 8 * bool(data[3] & 0x1) + 4 * bool(data[3] & 0x2)
                    duration = number(data[place : place + 4]) if data[3] & 0x8 else track.default_duration
            case b"tfdt":
                track.end = number(data[4:12] if is_wide else data[4:8])
            case b"trun" if track.kind == b"soun" or not track.fragment_runs:
                for count, each in _fragment_durations(data, duration):
                    track.fragment_runs.append((track.end, count, each))
                    track.end += count * each
    return tracks


def _fragment_durations(trun: bytes, default: int) -> Iterator[tuple[int, int]]:
    """How many samples in a row have each duration."""
    flags, count = number(trun[1:4]), number(trun[4:8])
    if not flags & 0x100:
        yield count, default
        return
    first, stride = 8 + 4 * (flags & 0x5).bit_count(), 4 * (flags & 0xF00).bit_count()
    for duration, same in groupby(trun[place : place + 4] for place in range(first, len(trun), stride)[:count]):
        yield len(list(same)), number(duration)


def _boxes(file: BinaryIO) -> Iterator[tuple[bytes, bytes]]:
    while len(head := file.read(8)) == 8:
        size, kind = number(head[:4]) - 8, head[4:]
        if number(head[:4]) == 1:
            size = number(file.read(8)) - 16
        if size < 0:
            return
        if kind in _WANTED and size <= _MAX_BOX_BYTES:
            if len(data := file.read(size)) == size:
                yield kind, data
        elif kind not in _PARENTS:
            file.seek(size, io.SEEK_CUR)
