"""The studio's WebSocket: the performance out, and from a desk the voice and commands in."""

import asyncio
import contextlib
from collections.abc import Callable

from starlette.status import WS_1013_TRY_AGAIN_LATER
from starlette.websockets import WebSocket, WebSocketDisconnect

import visemes

from ...studio.control.commands import Command
from .. import pcm
from ..limits import Limits
from ..live.flow_control import Pacer, sending
from . import wire
from .broadcast import Broadcast, Viewer

# What a message counts as against the speed limit, in seconds of audio.
_LEAST_COST, _COMMAND_COST, _START_COST = 0.005, 0.05, 1.0
_WAITING_COMMANDS = 64


class StudioEndpoint:
    def __init__(self, broadcast: Broadcast, limits: Limits) -> None:
        self._broadcast, self._limits = broadcast, limits

    async def serve(self, socket: WebSocket) -> None:
        broadcast = self._broadcast
        with contextlib.suppress(WebSocketDisconnect):
            await socket.accept()
            await asyncio.to_thread(lambda: broadcast.studio)
            if len(broadcast.viewers) >= self._limits.viewers:
                message = f"The studio has its limit of {self._limits.viewers} pages. Close one."
                await socket.send_text(wire.text("error", {"code": "busy", "message": message}))
                await socket.close(WS_1013_TRY_AGAIN_LATER)
                return
            query = socket.query_params
            viewer = Viewer(query.get("role", ""), 2 if query.get("characters") == "2" else 1)
            viewer.tell("hello", wire.text("hello", dict(wire.HELLO)))
            broadcast.join(viewer)
            try:
                await _Session(socket, viewer, broadcast, self._limits).run()
            finally:
                broadcast.viewers.remove(viewer)


class _Session:
    def __init__(self, socket: WebSocket, viewer: Viewer, broadcast: Broadcast, limits: Limits) -> None:
        self._socket, self._viewer, self._broadcast, self._limits = socket, viewer, broadcast, limits
        self._studio = broadcast.studio
        self._pacer = Pacer(rate=limits.speed, burst=limits.burst_seconds)
        self._commands: asyncio.Queue[Callable[[], None]] = asyncio.Queue(_WAITING_COMMANDS)
        self._sample_rate, self._character = 0, 1

    async def run(self) -> None:
        tasks = [asyncio.create_task(work) for work in (self._send(), self._receive(), self._execute())]
        try:
            done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
            for task in done:
                task.result()
        finally:
            for task in tasks:
                task.cancel()

    async def _send(self) -> None:
        with contextlib.suppress(WebSocketDisconnect):
            async with sending(self._socket, self._limits.stall_seconds) as send:
                while True:
                    await send(await self._viewer.next())

    async def _receive(self) -> None:
        while (message := await self._socket.receive())["type"] == "websocket.receive":
            try:
                if message.get("text") is None:
                    await self._hear(message["bytes"])
                else:
                    await self._pacer.spend(_COMMAND_COST)
                    await self._take(wire.parse(message["text"]))
            except visemes.InputError as error:
                self._refuse(error)
                await self._pacer.spend(_COMMAND_COST)

    async def _take(self, message: wire.Message) -> None:
        broadcast, studio = self._broadcast, self._studio
        match message:
            case wire.StartVoice(sample_rate, character):
                # A socket carries one voice.
                if character != self._character and broadcast.voices.get(self._character) is self._viewer:
                    self._stop_voice(self._character)
                self._tell_replaced(character)
                broadcast.voices[character], self._sample_rate, self._character = self._viewer, sample_rate, character
                studio.start_voice(sample_rate, character)
                await self._pacer.spend(_START_COST)
            case wire.StopVoice(named):
                sender = broadcast.voices.get(named or self._character)
                if sender is self._viewer or sender not in broadcast.viewers:
                    self._stop_voice(named or self._character)
            case wire.Dismiss(character) if studio.is_voice_lost(character):
                self._tell_replaced(character, dismissed=True)
                self._stop_voice(character)
            case wire.Press(pressed, selected):
                await self._commands.put(lambda: studio.press(pressed, selected))
            case wire.RunCommand(action, value, addressed):
                await self._commands.put(lambda: studio.execute(Command(action, value, addressed)))
            case wire.ProgramReport():
                self._viewer.report = message

    def _stop_voice(self, character: int) -> None:
        self._broadcast.voices.pop(character, None)
        self._studio.stop_voice(character)

    def _tell_replaced(self, character: int, **more: object) -> None:
        if (sender := self._broadcast.voices.get(character, self._viewer)) is not self._viewer:
            sender.tell("replaced", wire.text("replaced", more))

    async def _execute(self) -> None:
        """Runs the commands in a task of their own, so that the voice does not wait while a motion's file is read."""
        while True:
            try:
                await asyncio.to_thread(await self._commands.get())
            except visemes.InputError as error:
                self._refuse(error)

    async def _hear(self, data: bytes) -> None:
        if not self._sample_rate:
            raise visemes.InputError("No voice has been started. Send a start message first.")
        for piece, seconds in pcm.slices(data, self._sample_rate):
            if self._broadcast.voices.get(self._character) is self._viewer:
                self._broadcast.publish(self._studio.hear(pcm.decode(piece), self._character))
            await self._pacer.spend(max(seconds, _LEAST_COST))

    def _refuse(self, error: visemes.InputError) -> None:
        self._viewer.tell("error", wire.text("error", {"code": "bad-message", "message": str(error)}))
