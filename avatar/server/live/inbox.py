"""Reads ahead on a WebSocket, so that a server that has fallen behind catches up in fewer, larger steps."""

import asyncio
from collections.abc import AsyncGenerator
from typing import NamedTuple

from starlette.websockets import WebSocket

from ..pcm import SAMPLE_BYTES

_READ_AHEAD = 16


class Audio(NamedTuple):
    data: bytes
    messages: int


async def inbox(socket: WebSocket) -> AsyncGenerator[str | Audio, None]:
    """Messages in order, until the socket closes. Audio that is already waiting is joined; none is waited for."""
    waiting: asyncio.Queue[str | bytes | None] = asyncio.Queue(_READ_AHEAD)
    reader = asyncio.create_task(_read(socket, waiting))
    try:
        while True:
            run: list[bytes] = []
            message = await waiting.get()
            # A message with half a sample ends the run, or another half would hide the fault.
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
