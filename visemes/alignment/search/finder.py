"""Finds where in a long script some speech comes from, once the search has lost its place."""

from collections.abc import Sequence

import numpy as np

from ...phonetics.phones import PHONES, SILENCE, Viseme
from ...util.arrays import Indices

# The recognizer's mistakes mostly stay within a viseme, so strings of visemes are compared.
_CLASS = np.array([list(Viseme).index(phone.viseme) for phone in PHONES])
_GRAM = 5
_DRIFT = 24  # phones
_FEWEST_VOTES = 4


class Finder:
    def __init__(self, script: Sequence[int]) -> None:
        """`script` is its phones, in order."""
        grams = _grams(np.array(script, np.intp))
        self._places = np.argsort(grams, kind="stable")
        self._grams = grams[self._places]

    def find(self, heard: Indices, *, expected: int) -> int | None:
        """Roughly the phone of the script at which `heard` starts. Of several places, the first from `expected` on."""
        grams = _grams(heard[heard != SILENCE])
        firsts, ends = (np.searchsorted(self._grams, grams, side=side) for side in ("left", "right"))
        votes = [self._places[first:end] - place for place, (first, end) in enumerate(zip(firsts, ends, strict=True))]
        starts = np.sort(np.concatenate([np.zeros(0, np.intp), *votes]))
        support = np.searchsorted(starts, starts + _DRIFT) - np.arange(len(starts))
        likely = starts[support >= max(_FEWEST_VOTES, 0.6 * support.max(initial=0))]
        if not len(likely):
            return None
        ahead = likely[likely >= expected - len(heard)]
        return int(ahead[0] if len(ahead) else likely[-1])


def _grams(phones: Indices) -> Indices:
    if len(phones) < _GRAM:
        return np.zeros(0, np.intp)
    return np.convolve(_CLASS[phones], len(Viseme) ** np.arange(_GRAM), "valid")
