"""Tells by its first bytes whether a file is in one of the containers that are left to PyAV."""

from pathlib import Path

# FFmpeg's name for each, and how it begins.
_SIGNATURES = {
    "amr": b"#!AMR",
    "asf": b"\x30\x26\xb2\x75\x8e\x66\xcf\x11",
    "dv": b"\x1f\x07\x00",
    "mpeg": b"\0\0\1\xba",
    "mxf": b"\x06\x0e\x2b\x34\x02\x05\x01\x01",
}
# A transport stream has a sync byte in each packet, of 188 bytes, 192 (M2TS) or 204. A capture may start mid-packet.
_TS_PACKET_BYTES, _TS_SYNC, _TS_PACKETS = (188, 192, 204), b"\x47", 8


def pyav_container(path: Path) -> str | None:
    with path.open("rb") as file:
        head = file.read(max(_TS_PACKET_BYTES) * _TS_PACKETS)
    if head.startswith(b"RIFF"):
        return "avi" if head[8:12] == b"AVI " else None
    for name, signature in _SIGNATURES.items():
        if head.startswith(signature):
            return name
    for size in _TS_PACKET_BYTES:
        # A picture of one colour may be all sync bytes.
        if sum(head[start::size].startswith(_TS_SYNC * _TS_PACKETS) for start in range(size)) in (1, 2):
            return "mpegts"
    return None
