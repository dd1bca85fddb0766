"""Cuts a stream into overlapping windows, across the ends of its blocks."""

import numpy as np

from ...util.arrays import Floats


class Framer:
    """Overlapping windows over a stream's first axis, one ending at each hop. The stream starts from `before`."""

    def __init__(self, length: int, hop: int = 1, before: Floats | float = 0.0) -> None:
        self._length, self._hop = length, hop
        self._kept = np.full((length - hop, *np.shape(before)), before, np.float32)

    def push(self, block: Floats) -> Floats:
        """(hops * hop, ...) to a view of (hops, length, ...)."""
        joined = np.concatenate((self._kept, block))
        self._kept = joined[len(block) :]
        shape = (len(block) // self._hop, self._length, *joined.shape[1:])
        # Several times quicker than sliding_window_view, which matters at two frames a call.
        return np.ndarray(shape, np.float32, joined, strides=(self._hop * joined.strides[0], *joined.strides))
