"""PortAudio, in a worker process that serves one microphone.

PortAudio lists the devices only when its first user starts it (Pa_Initialize, in pa_front.c), and is not thread-safe.
In a shared process, a microphone that is still open would keep a replugged one from ever being found.
"""

import threading
from collections import deque
from contextlib import ExitStack
from typing import TYPE_CHECKING

from visemes import FPS, InputError

from .devices import Device, input_devices, portaudio

if TYPE_CHECKING:
    from pyaudio import PyAudio, _Stream

# If the parent process stops reading, the oldest chunks are dropped.
_MOST_CHUNKS = 60 * FPS

_running = ExitStack()
_audio: "PyAudio"
_stream: "_Stream"
_chunks: deque[bytes] = deque(maxlen=_MOST_CHUNKS)
_arrived = threading.Event()


def restart() -> list[Device]:
    """Closes any stream, and looks for devices again."""
    global _audio
    _running.close()
    _chunks.clear()
    _audio = _running.enter_context(portaudio())
    return input_devices(_audio)


def start(device: Device, *, sample_rate: int, channels: int, chunk_length: int) -> None:
    global _stream
    import pyaudio

    def receive(data: bytes | None, *_: object) -> tuple[None, int]:
        _chunks.append(data or b"")
        _arrived.set()
        return None, pyaudio.paContinue

    try:
        _stream = _audio.open(
            rate=sample_rate,
            channels=channels,
            format=pyaudio.paFloat32,
            input=True,
            input_device_index=device.number,
            frames_per_buffer=chunk_length,
            stream_callback=receive,
        )
    except OSError as error:
        raise InputError(
            f"{device.name}: cannot open this microphone ({error.strerror}); "
            "close other programs that use it, or pick another from `avatar devices`"
        ) from None


def read(timeout: float) -> list[bytes] | None:
    """The chunks of float32 that have come, as soon as there is one. None once the stream has ended."""
    if not _arrived.wait(timeout) and not _stream.is_active():
        return None
    _arrived.clear()
    return [_chunks.popleft() for _ in range(len(_chunks))]
