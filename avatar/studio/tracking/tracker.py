"""The real camera's recent poses, from FreeD packets."""

import bisect
import threading
import time
from collections import deque
from typing import NamedTuple

from ..shows.show import Tracking
from .freed import FreeD, FreeDReader
from .receivers import Receiver, SerialReceiver, UdpReceiver

_EVERY_CAMERA = 255
_LOST_SECONDS = 0.5
# Two seconds of delay at 1000 packets a second.
_HISTORY = 2048
# Packets leave at a steady rate and arrive unevenly. Each corrects the steady clock by this share of its error.
_CLOCK_GAIN = 0.1
_MAX_JITTER = 0.03


class CameraSample(NamedTuple):
    pan: float
    tilt: float
    roll: float
    x: float
    y: float
    height: float
    zoom: float


class CameraHistory:
    """Readings by the time of their arrival, so that the camera can be asked where it was."""

    def __init__(self) -> None:
        self._times: deque[float] = deque(maxlen=_HISTORY)
        self._readings: deque[CameraSample] = deque(maxlen=_HISTORY)
        self._arrivals: deque[float] = deque(maxlen=50)

    def add(self, packet: FreeD, now: float) -> None:
        arrivals, stamp = self._arrivals, now
        if arrivals and now - arrivals[-1] > _LOST_SECONDS:
            # The camera is not known to have moved during a gap, so it is held to the gap's end.
            self._append(max(now - _MAX_JITTER, self._times[-1]), self._readings[-1])
            arrivals.clear()
        arrivals.append(now)
        if len(arrivals) > 5:
            expected = self._times[-1] + (now - arrivals[0]) / (len(arrivals) - 1)
            if abs(now - expected) < _MAX_JITTER:
                stamp = expected + _CLOCK_GAIN * (now - expected)
        reading = CameraSample(packet.pan, packet.tilt, packet.roll, packet.x, packet.y, packet.height, packet.zoom)
        self._append(max(stamp, self._times[-1]) if self._times else stamp, reading)

    def at(self, moment: float) -> CameraSample | None:
        after = bisect.bisect_right(self._times, moment)
        if after in (0, len(self._times)):
            return self._readings[after and -1] if self._readings else None
        share = (moment - self._times[after - 1]) / (self._times[after] - self._times[after - 1])
        start, end = self._readings[after - 1], self._readings[after]
        steps = [to - since for since, to in zip(start, end, strict=True)]
        # From 179 to -179 degrees is a small step.
        steps[:3] = [(step + 180) % 360 - 180 for step in steps[:3]]
        return CameraSample(*(since + share * step for since, step in zip(start, steps, strict=True)))

    def _append(self, stamp: float, reading: CameraSample) -> None:
        self._times.append(stamp)
        self._readings.append(reading)


class Tracker:
    """Listens as the show says. When the packets stop, the camera stays where it was."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._settings = Tracking()
        self._receiver: Receiver | None = None
        self._reset()

    def configure(self, settings: Tracking) -> None:
        with self._lock:
            before, self._settings = self._settings, settings
            if _connection(before) == _connection(settings):
                return
            if self._receiver:
                self._receiver.close()
            self._reset()
            if settings.source == "udp":
                self._receiver = UdpReceiver(self._receive, port=settings.port, from_network=settings.from_network)
            elif settings.source == "serial":
                self._receiver = SerialReceiver(self._receive, device=settings.device, baud=settings.baud)

    def reading(self, now: float) -> CameraSample | None:
        with self._lock:
            return self._history.at(now - self._settings.delay)

    def status(self, now: float) -> dict[str, object]:
        with self._lock:
            problem = self._receiver.problem if self._receiver else ""
            if self._receiver is None:
                state = "off"
            elif self._heard_at is None:
                state = "failed" if problem else "waiting" if self._receiver.is_listening else "opening"
            else:
                state = "live" if now - self._heard_at < _LOST_SECONDS else "lost"
            newest = self._history.at(float("inf"))
            return {
                "state": state,
                "problem": problem,
                "packets": self._packets,
                "dropped": self._reader.dropped,
                "cameras": sorted(self._cameras),
                "reading": newest and newest._asdict(),
            }

    def _reset(self) -> None:
        self._receiver = None
        self._reader, self._history = FreeDReader(), CameraHistory()
        self._packets = 0
        self._cameras: set[int] = set()
        self._following: int | None = None
        self._heard_at: float | None = None

    def _receive(self, data: bytes) -> None:
        now = time.perf_counter()
        with self._lock:
            is_serial, wanted = self._settings.source == "serial", self._settings.camera_id
            for packet in self._reader.stream(data) if is_serial else self._reader.datagram(data):
                self._cameras.add(packet.camera)
                # If any camera is accepted, the tracker follows the first one that it hears until that one stops
                # sending.
                if self._heard_at is None or now - self._heard_at > _LOST_SECONDS:
                    self._following = packet.camera
                if packet.camera in (self._following if wanted == _EVERY_CAMERA else wanted, _EVERY_CAMERA):
                    self._history.add(packet, now)
                    self._packets, self._heard_at = self._packets + 1, now


def _connection(settings: Tracking) -> tuple[object, ...]:
    return settings.source, settings.port, settings.from_network, settings.device, settings.baud
