"""FreeD's D1 packet, in which a tracked camera says where it is (Vinten, free-d Installation Manual 1.4.4)."""

from dataclasses import dataclass

PACKET_BYTES = 29
_D1 = 0xD1
_CHECK = 0x40
_PER_DEGREE = 32_768
_PER_METRE = 64_000
_SCALES = (_PER_DEGREE,) * 3 + (_PER_METRE,) * 3


@dataclass(frozen=True, kw_only=True)
class FreeD:
    """Degrees and metres. At pan 0 the camera looks along +y; positive is right, up and clockwise from behind."""

    camera: int = 1
    pan: float = 0
    tilt: float = 0
    roll: float = 0
    x: float = 0
    y: float = 0
    height: float = 0
    zoom: int = 0
    focus: int = 0

    def to_bytes(self) -> bytes:
        place = zip((self.pan, self.tilt, self.roll, self.x, self.y, self.height), _SCALES, strict=True)
        fields = [round(value * scale).to_bytes(3, signed=True) for value, scale in place]
        body = bytes([_D1, self.camera]) + b"".join([*fields, self.zoom.to_bytes(3), self.focus.to_bytes(3), bytes(2)])
        return body + bytes([(_CHECK - sum(body)) % 256])


class FreeDReader:
    """Finds the packets in datagrams or in a serial stream, and counts those that it has to drop."""

    def __init__(self) -> None:
        self.dropped = 0
        self._waiting = b""
        self._is_synchronized = False
        # Bytes passed over since the last packet that was taken or counted.
        self._skipped = 0

    def datagram(self, data: bytes) -> list[FreeD]:
        """A datagram holds whole packets, perhaps with a vendor's bytes after them."""
        if data[:1] != bytes([_D1]) and data and sum(data) % 256 == _CHECK:
            return []  # one of FreeD's other messages
        pieces = [data[at : at + PACKET_BYTES] for at in range(0, max(len(data) - PACKET_BYTES, 0) + 1, PACKET_BYTES)]
        packets = [_decode(piece) for piece in pieces if _is_valid(piece)]
        self.dropped += len(pieces) - len(packets)
        return packets

    def stream(self, data: bytes) -> list[FreeD]:
        """Takes any piece of a stream, which may begin anywhere and lose or gain bytes."""
        data, at, packets = self._waiting + data, 0, []
        # One in 256 wrong offsets has a valid checksum by chance, so resynchronizing needs two valid packets in a row.
        while len(data) - at >= PACKET_BYTES * (1 if self._is_synchronized else 2):
            piece, following = data[at : at + PACKET_BYTES], data[at + PACKET_BYTES : at + 2 * PACKET_BYTES]
            if _is_valid(piece) and (self._is_synchronized or _is_valid(following)):
                packets.append(_decode(piece))
                at, self._is_synchronized, self._skipped = at + PACKET_BYTES, True, 0
            elif self._is_synchronized:
                self.dropped += 1
                self._is_synchronized = False
            else:
                at, self._skipped = at + 1, self._skipped + 1
                if self._skipped > PACKET_BYTES:
                    self.dropped, self._skipped = self.dropped + 1, 1
        self._waiting = data[at:]
        return packets


def _is_valid(piece: bytes) -> bool:
    return len(piece) == PACKET_BYTES and piece[0] == _D1 and sum(piece) % 256 == _CHECK


def _decode(piece: bytes) -> FreeD:
    fields = [piece[at : at + 3] for at in range(2, 26, 3)]
    pan, tilt, roll, x, y, height = (
        int.from_bytes(field, signed=True) / scale for field, scale in zip(fields[:6], _SCALES, strict=True)
    )
    zoom, focus = map(int.from_bytes, fields[6:])
    return FreeD(camera=piece[1], pan=pan, tilt=tilt, roll=roll, x=x, y=y, height=height, zoom=zoom, focus=focus)
