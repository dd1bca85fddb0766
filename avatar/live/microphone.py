"""A microphone through PyAudio, reopened whenever it drops out."""

import logging
import os
import queue
import re
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from functools import partial

import numpy as np

from visemes import FPS
from visemes.util.processes.workers import Worker

from . import capture
from .devices import Device, choose, require_pyaudio
from .source import MAX_LAG, POLL_INTERVAL, Samples, Source

_log = logging.getLogger(__name__)

# Some drivers report nothing when a device goes: its audio just stops. The first audio may take longer to come.
_DEAD_AFTER, _SLOWEST_START = 0.5, 3.0
_RETRY_INTERVAL = 0.2
# Audio may be this late before silence takes its place.
_LONGEST_GAP = 0.2
_CLOSE_TIMEOUT = 1.0
# Both inputs of a small interface, since the voice may be on either.
_MAX_CHANNELS = 2
# ALSA's card number and Windows' prefix for a repeated name, which can change when a device is plugged in again.
_PLACE_IN_NAME = re.compile(r"hw:\d+|\d+- ")


class Microphone(Source):
    """`device` is a number or a part of a name from `avatar devices`, or None for the default.

    A thread of its own talks to PortAudio's process, since any call can block for long when a device misbehaves.
    """

    def __init__(self, device: str | None = None, *, channels: Sequence[int] | None = None) -> None:
        require_pyaudio()
        self.channels = channels
        self._wanted = device
        self._opened: Future[Device] = Future()
        self._captured: queue.SimpleQueue[Samples] = queue.SimpleQueue()
        self._other_names: set[str] = set()
        self._is_lost = False
        self._closed = threading.Event()
        self._worker = _new_worker()
        self._thread = threading.Thread(target=self._keep_open, name="microphone", daemon=True)
        self._thread.start()
        self.name = self._opened.result().name

    def chunks(self) -> Iterator[Samples]:
        self._take_backlog()
        next_silence = time.monotonic() + _LONGEST_GAP
        while True:
            if self._captured.qsize() > MAX_LAG * FPS:
                self._note_skip(self._take_backlog())
            try:
                chunk = self._select(self._captured.get(timeout=max(0, next_silence - time.monotonic())))
                next_silence = time.monotonic() + _LONGEST_GAP
            except queue.Empty:
                # While the device gives nothing, silence shuts the mouth and keeps the face alive.
                chunk = self._silence(self._chunk_length)
                next_silence = max(next_silence, time.monotonic() - _LONGEST_GAP) + 1 / FPS
            yield chunk

    def close(self) -> None:
        self._closed.set()
        self._worker.kill()
        self._thread.join(_CLOSE_TIMEOUT)

    def _take_backlog(self) -> int:
        return sum(len(self._captured.get()) for _ in range(self._captured.qsize()))

    def _keep_open(self) -> None:
        while True:
            try:
                if not self._worker.is_running:
                    self._worker.close()
                    self._worker = _new_worker()
                self._capture(self._find(self._worker.run(capture.restart)))
            except Exception as error:
                if not self._opened.done():
                    self._opened.set_exception(error)
                    break
            if not (self._is_lost or self._closed.is_set()):
                _log.warning("lost the microphone %s; waiting for it", self._opened.result().name)
            self._is_lost = True
            if self._closed.wait(_RETRY_INTERVAL):
                break
        self._worker.close()

    def _find(self, devices: list[Device]) -> Device:
        if not self._opened.done():
            device = choose(devices, self._wanted)
            self.sample_rate = device.sample_rate
            self._other_names = {other.name for other in devices} - {device.name}
            return device
        if self._wanted is None:
            return choose(devices, None)
        # Numbers shift as devices come and go, and another microphone must not take this one's place, even
        # if it is of the same model.
        first = self._opened.result()
        same = [one for one in devices if _identity(one) == _identity(first) and one.name not in self._other_names]
        return choose(same, first.name if len(same) > 1 else None)

    def _capture(self, device: Device) -> None:
        """Capture until the device fails or the microphone is closed."""
        self._check_channels(device.channels, name=device.name)
        # Asked for one channel, drivers mix them all.
        channels = max([min(device.channels, _MAX_CHANNELS), *(self.channels or ())])
        layout = {"sample_rate": self.sample_rate, "channels": channels, "chunk_length": self._chunk_length}
        self._worker.run(partial(capture.start, device, **layout))
        if not self._opened.done():
            self._opened.set_result(device)

        # Counted in polls and not by the clock, so that a stall of this process is not blamed on the device.
        polls_left = round(_SLOWEST_START / POLL_INTERVAL)
        while polls_left and not self._closed.is_set():
            if (chunks := self._worker.run(partial(capture.read, POLL_INTERVAL))) is None:
                return
            polls_left = round(_DEAD_AFTER / POLL_INTERVAL) if chunks else polls_left - 1
            for chunk in chunks:
                self._captured.put(np.frombuffer(chunk, np.float32).reshape(-1, channels))
            if chunks and self._is_lost:
                _log.info("the microphone is back")
                self._is_lost = False


def _new_worker() -> Worker:
    """ALSA and JACK print dozens of harmless lines."""
    return Worker(quiet=not os.environ.get("AVATAR_DEBUG"))


def _identity(device: Device) -> tuple[str, str]:
    return _PLACE_IN_NAME.sub("", device.name), device.host_api
