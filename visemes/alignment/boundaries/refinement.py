"""Refines the search's phone boundaries from acoustic cues, adapted to the speaker, to a fraction of a frame."""

import numpy as np

from ...core import lib, pointer
from ...phonetics.durations import TYPICAL_FRAMES
from ...phonetics.fitted import Constants, fitted
from ...phonetics.phones import SILENCE
from ...util.arrays import Doubles, Indices
from ..evidence import Evidence
from .cues import OFFSETS, Cues

ROUNDS = 4
# The weight of the phones' lengths, then those of the cues for abrupt boundaries and for gradual ones: the recognizer,
# spectral change, the voice band's slope, the level's slope, nearness, lateness, and the two adapted cues.
PRIOR: Constants = {
    "boundary length": (1.7,),
    "boundary abrupt": (0.3, 1.4, 1.0, 1.2, -0.5, 0.5, 0.3, 0.2),
    "boundary gradual": (0.0, 0.0, 0.0, 0.0, -0.4, 0.0, 0.4, 0.3),
}

_FEWEST_FRAMES = 2
_STRETCHES = np.arange(lib.STRETCHES) - lib.STRETCHES // 2
_PHONES_AT_ONCE, _OVERLAP = 400, 8


def refine(
    evidence: Evidence, phones: Indices, bounds: Indices, *, rounds: int = ROUNDS, constants: Constants | None = None
) -> Doubles:
    """The refined `bounds`, which has the first frame of each phone and the end of the last.

    `rounds` limits the adaptation to the speaker, and 0 turns it off. It works on about half a minute of speech at a
    time, so it follows a change of speaker or of style.
    """
    refined, constants = bounds.astype(float), constants or {**PRIOR, **fitted()}
    for first in range(0, len(phones) - 1, _PHONES_AT_ONCE):
        start, end = max(first - _OVERLAP, 0), min(first + _PHONES_AT_ONCE + _OVERLAP, len(phones))
        start = max(min(start, end - _PHONES_AT_ONCE), 0)
        origin = bounds[start]
        part = _refine_part(
            evidence[origin : bounds[end]], phones[start:end], bounds[start : end + 1] - origin, rounds, constants
        )
        kept = part[first + 1 - start :][:_PHONES_AT_ONCE]
        refined[first + 1 : first + 1 + len(kept)] = origin + kept
    # Where two parts meet they could disagree. Every phone keeps a frame.
    steps = np.arange(len(refined))
    return np.maximum.accumulate(refined - steps) + steps


def _refine_part(evidence: Evidence, phones: Indices, bounds: Indices, rounds: int, constants: Constants) -> Doubles:
    centres = bounds[1:-1]
    cues = Cues(evidence, phones, centres)
    [length_weight] = constants["boundary length"]
    lengths = np.exp(-length_weight * length_misfit(phones, bounds))
    # A row for each boundary, with the weight of each cue.
    weights = np.where(cues.gradual[:, None], constants["boundary gradual"], constants["boundary abrupt"])
    fixed_weights, adapted_weights = np.hsplit(weights, [len(cues.fixed)])
    fixed = _weighted_sum(cues.fixed, fixed_weights)
    refined, segments = bounds.astype(float), bounds
    for _ in range(max(rounds, 1)):
        scores = fixed + _weighted_sum(cues.adapted(segments), adapted_weights) if rounds else fixed
        refined[1:-1] = centres + place_posteriors(scores, lengths) @ OFFSETS
        segments, before = np.round(refined).astype(np.intp), segments
        if np.array_equal(segments, before):
            break
    return refined


def _weighted_sum(cues: list[Doubles], weights: Doubles) -> Doubles:
    """Each cue is (boundaries, PLACES), as the result is. `weights` is (boundaries, cues)."""
    total: Doubles = np.einsum("cbp,bc->bp", cues, weights)
    return total


def length_misfit(phones: Indices, bounds: Indices) -> Doubles:
    """(phones, STRETCHES): how unlikely each length is at this speaker's pace. A pause may have any length."""
    lengths, spoken = np.diff(bounds), phones != SILENCE
    typical = np.log(TYPICAL_FRAMES[phones])
    pace = (np.log(lengths) - typical)[spoken].sum() / (spoken.sum() + 1)
    stretched = lengths[:, None] + _STRETCHES
    misfit = np.square(np.log(np.maximum(stretched, 1)) - (typical + pace)[:, None]) * spoken[:, None]
    return np.where(stretched < _FEWEST_FRAMES, np.inf, np.minimum(misfit, 9))


def place_posteriors(scores: Doubles, lengths: Doubles) -> Doubles:
    """The posterior of each candidate place of each inner boundary, by forward-backward. The outer two are fixed."""
    likelihoods = np.zeros((len(scores) + 2, lib.PLACES))
    likelihoods[[0, -1], lib.PLACES // 2] = 1
    likelihoods[1:-1] = np.exp(np.maximum(scores - scores.max(1, keepdims=True), -30))
    found = np.empty_like(likelihoods)
    lib.weigh_places(pointer(likelihoods), pointer(lengths), len(likelihoods), pointer(found))
    return found[1:-1]
