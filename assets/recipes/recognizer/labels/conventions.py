"""Moves the aligner's boundaries to where phoneticians put them."""

import numpy as np
from numpy.typing import NDArray

from visemes.phonetics.phones import PHONES, Manner

_KINDS = {Manner.SILENCE: 0, Manner.STOP: 1, Manner.AFFRICATE: 1, Manner.FRICATIVE: 2, Manner.NASAL: 3, Manner.VOWEL: 5}
_APPROXIMANT = 4
_KIND = np.array([_KINDS.get(phone.manner, _APPROXIMANT) for phone in PHONES])

# Milliseconds to add to a boundary from one kind of phone (row) to another (column): the median error on 45 TIMIT
# sentences, shrunk toward row and column effects. These 35 numbers are all that training takes from TIMIT.
_SHIFT_MS = np.array(
    [
        [0, 37, 32, 40, 47, 23],
        [-1, 28, 1, 16, 20, 0],
        [-28, -4, 3, 12, 20, -3],
        [-31, -11, 6, 11, 12, -12],
        [-38, 1, -1, -2, 17, -11],
        [-38, 0, 4, 5, 11, -10],
    ]
)
_SHORTEST_FRAMES = 2


def with_shifted_boundaries(labels: NDArray[np.int8], rng: np.random.Generator) -> NDArray[np.int8]:
    """Shifts are rounded to frames at random, so that they are right on average."""
    starts = np.flatnonzero(np.diff(labels, prepend=-1))
    phones, lengths = labels[starts], np.diff(starts, append=len(labels))
    shifts = np.floor(_SHIFT_MS[_KIND[phones[:-1]], _KIND[phones[1:]]] / 10 + rng.random(len(phones) - 1)).astype(int)
    spare = np.maximum(lengths - _SHORTEST_FRAMES, 0)
    starts[1:] += np.clip(shifts, -spare[:-1], spare[1:])
    return np.repeat(phones, np.diff(np.maximum.accumulate(starts), append=len(labels)))
