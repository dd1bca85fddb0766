"""The Viterbi search that smooths both the phrases' languages and the words' speakers."""

from collections.abc import Sequence

import numpy as np


def best_path(scores: np.ndarray, change_costs: Sequence[float]) -> list[int]:
    """A column for each row of `scores`, with the highest sum. A change after row `i` costs `change_costs[i]`."""
    totals, columns, sources = scores[0], np.arange(scores.shape[1]), []
    for row, cost in zip(scores[1:], change_costs, strict=True):
        changed = totals.max() - cost
        sources.append(np.where(totals >= changed, columns, totals.argmax()))
        totals = np.maximum(totals, changed) + row
    path = [int(totals.argmax())]
    for source in reversed(sources):
        path.append(int(source[path[-1]]))
    return path[::-1]
