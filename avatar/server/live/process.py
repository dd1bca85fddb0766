"""A process that runs live voices, and the event loop's end of the line to it."""

import asyncio
import contextlib
import logging
import os
import pickle
import socket
import struct
import sys
from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any

import visemes
from visemes.util.workers import Worker

from .voice import LiveVoice

_LENGTH = struct.Struct("<I")
OPEN, _CLOSE = "open", "close"


class VoiceLostError(Exception):
    """The voice failed, or its process ended."""


class VoiceProcess(asyncio.Protocol):
    """It answers requests in order. A socket pair is the one line to a child that every platform's loop can watch."""

    def __init__(self) -> None:
        self.voices: set[int] = set()
        self.has_ended = False
        self._answers: deque[asyncio.Future[Any]] = deque()
        self._received = bytearray()
        self._transport: asyncio.Transport | None = None
        self._loop = asyncio.get_running_loop()
        ours, theirs = socket.socketpair()
        with theirs:
            self._worker = _start_worker(theirs)
        self._connecting = self._loop.create_task(self._connect(ours))

    async def ask(self, voice: int, action: str, arguments: tuple[object, ...]) -> Any:
        """`action` is OPEN or a method of LiveVoice. Raises the InputError that it raised."""
        if self._transport is None:
            await asyncio.shield(self._connecting)
        if self._transport is None or self.has_ended:
            raise VoiceLostError
        self._answers.append(answer := self._loop.create_future())
        self._transport.write(_packed((voice, action, arguments)))
        if isinstance(outcome := await answer, Exception):
            raise outcome
        return outcome

    def forget(self, voice: int) -> None:
        self.voices.remove(voice)
        if self._transport and not self.has_ended:
            self._transport.write(_packed((voice, _CLOSE, ())))

    def end(self) -> None:
        self.has_ended = True
        self._worker.close()
        if self._transport:
            self._transport.abort()
        while self._answers:
            self._settle(VoiceLostError())

    def data_received(self, data: bytes) -> None:
        received = self._received
        received += data
        while len(received) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(received)[0]
            if len(received) < end:
                break
            self._settle(pickle.loads(received[_LENGTH.size : end]))
            del received[:end]

    def connection_lost(self, exc: Exception | None) -> None:
        self.end()

    async def _connect(self, line: socket.socket) -> None:
        self._transport, _ = await self._loop.create_connection(lambda: self, sock=line)

    def _settle(self, outcome: object) -> None:
        if not (answer := self._answers.popleft()).cancelled():
            answer.set_result(outcome)


def _packed(message: object) -> bytes:
    data = pickle.dumps(message)
    return _LENGTH.pack(len(data)) + data


def _start_worker(line: socket.socket) -> Worker:
    """Its one job serves `line` until that closes."""
    if sys.platform == "win32":
        worker = Worker()
        # In a virtual environment, the process that we start is only a launcher for the one that needs the socket.
        open_line = partial(socket.fromshare, line.share(worker.run(os.getpid)))
    else:
        worker = Worker(pass_fds=[line.fileno()])
        open_line = partial(socket.socket, fileno=line.fileno())
    worker.send(pickle.dumps(partial(_work, open_line)))
    return worker


def _work(open_line: Callable[[], socket.socket]) -> None:
    line = open_line()
    line.setblocking(True)
    # On Windows the pair is TCP.
    with contextlib.suppress(OSError):
        line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    visemes.Animator().flush()  # loads the network before any voice waits for it
    voices: dict[int, LiveVoice] = {}
    with line.makefile("rb") as requests, contextlib.suppress(ConnectionError, EOFError):
        while length := requests.read(_LENGTH.size):
            number, action, arguments = pickle.loads(requests.read(*_LENGTH.unpack(length)))
            if action == _CLOSE:
                voices.pop(number, None)
                continue
            outcome = None
            try:
                if action == OPEN:
                    voices[number] = LiveVoice(*arguments)
                else:
                    outcome = getattr(voices[number], action)(*arguments)
            except visemes.InputError as error:
                outcome = error
            except Exception:  # a fault in one voice must not end the others
                logging.getLogger(__name__).exception("a live voice failed")
                outcome = VoiceLostError()
            line.sendall(_packed(outcome))
