"""Cuts audio of any length into the engine's steps, so that the result does not depend on how it arrives."""

from collections.abc import Iterator

import numpy as np

from ..audio.mending import Mending
from ..util.arrays import Floats
from ..util.timing import FPS, STEP_FRAMES
from .engine import Block, Engine


class Stream:
    def __init__(self, engine: Engine, sample_rate: int, steps_at_once: int) -> None:
        self._engine, self._rate, self._steps = engine, sample_rate, steps_at_once
        self._waiting = np.zeros(0, np.float32)
        self._mending = Mending()
        # The engine ignores a DC offset, but would hear a click where one begins or ends. So samples are measured
        # from the first, and the silence after the end goes on from the last.
        self._origin = np.float32(0)
        self._frames_made = 0
        self._started = False
        self.samples_in = 0

    @property
    def frames_in(self) -> int:
        """Frames whose own time lies within the audio so far."""
        return self.samples_in * FPS // self._rate + 1

    def push(self, samples: Floats) -> list[Block]:
        samples = self._mending(samples)
        if len(samples) and not self.samples_in:
            self._origin = samples[0]
        self.samples_in += len(samples)
        # Always a copy: a sound card reuses its buffer.
        self._waiting = np.concatenate((self._waiting, samples - self._origin))
        blocks = [] if self._started else [self._counted(self._engine.start())]
        self._started = True
        while len(self._waiting) >= self._engine.resampler.needed(self._steps):
            blocks.append(self._advance(self._steps))
        return blocks

    def finish(self) -> Iterator[Block]:
        """Feeds silence until every frame of the audio is made. The last block may go past it."""
        yield from self.push(np.zeros(0, np.float32))
        while (missing := self.frames_in - self._frames_made) > 0:
            steps = min(-(-missing // STEP_FRAMES), self._steps)
            lacking = max(self._engine.resampler.needed(steps) - len(self._waiting), 0)
            self._waiting = np.pad(self._waiting, (0, lacking), constant_values=self._mending.last - self._origin)
            yield self._advance(steps)

    def _advance(self, steps: int) -> Block:
        needed = self._engine.resampler.needed(steps)
        samples, self._waiting = self._waiting[:needed], self._waiting[needed:]
        return self._counted(self._engine.push(samples, steps))

    def _counted(self, block: Block) -> Block:
        self._frames_made += len(block.labels)
        return block
