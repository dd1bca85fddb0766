"""Automatic gain for a recording, so that a quiet speaker beside a loud one is not taken for background."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...util.arrays import Floats

_HOP = 512
# In hops. The gain follows the loudest moment within three quarters of a second, and takes a fifth of one to change.
_REACH, _RAMP = 24, 3
_CONTEXT = (_REACH + _RAMP) * _HOP
_LEVEL, _MOST_GAIN = 0.03, 300


def with_gain_control(blocks: Iterable[Floats]) -> Iterator[Floats]:
    """The same samples at the engine's rate, with quiet passages louder. The blocks are cut differently."""
    held = np.zeros(_CONTEXT, np.float32)
    for block in itertools.chain(blocks, [None]):
        ready = len(held) - _CONTEXT
        held = np.concatenate((held, np.zeros(_CONTEXT + _HOP, np.float32) if block is None else block))
        hops = (len(held) - 2 * _CONTEXT) // _HOP
        if hops > 0:
            levels = held[: hops * _HOP + 2 * _CONTEXT].reshape(-1, _HOP).std(1)
            loudest = sliding_window_view(levels, 2 * _REACH + 1).max(1)
            gains = np.maximum(_LEVEL / np.maximum(loudest, _LEVEL / _MOST_GAIN), 1)
            gains = sliding_window_view(gains, 2 * _RAMP + 1).mean(1)
            samples = held[_CONTEXT:][: hops * _HOP] * gains.repeat(_HOP)
            yield samples[:ready] if block is None else samples
            held = held[hops * _HOP :]
