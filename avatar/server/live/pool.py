"""Spreads live voices over the cores."""

import asyncio
import contextlib
import itertools
from collections.abc import Callable
from typing import TypeVar, TypeVarTuple, cast

import visemes

from . import protocol
from .process import OPEN, VoiceProcess
from .voice import LiveVoice

Arguments = TypeVarTuple("Arguments")
Result = TypeVar("Result")


class VoiceSlot:
    """Where one voice runs: in `process`, or without one on the event loop."""

    def __init__(self, number: int, process: VoiceProcess | None) -> None:
        self.number, self.process = number, process

    async def open(self, start: protocol.Start, speaker: visemes.Profile | None) -> None:
        """Takes the place of any earlier voice."""
        if self.process:
            await self.process.ask(self.number, OPEN, (start, speaker))
        else:
            self._voice = await asyncio.to_thread(LiveVoice, start, speaker)

    async def run(self, method: Callable[[LiveVoice, *Arguments], Result], *arguments: *Arguments) -> Result:
        if self.process:
            return cast(Result, await self.process.ask(self.number, method.__name__, arguments))
        return method(self._voice, *arguments)


class VoicePool:
    """The first few voices run on the event loop, which is quickest and needs no more memory. Each later one goes to
    the emptiest of `processes`, which start once the loop has its share."""

    def __init__(self, *, on_loop: int, processes: int) -> None:
        self._room_on_loop = on_loop
        self._count = processes
        self._processes: list[VoiceProcess] = []
        self._numbers = itertools.count()
        self.taken = 0

    def take(self) -> VoiceSlot:
        number, process = next(self._numbers), None
        if self._room_on_loop <= 1:
            self._start_missing()
        if self._room_on_loop > 0 or not self._processes:
            self._room_on_loop -= 1
        else:
            process = min(self._processes, key=lambda it: len(it.voices))
            process.voices.add(number)
        self.taken += 1
        return VoiceSlot(number, process)

    def give_back(self, slot: VoiceSlot) -> None:
        self.taken -= 1
        if slot.process:
            slot.process.forget(slot.number)
        else:
            self._room_on_loop += 1

    def close(self) -> None:
        self._count = 0
        for process in self._processes:
            process.end()

    def _start_missing(self) -> None:
        self._processes = [it for it in self._processes if not it.has_ended]
        # If the system has no room for another process, those that there are will have to do.
        with contextlib.suppress(OSError):
            while len(self._processes) < self._count:
                self._processes.append(VoiceProcess())
