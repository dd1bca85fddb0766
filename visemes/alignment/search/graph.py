"""A graph of sounds, and the Viterbi search through it."""

from collections.abc import Sequence

import numpy as np

from ...core import ffi, lib, pointer
from ...phonetics.phones import PHONES
from ...util.arrays import Floats, Indices

# The columns of the scores are the phones, and then this garbage model, which matches speech outside the script.
GARBAGE = len(PHONES)
SHORTEST_FRAMES: int = lib.SHORTEST
START = 0
_JUNCTION = -1

# The node that it comes from, and its cost.
Arc = tuple[int, float]


class Graph:
    """A path through the graph runs from START to the node that was added last."""

    def __init__(self) -> None:
        self._sounds, self._first_arcs = [_JUNCTION], [0, 0]
        self._arcs: list[Arc] = []

    def __len__(self) -> int:
        return len(self._sounds)

    def sound(self, sound: int, arcs: Sequence[Arc]) -> int:
        """Adds a node that lasts at least SHORTEST_FRAMES. Its arcs may come from nodes that are added later."""
        if len(arcs) > lib.MOST_ARCS:
            raise ValueError(f"a node takes at most {lib.MOST_ARCS} arcs")
        self._sounds.append(sound)
        self._arcs += arcs
        self._first_arcs.append(len(self._arcs))
        return len(self._sounds) - 1

    def junction(self, arcs: Sequence[Arc]) -> int:
        """Adds a node that takes no time."""
        return self.sound(_JUNCTION, arcs)

    def best_path(self, scores: Floats) -> tuple[Indices, Indices, Indices]:
        """The best path through (frames, sounds) scores: its nodes without junctions, their sounds, and their bounds.

        There is one more bound than there are nodes. There are no nodes if no path fits.
        """
        sources, costs = zip(*self._arcs, strict=True)
        sounds, first_arcs, source = (np.array(part, np.int32) for part in (self._sounds, self._first_arcs, sources))
        cost = np.array(costs, np.float32)
        arrays = {"sound": sounds, "first_arc": first_arcs, "source": source, "cost": cost}
        graph = ffi.new("Graph *", {"nodes": len(self), "sounds": GARBAGE + 1})
        for field, array in arrays.items():
            setattr(graph, field, pointer(array))
        frames = len(scores)
        work = np.empty((lib.KEPT_ROWS, len(self)), np.float32), np.empty((frames + 1, len(self)), np.uint8)
        nodes, starts = np.empty((2, frames // SHORTEST_FRAMES + 1), np.int32)
        count = lib.best_path(graph, pointer(scores), frames, *map(pointer, (*work, nodes, starts)))
        path = nodes[:count][::-1].astype(np.intp)
        return path, sounds[path].astype(np.intp), np.append(starts[:count][::-1], frames).astype(np.intp)
