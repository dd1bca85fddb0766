"""Sends on a WebSocket, and gives up on a client that has stopped reading."""

import asyncio
import time
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

from starlette.websockets import WebSocket, WebSocketDisconnect

Send = Callable[[str | bytes], Awaitable[None]]


@asynccontextmanager
async def sending(socket: WebSocket, stall_seconds: float) -> AsyncIterator[Send]:
    """Ends the block with WebSocketDisconnect once a message has waited that long.

    One timer looks in now and then, because a timer for each message would cost as much as sending it.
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
