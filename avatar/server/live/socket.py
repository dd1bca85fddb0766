"""The live WebSocket: PCM in, frames out."""

import asyncio
import contextlib
import dataclasses
from collections.abc import Mapping

from starlette.status import WS_1008_POLICY_VIOLATION, WS_1013_TRY_AGAIN_LATER
from starlette.websockets import WebSocket, WebSocketDisconnect

import visemes
from visemes.util.storage import jsonio

from ...live.arbiter import OutputArbiter
from .. import pcm
from ..limits import Limits
from ..network import embedding
from ..stores.speakers import Speakers
from . import protocol
from .batching import VoiceBatcher
from .flow_control import Audio, Pacer, Send, inbox, sending
from .voice import LiveVoice, PackedFrames

# What a message counts as against the speed limit, in seconds of audio.
_LEAST_COST = 0.005
_START_COST = 1.0
# Enough to send an AudioWorklet's 128 samples at a time in real time.
_LEAST_SPEED = 2.0


class _BusyError(Exception):
    pass


@dataclasses.dataclass
class LiveEndpoint:
    limits: Limits
    arbiter: OutputArbiter
    speakers: Speakers
    sockets: int = 0
    batcher: VoiceBatcher = dataclasses.field(default_factory=VoiceBatcher)

    async def serve(self, socket: WebSocket) -> None:
        with contextlib.suppress(WebSocketDisconnect):
            await socket.accept()
            async with sending(socket, self.limits.stall_seconds) as send:
                session = _Session(self, socket, send)
                try:
                    await session.run()
                except _BusyError as error:
                    await session.refuse("busy", str(error), WS_1013_TRY_AGAIN_LATER)
                except visemes.InputError as error:
                    await session.refuse("bad-message", str(error), WS_1008_POLICY_VIOLATION)

    @property
    def speed(self) -> float:
        """How many times faster than real time a voice may send. It falls as more of the server's voices are in use."""
        return min(self.limits.speed, max(self.limits.voices / max(self.batcher.voices, 1), _LEAST_SPEED))


class _Session:
    def __init__(self, endpoint: LiveEndpoint, socket: WebSocket, send: Send) -> None:
        self._endpoint, self._socket, self._send = endpoint, socket, send
        self._limits = endpoint.limits
        self._pacer = Pacer(rate=endpoint.speed, burst=self._limits.burst_seconds)
        self._is_counted = False
        self._voice: LiveVoice | None = None
        self._sample_rate = 0
        self._output = endpoint.arbiter.new_output()
        self._may_feed = endpoint.arbiter.has_outputs and not embedding.is_marked(socket)
        self._told_feeding: bool | None = None

    async def run(self) -> None:
        if self._endpoint.sockets >= self._limits.sockets:
            raise _BusyError(f"The server has its limit of {self._limits.sockets} connections. Try again later.")
        self._endpoint.sockets += 1
        try:
            await self._send_json(protocol.HELLO)
            async with contextlib.aclosing(inbox(self._socket)) as messages:
                async for message in messages:
                    await (self._execute(protocol.parse(message)) if isinstance(message, str) else self._hear(message))
        finally:
            self._endpoint.sockets -= 1
            self._leave()

    async def refuse(self, code: str, message: str, close_code: int) -> None:
        await self._send_json({"type": "error", "code": code, "message": message})
        await self.close(close_code)

    async def close(self, code: int) -> None:
        with contextlib.suppress(TimeoutError, RuntimeError):
            await asyncio.wait_for(self._socket.close(code), self._limits.stall_seconds)

    async def _execute(self, command: protocol.Command) -> None:
        match command:
            case protocol.Start():
                await self._start(command)
            case protocol.SetGestures(gestures):
                self._started().set_gestures(gestures)
            case protocol.SetStyle(style):
                self._started().set_style(style)
            case protocol.SetArticulation(articulation):
                self._started().set_articulation(articulation)
            case protocol.Stop():
                await self._pass_on(self._started().finish())
                self._leave()
                await self._send_json({"type": "stopped"})
        await self._spend(_START_COST if isinstance(command, protocol.Start) else _LEAST_COST)

    async def _start(self, start: protocol.Start) -> None:
        if not self._is_counted:
            if self._endpoint.batcher.voices >= self._limits.voices:
                raise _BusyError(f"The server has its limit of {self._limits.voices} live voices. Try again later.")
            self._endpoint.batcher.voices += 1
            self._is_counted = True
        self._sample_rate, self._told_feeding = start.sample_rate, None
        speaker = await asyncio.to_thread(self._endpoint.speakers.profile, start.speaker)
        feeds = self._may_feed and start.feeds_outputs
        self._voice = await asyncio.to_thread(LiveVoice, dataclasses.replace(start, feeds_outputs=feeds), speaker)
        await self._send_json({"type": "started"})

    def _started(self) -> LiveVoice:
        if self._voice is None:
            raise visemes.InputError("No voice has been started. Send a start message first.")
        return self._voice

    def _leave(self) -> None:
        if self._is_counted:
            self._endpoint.batcher.voices -= 1
        self._is_counted, self._voice = False, None
        self._output.close()

    async def _hear(self, audio: Audio) -> None:
        voice, pieces = self._started(), pcm.slices(audio.data, self._sample_rate)
        for piece, seconds in pieces:
            await self._pass_on(await self._endpoint.batcher.hear(voice, piece))
            await self._spend(max(seconds, _LEAST_COST * audio.messages / len(pieces)))

    async def _spend(self, cost: float) -> None:
        self._pacer.rate = self._endpoint.speed
        await self._pacer.spend(cost)

    async def _pass_on(self, heard: PackedFrames) -> None:
        if heard.frames:
            await self._feed(heard.frames)
        if heard.packed:
            await self._send(heard.packed)
        if heard.new_style is not None:
            await self._send_json({"type": "style", "style": heard.new_style})

    async def _feed(self, frames: list[visemes.Frame]) -> None:
        for frame in frames:
            self._output.send(frame)
        is_feeding = self._output.has_outputs
        if is_feeding != self._told_feeding and (is_feeding or self._output.is_blocked):
            self._told_feeding = is_feeding
            await self._send_json({"type": "outputs", "feeding": is_feeding})

    async def _send_json(self, message: Mapping[str, object]) -> None:
        await self._send(jsonio.encode(message, indent=0).decode())
