"""Commands from an OSC controller."""

import re
import struct
import threading
import time
from collections.abc import Callable, Iterator, Sequence

from pythonosc.osc_message import OscMessage, ParseError

from ..shows.show import Osc
from ..tracking.receivers import UdpReceiver

_BUNDLE_HEAD = 16
_MAX_DEPTH = 8
_MAX_ARGUMENTS = 1000
_TYPE_TAGS = re.compile(rb"[^\0]*\0+,([^\0]*)")
# OSC 1.0 has a symbol, which is written as a string, and an infinitum, which has no data and stands for a trigger.
_STAND_INS = bytes.maketrans(b"SI", b"sT")
_READABLE_TAGS = frozenset(b"ihfdsbrmtTFN[]")
# This is far more than a controller sends. Further messages are dropped, so that a flood cannot delay the performance.
MAX_MESSAGES_A_SECOND = 1000


def messages(packet: bytes, depth: int = 0) -> Iterator[OscMessage | None]:
    """None stands for what is broken. A bundle's time tag is ignored: a cue is meant for now."""
    if not packet.startswith(b"#bundle\0"):
        yield _message(packet)
        return
    at = _BUNDLE_HEAD
    while at < len(packet):
        size = int.from_bytes(packet[at : at + 4])
        if depth == _MAX_DEPTH or at + 4 + size > len(packet):
            yield None
            return
        yield from messages(packet[at + 4 : at + 4 + size], depth + 1)
        at += 4 + size


def _message(packet: bytes) -> OscMessage | None:
    """OSC says to discard a message with an unknown type. python-osc would log each, and misread what follows it."""
    if found := _TYPE_TAGS.match(packet):
        tags = found[1].translate(_STAND_INS)
        if len(tags) > _MAX_ARGUMENTS or not _READABLE_TAGS.issuperset(tags):
            return None
        packet = packet[: found.start(1)] + tags + packet[found.end(1) :]
    try:
        return OscMessage(packet) if packet.startswith(b"/") else None
    except (ParseError, ValueError, OverflowError, struct.error):
        return None


class OscInput:
    def __init__(self, on_message: Callable[[str, Sequence[object]], None]) -> None:
        self._on_message = on_message
        self._lock = threading.Lock()
        self._settings = Osc()
        self._receiver: UdpReceiver | None = None
        self._received = self._dropped = self._second = self._in_second = 0
        self._address = ""

    def configure(self, settings: Osc) -> None:
        with self._lock:
            if settings == self._settings:
                return
            if self._receiver:
                self._receiver.close()
            self._settings, self._receiver = settings, None
            if settings.enabled:
                self._receiver = UdpReceiver(self._receive, port=settings.port, from_network=settings.from_network)

    def status(self) -> dict[str, object]:
        receiver = self._receiver
        return {
            "listening": bool(receiver and receiver.is_listening),
            "problem": receiver.problem if receiver else "",
            "messages": self._received,
            "dropped": self._dropped,
            "address": self._address,
        }

    def _receive(self, packet: bytes) -> None:
        if (second := int(time.perf_counter())) != self._second:
            self._second, self._in_second = second, 0
        for message in messages(packet):
            self._in_second += 1
            if self._in_second > MAX_MESSAGES_A_SECOND:
                self._dropped += 1
                return
            if message is None:
                self._dropped += 1
            else:
                self._received, self._address = self._received + 1, message.address[:250]
                self._on_message(message.address, message.params)
