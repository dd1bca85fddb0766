"""Flow control for a WebSocket: reading ahead, slowing a fast sender, and giving up on a client that does not read."""

import asyncio
import time
from collections.abc import AsyncGenerator, AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import NamedTuple

from starlette.websockets import WebSocket, WebSocketDisconnect

from ..pcm import SAMPLE_BYTES

_READ_AHEAD = 16


class Audio(NamedTuple):
    data: bytes
    messages: int


async def inbox(socket: WebSocket) -> AsyncGenerator[str | Audio, None]:
    """Messages in order, until the socket closes.

    Audio that is already waiting is joined, so that a server that has fallen behind catches up in fewer, larger steps.
    """
    waiting: asyncio.Queue[str | bytes | None] = asyncio.Queue(_READ_AHEAD)
    reader = asyncio.create_task(_read(socket, waiting))
    try:
        while True:
            run: list[bytes] = []
            message = await waiting.get()
            # A message with an odd number of bytes ends the run. Joined to another odd one, it would not be detected.
            while isinstance(message, bytes) and len(message) % SAMPLE_BYTES == 0 and not waiting.empty():
                run.append(message)
                message = waiting.get_nowait()
            if isinstance(message, bytes):
                run.append(message)
            if run:
                yield Audio(b"".join(run), len(run))
            if message is None:
                return
            if isinstance(message, str):
                yield message
    finally:
        reader.cancel()


async def _read(socket: WebSocket, waiting: asyncio.Queue[str | bytes | None]) -> None:
    while (message := await socket.receive())["type"] == "websocket.receive":
        await waiting.put(message["bytes"] if message.get("text") is None else message["text"])
    await waiting.put(None)


# The seconds of audio that a socket may process before it yields to the event loop. Yielding after every message would
# double the loop's iterations.
_TURN = 0.04


class Pacer:
    """A token bucket, which slows a fast sender down instead of dropping what it sent."""

    def __init__(self, *, rate: float, burst: float) -> None:
        self.rate = rate
        self._burst = burst
        self._credit = burst
        self._updated = time.monotonic()
        self._spent_this_turn = 0.0

    async def spend(self, cost: float) -> None:
        """Gives way to the event loop after each turn, so that one socket's backlog cannot hold up the others."""
        now = time.monotonic()
        self._credit = min(self._burst, self._credit + (now - self._updated) * self.rate) - cost
        self._updated = now
        self._spent_this_turn += cost
        if self._credit < 0 or self._spent_this_turn >= _TURN:
            self._spent_this_turn = 0.0
            await asyncio.sleep(max(0.0, -self._credit / self.rate))


Send = Callable[[str | bytes], Awaitable[None]]


@asynccontextmanager
async def sending(socket: WebSocket, stall_seconds: float) -> AsyncIterator[Send]:
    """Ends the block with WebSocketDisconnect once a message has waited that long.

    One periodic timer checks the wait, because a timer for each message would cost as much as sending it.
    """
    loop = asyncio.get_running_loop()
    waiting_since: float | None = None
    timer: asyncio.TimerHandle

    async def send(message: str | bytes) -> None:
        nonlocal waiting_since
        waiting_since = time.monotonic()
        try:
            await socket.send({"type": "websocket.send", "text" if isinstance(message, str) else "bytes": message})
        except RuntimeError:
            # uvicorn has closed the socket over a missed ping or a huge message.
            raise WebSocketDisconnect from None
        waiting_since = None

    def look() -> None:
        nonlocal timer
        left = stall_seconds - (0 if waiting_since is None else time.monotonic() - waiting_since)
        if left > 0:
            timer = loop.call_later(left, look)
        else:
            deadline.reschedule(loop.time())

    timer = loop.call_later(stall_seconds, look)
    try:
        async with asyncio.timeout(None) as deadline:
            yield send
    except TimeoutError:
        raise WebSocketDisconnect from None
    finally:
        timer.cancel()
