"""Tries every other phone, and no phone at all, in the place of each one."""

import numpy as np

from ..alignment.graph import SHORTEST_FRAMES
from ..phonetics.phones import PHONES, SILENCE
from ..util.arrays import Floats, Indices

# In frames: how far a phone may move into each neighbour.
_REACH = 20


def rival_gains(scores: Floats, phones: Indices, bounds: Indices) -> Floats:
    """(spoken phones, PHONES): how much better each would fit, in log probability. SILENCE stands for leaving it out.

    `phones` cover the frames. Each rival chooses its own boundaries, so a phone that the alignment had to squeeze
    in, or to stretch, gets no unfair advantage.
    """
    # Silence lies beyond both ends, so that the first and the last phone have neighbours.
    beyond = np.full((SHORTEST_FRAMES, len(PHONES)), scores.min(initial=0))
    beyond[:, SILENCE] = 0
    sums = np.vstack((np.zeros(len(PHONES)), beyond, scores[:, : len(PHONES)], beyond))
    sums.cumsum(0, out=sums)
    chain = [SILENCE, *phones.tolist(), SILENCE]
    edges = [0, *(bounds + SHORTEST_FRAMES).tolist(), len(sums) - 1]
    gains = []
    for at, phone in enumerate(chain):
        if phone == SILENCE:
            continue
        # A neighbour that is spoken keeps a frame.
        window = sums[max(edges[at - 1] + 1, edges[at] - _REACH) : min(edges[at + 2], edges[at + 1] + _REACH)]
        if len(window) <= SHORTEST_FRAMES:
            window = sums[edges[at] - 1 : edges[at + 1] + SHORTEST_FRAMES]
        before, after = window[:, chain[at - 1], None], window[:, chain[at + 1], None]
        entered = np.maximum.accumulate(before - window)[:-SHORTEST_FRAMES]
        fits = (entered + (window - after)[SHORTEST_FRAMES:]).max(0)
        fits[SILENCE] = max(fits[SILENCE], (before - after).max())
        gains.append(fits - fits[phone])
    return np.array(gains, np.float32).reshape(-1, len(PHONES))
