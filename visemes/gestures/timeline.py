"""Movements that have begun, summed ahead of time, so that playing them costs nothing per frame."""

from enum import IntEnum
from functools import cache

import numpy as np

from ..util.arrays import Floats
from ..util.timing import FPS

LONGEST_MOVEMENT = 10 * FPS
LONGEST_BLOCK = 10 * FPS


class Channel(IntEnum):
    """What gestures move, at strength 1. Angles are radians with the head's signs; the rest are weights."""

    NOD_YAW = 0
    NOD_PITCH = 1
    NOD_ROLL = 2
    IDLE_YAW = 3
    IDLE_PITCH = 4
    IDLE_ROLL = 5
    GAZE_YAW = 6
    GAZE_PITCH = 7
    BROW_INNER = 8
    BROW_LEFT = 9
    BROW_RIGHT = 10
    BLINK = 11
    EFFORT = 12


@cache
def _ease(frames: int) -> Floats:
    """From 0 to 1 with the least jerk, as muscles move."""
    time = np.arange(1, frames + 1) / frames
    return np.asarray(time**3 * (10 + time * (6 * time - 15)), np.float32)


def stroke(*, rise: float, hold: float = 0.0, fall: float) -> Floats:
    """Out to 1 and back to 0. Times are seconds."""
    out, back = _ease(max(round(rise * FPS), 1)), 1 - _ease(max(round(fall * FPS), 1))
    return np.concatenate((out, np.ones(round(hold * FPS), np.float32), back))


class Timeline:
    """The future of every channel. `now` is the frame being decided, counted from the start of the block."""

    def __init__(self) -> None:
        self.now = 0
        self._start = 0
        self._rows = np.zeros((2 * LONGEST_BLOCK + LONGEST_MOVEMENT, len(Channel)), np.float32)

    def add(self, shape: Floats, channel: Channel, *sizes: float, after: float = 0.0) -> None:
        """Start a movement `after` seconds from now, on one channel for each size, from `channel` on."""
        first = self._start + self.now + round(after * FPS)
        self._rows[first : first + len(shape), channel : channel + len(sizes)] += np.multiply.outer(shape, sizes)

    def take(self, frames: int) -> Floats:
        """End a block of at most LONGEST_BLOCK frames, and return its (frames, channels)."""
        block = self._rows[self._start : self._start + frames]
        self._start += frames
        if self._start > LONGEST_BLOCK:
            pending = self._rows[self._start :]
            self._rows = np.zeros_like(self._rows)
            self._rows[: len(pending)] = pending
            self._start = 0
        return block
