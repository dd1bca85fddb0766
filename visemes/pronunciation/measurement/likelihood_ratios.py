"""Log likelihood ratios for substituting, omitting and inserting each phone, as in goodness of pronunciation."""

import numpy as np

from ...alignment.search.graph import SHORTEST_FRAMES
from ...phonetics.phones import PHONES, SILENCE
from ...util.arrays import Doubles, Floats, Indices

# In frames: how far a phone may move into each neighbour.
_REACH = 20
# An added phone leaves this much to each neighbour, or it would only be taking that one's place.
_KEPT_FRAMES = 3
_NO_ROOM = -30.0


def substitution_gains(scores: Floats, phones: Indices, bounds: Indices) -> Floats:
    """(spoken phones, PHONES): how much better each substitute would fit, in log probability. SILENCE is omission.

    `phones` cover the frames. Each substitute gets its own best boundaries, so the result does not depend on how the
    alignment squeezed or stretched the expected phone.
    """
    sums, chain, edges = _cumulated(scores, phones, bounds)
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


def insertion_gains(scores: Floats, phones: Indices, bounds: Indices) -> tuple[Floats, Indices]:
    """How much better the recording would fit with each phone added before, and after, each spoken phone.

    The gains are (spoken phones, 2, PHONES). The second array has one more axis, for the added phone's frames.
    """
    sums, chain, edges = _cumulated(scores, phones, bounds)
    gains = np.full((len(chain), len(PHONES)), _NO_ROOM, np.float32)
    frames, columns = np.zeros((*gains.shape, 2), np.intp), np.arange(len(PHONES))
    for at in range(1, len(chain)):
        first = max(edges[at - 1] + _KEPT_FRAMES * (chain[at - 1] != SILENCE), edges[at] - _REACH)
        window = sums[first : min(edges[at + 1] + 1 - _KEPT_FRAMES * (chain[at] != SILENCE), edges[at] + _REACH)]
        if len(window) > SHORTEST_FRAMES:
            before, after = window[:, chain[at - 1], None], window[:, chain[at], None]
            entries = (before - window)[:-SHORTEST_FRAMES]
            fits = np.maximum.accumulate(entries) + (window - after)[SHORTEST_FRAMES:]
            last = fits.argmax(0)
            gains[at] = fits[last, columns] - (before - after).max()
            frames[at, :, 0] = np.where(np.arange(len(entries))[:, None] <= last, entries, -np.inf).argmax(0)
            frames[at, :, 1] = last + SHORTEST_FRAMES
            frames[at] += first - SHORTEST_FRAMES
    sides = np.flatnonzero(np.not_equal(chain, SILENCE))[:, None] + np.arange(2)
    return gains[sides], frames[sides]


def _cumulated(scores: Floats, phones: Indices, bounds: Indices) -> tuple[Doubles, list[int], list[int]]:
    """Running sums of the scores, with the phones and their bounds.

    Silence is added at both ends, so that the first and the last phone have neighbours.
    """
    beyond = np.full((SHORTEST_FRAMES, len(PHONES)), scores.min(initial=0))
    beyond[:, SILENCE] = 0
    sums = np.vstack((np.zeros(len(PHONES)), beyond, scores[:, : len(PHONES)], beyond))
    sums.cumsum(0, out=sums)
    return sums, [SILENCE, *phones.tolist(), SILENCE], [0, *(bounds + SHORTEST_FRAMES).tolist(), len(sums) - 1]
