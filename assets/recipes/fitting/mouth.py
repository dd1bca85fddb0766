"""Fits the targets, dominances and rates of coarticulation to filmed lips, in gap and in width.

The phonetic values are the prior. Closures are not fitted, and neither are the tongue and the mouth at rest.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import lsq_linear

from visemes.animation.curves import CURVES
from visemes.phonetics.articulation import PRIOR, Articulators
from visemes.phonetics.fitted import Constants
from visemes.util.arrays import Doubles
from visemes.util.timing import FPS

from .. import measures
from .replay import Replay

_LIP_ARTICULATORS = Articulators._fields.index("tongue")
_JAW, _OPEN_JAW = Articulators._fields.index("jaw"), 0.35
# Every other dominance is relative to that of the vowels.
_FIXED = ("dominance vowels", "target sil breath", "dominance sil breath", "rate after silence", "target laugh")
# The filmed speakers are British, and their ɔ is a close vowel. In "off", and in the other languages, it is open.
_FIXED_VOWEL = "target ɔ"
# How far each kind of constant is expected to be from its prior. All but the targets change by a factor.
_SPREADS = {"target": 0.15, "dominance": 0.6, "rate": 0.35, "lag": 0.5}
# The loss of correlation that is as bad as moving one constant by its spread.
_PRIOR_WEIGHT = 0.0004
# A phone that fills less of the films keeps its prior.
_LEAST_SHARE = 0.002
_ITERATIONS, _NUDGE = 2, 0.3
_MILLIMETRES = np.array([[shapes.get(curve, 0) for curve in CURVES] for shapes in (measures.GAP_MM, measures.WIDTH_MM)])


def _standard(values: Doubles) -> Doubles:
    """Rows with mean 0 and length 1, so that half the squared distance of two is 1 less their correlation."""
    centred = values - values.mean(1, keepdims=True)
    return np.asarray(centred / (np.linalg.norm(centred, axis=1, keepdims=True) + 1e-9))


class Speaker:
    def __init__(self, folder: str) -> None:
        recordings = measures.recordings(folder)
        films = [measures.film(folder, stem) for stem in recordings]
        self.name, self.replay = folder, Replay(recordings.values())
        self._frames = [np.round(film["time"] * FPS).astype(int) for film in films]
        self._filmed = np.hstack([_standard(np.array([film["inner_open"], film["width"]])) for film in films])

    def residuals(self, constants: Constants) -> Doubles:
        """A row for the gap and one for the width. The squares of each sum to 1 less the mean correlation."""
        clips = zip(self.replay.run(constants), self._frames, strict=True)
        lips = (_MILLIMETRES @ curves.take(frames, 0, mode="clip").T for (curves, _), frames in clips)
        animated = np.hstack([_standard(np.array([rows[0].clip(0), rows[1]])) for rows in lips])
        return np.asarray((animated - self._filmed) / np.sqrt(2 * len(self._frames)))

    def correlations(self, constants: Constants) -> list[float]:
        return [round(1 - float(row @ row), 3) for row in self.residuals(constants)]


class _Free(NamedTuple):
    name: str
    articulator: int


def _free_constants(speakers: Sequence[Speaker]) -> list[_Free]:
    def is_filmed(name: str) -> bool:
        kind, *symbols = name.split()
        return kind in ("rate", "lag") or max(s.replay.share_of(symbols) for s in speakers) > _LEAST_SHARE

    names = (name for name in PRIOR if name not in (*_FIXED, _FIXED_VOWEL) and is_filmed(name))
    free = [_Free(name, articulator) for name in names for articulator in range(_LIP_ARTICULATORS)]
    return [one for one, (lowest, highest) in zip(free, _limits(free).T, strict=True) if lowest < highest]


def _constants(free: Sequence[_Free], changes: Doubles) -> dict[str, list[float]]:
    """`changes` are in spreads."""
    constants = {name: list(PRIOR[name]) for name, _ in free}
    for (name, articulator), change in zip(free, changes.tolist(), strict=True):
        kind, prior = name.split()[0], PRIOR[name][articulator]
        step = change * _SPREADS[kind]
        constants[name][articulator] = round(prior + step if kind == "target" else prior * float(np.exp(step)), 3)
    return constants


def _limits(free: Sequence[_Free]) -> Doubles:
    """(2, free): targets stay from 0 to 1, and nothing moves by more than two and a half spreads."""

    def room(name: str, articulator: int) -> tuple[float, float]:
        if not name.startswith("target"):
            return -np.inf, np.inf
        target, moved = Articulators(*PRIOR[name]), Articulators._fields[articulator]
        # The films' few sentences tie a sound to its neighbours. A spread sound must not learn their rounding.
        if (target.spread and moved in ("pucker", "funnel")) or (target.pucker and moved == "spread"):
            return 0, 0
        prior = target[articulator]
        # A correlation does not see how wide the jaw opens, and a held open vowel must stay open.
        is_open = articulator == _JAW and prior >= _OPEN_JAW
        # The face tracker reads the small round hole of u and w as no gap, so a fit would shut it.
        is_hole = target.pucker == 1 and moved in ("jaw", "funnel")
        lowest = prior if is_open or is_hole else 0
        return (lowest - prior) / _SPREADS["target"], (1 - prior) / _SPREADS["target"]

    return np.asarray(np.clip(np.array([room(*one) for one in free]).T, -2.5, 2.5))


def fit(speakers: Sequence[Speaker]) -> dict[str, list[float]]:
    """Gauss-Newton steps within the limits, with slopes from finite differences."""
    free = _free_constants(speakers)
    changes, (lowest, highest) = np.zeros(len(free)), _limits(free)

    def residuals(at: Doubles) -> Doubles:
        constants = _constants(free, at)
        joined = np.concatenate([speaker.residuals(constants).ravel() for speaker in speakers])
        return np.asarray(joined / np.sqrt(len(speakers)))

    for _ in range(_ITERATIONS):
        here, nudges = residuals(changes), np.where(changes + _NUDGE <= highest, _NUDGE, -_NUDGE)
        slopes = np.array([(residuals(changes + step) - here) / step.sum() for step in np.diag(nudges)])
        # The normal equations' Cholesky factor keeps the bounded problem small.
        factor = np.linalg.cholesky(slopes @ slopes.T + _PRIOR_WEIGHT * np.eye(len(free)))
        wanted = np.linalg.solve(factor, slopes @ (changes @ slopes - here))
        changes = lsq_linear(factor.T, wanted, (lowest, highest), method="bvls").x
    return _constants(free, changes)


def fitted(*, validate: bool) -> Constants:
    speakers = [Speaker(folder) for folder in measures.FILMS]
    constants = fit(speakers)
    for speaker in speakers:
        figures = {"prior": speaker.correlations({}), "fitted": speaker.correlations(constants)}
        if validate:
            figures["left out"] = speaker.correlations(fit([other for other in speakers if other is not speaker]))
        print(f"{speaker.name}, r of gap and width: {figures}", flush=True)
    return constants
