"""Forced alignment of one utterance to a graph of three-state phones."""

from dataclasses import dataclass

import numba
import numpy as np
from numpy.typing import NDArray

from visemes.phonetics.phones import PHONE_INDEX, SILENCE
from visemes.util.arrays import Floats

from .lexicon import Pronunciation

STATES = 3
# Log cost of a pause between words. Without it the closure of a stop is taken for one.
_PAUSE_COST = 4.0
_PAUSE_PHONES = 2


@dataclass(frozen=True)
class Graph:
    """States in order, each with its class and the states that may come before it (padded with -1)."""

    classes: NDArray[np.int32]
    sources: NDArray[np.int32]
    entry_cost: Floats
    first: NDArray[np.int32]
    last: NDArray[np.int32]


def build_graph(words: list[list[Pronunciation]]) -> Graph:
    classes: list[int] = []
    sources: list[list[int]] = []
    pauses, first = [], [0]

    def chain(states: list[int], before: list[int]) -> int:
        for state in states:
            classes.append(state)
            sources.append(before)
            before = [len(classes) - 1]
        return before[0]

    silence = [SILENCE * STATES + state for state in range(STATES)]
    ends = [chain(silence, [])]
    for position, variants in enumerate(words):
        before, ends = ends, []
        for variant in variants:
            if position == 0:
                first.append(len(classes))
            ends.append(chain([PHONE_INDEX[phone] * STATES + s for phone in variant for s in range(STATES)], before))
        pauses.append(len(classes))
        ends = [*ends, chain(sorted(silence * _PAUSE_PHONES), ends)]
    padded = np.full((len(classes), max(map(len, sources))), -1, np.int32)
    for row, states in zip(padded, sources, strict=True):
        row[: len(states)] = states
    cost = np.zeros(len(classes), np.float32)
    cost[pauses[:-1]] = _PAUSE_COST
    return Graph(np.array(classes, np.int32), padded, cost, np.array(first, np.int32), np.array(ends, np.int32))


def align(graph: Graph, scores: Floats) -> NDArray[np.int32] | None:
    """The class of each frame on the best path through (frames, classes) log scores. None if the audio is too short."""
    path, score = _best_path(scores, graph.classes, graph.sources, graph.entry_cost, graph.first, graph.last)
    return graph.classes[path] if np.isfinite(score) else None


def _search(
    scores: Floats,
    classes: NDArray[np.int32],
    sources: NDArray[np.int32],
    entry_cost: Floats,
    first: NDArray[np.int32],
    last: NDArray[np.int32],
) -> tuple[NDArray[np.int32], float]:
    came_from = np.empty((len(scores), len(classes)), np.int32)
    best = np.full(len(classes), -np.inf, np.float32)
    best[first] = 0
    for frame in range(len(scores)):
        # Sources come earlier in the order, so going backward reads the previous frame's values.
        for state in range(len(classes) - 1, -1, -1):
            top, origin = best[state], state
            for column in range(sources.shape[1]):
                source = sources[state, column]
                if source < 0:
                    break
                if best[source] - entry_cost[state] > top:
                    top, origin = best[source] - entry_cost[state], source
            best[state] = top + scores[frame, classes[state]]
            came_from[frame, state] = origin
    path = np.empty(len(scores), np.int32)
    state = last[np.argmax(best[last])]
    score = best[state]
    for frame in range(len(scores) - 1, -1, -1):
        path[frame] = state
        state = came_from[frame, state]
    return path, score


_best_path = numba.njit(_search)
