"""The Viterbi search that smooths a sequence of labels, such as speakers or languages."""

from collections.abc import Iterable

import numpy as np


def best_path(scores: Iterable[np.ndarray], change_costs: Iterable[float]) -> list[int]:
    """A column for each row of `scores`, with the highest sum. A change after row `i` costs `change_costs[i]`."""
    rows = iter(scores)
    totals, steps = next(rows).astype(float), []
    for row, cost in zip(rows, change_costs, strict=True):
        leader = int(totals.argmax())
        changed = totals[leader] - cost
        steps.append((totals >= changed, leader))
        totals = np.maximum(totals, changed) + row
    path = [int(totals.argmax())]
    for stayed, leader in reversed(steps):
        path.append(path[-1] if stayed[path[-1]] else leader)
    return path[::-1]
