"""Runs Flask under ASGI so that no client can keep one of its threads."""

import asyncio
from typing import Any, cast

from a2wsgi import WSGIMiddleware
from flask import Flask
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..limits import Limits
from .responses import refusal


class FlaskBridge:
    def __init__(self, flask: Flask, limits: Limits) -> None:
        self._app = cast(ASGIApp, WSGIMiddleware(cast(Any, flask), workers=limits.requests))
        self._limits = limits
        self._requests = 0

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if self._requests >= self._limits.requests:
            response = refusal(HTTPConnection(scope), 503, "The server is busy. Try again in a moment.")
            response.headers["Retry-After"] = "5"
            await response(scope, receive, send)
            return
        client = _ChannelWithTimeout(receive, send, self._limits.stall_seconds)
        self._requests += 1
        try:
            await self._app(scope, client.receive, client.send)
        finally:
            self._requests -= 1


class _ChannelWithTimeout:
    """Treats a stalled client as gone. It never raises, because Flask's thread would then wait for ever."""

    def __init__(self, receive: Receive, send: Send, seconds: float) -> None:
        self._receive = receive
        self._send = send
        self._seconds = seconds
        self._stopped_reading = False

    async def receive(self) -> Message:
        try:
            return await asyncio.wait_for(self._receive(), self._seconds)
        except TimeoutError:
            return {"type": "http.disconnect"}

    async def send(self, message: Message) -> None:
        if not self._stopped_reading:
            try:
                await asyncio.wait_for(self._send(message), self._seconds)
            except (TimeoutError, OSError):
                self._stopped_reading = True
