"""Beat gestures: the hands come up when a phrase begins, strike on its accents, and sink after it."""

from collections.abc import Iterable
from random import Random

import numpy as np

import visemes
from visemes import FPS

from ..phrasing import Forecast
from ..quaternions import Array, Y, Z, about, multiply
from .pose_blend import PoseBlend, Smoother
from .posing import OPEN_HAND, PINCHED_HAND, RELAXED_HAND, STANDING, Turns, arm, mirrored

# Where a hand waits for an accent: loosely, offering, chopping, making a fine point, and held wide.
_HOLDS = (
    arm((0.2, -1, 0.1), (-0.22, 0.05, 1), palm=14, flex=2) | RELAXED_HAND,
    arm((0.2, -1, 0.12), (0.16, 0.12, 1), palm=58, flex=-10, tilt=-5) | OPEN_HAND,
    arm((0.22, -1, 0.16), (-0.08, 0.26, 1), palm=10, flex=-10) | OPEN_HAND,
    arm((0.22, -1, 0.2), (-0.16, 0.5, 1), palm=8, flex=-20) | PINCHED_HAND,
    arm((0.26, -1, 0.08), (0.5, 0.18, 1), palm=48, flex=-14, tilt=-4) | OPEN_HAND,
)
_HOLD_ODDS = (3, 3, 3, 1, 2)
# How much the left and the right hand take part in a phrase.
_HANDS, _HAND_ODDS = ((1.0, 0.9), (0.1, 1.0), (1.0, 0.1), (0.65, 1.0)), (3, 3, 1.5, 2)
# The hand trails the arm. In seconds to go half way: the arm's rise, the hand's, the arm's stroke and the hand's.
_HALF_TIMES = (0.26, 0.32, 0.075, 0.11)
_STROKE_SECONDS, _RECOVERY_SECONDS = 0.13, 0.16
_DEEPEST_STROKE = 1.7
_SINKING_PACE = 0.62
# In seconds: how long the hands stay up after a phrase, keep to one hold, and drift one way.
_LINGERING, _KEEPING, _DRIFTING = (0.7, 1.4), (1.4, 3.2), (0.35, 0.9)
# A new hold waits this long for an accent to come with.
_OVERDUE = 1.5


def _targets(hold: Turns) -> list[Turns]:
    """In the order of _HALF_TIMES. A stroke is given as what it adds to the hold, added to the stance."""
    upper = {bone: hold[bone] for bone in ("leftShoulder", "leftUpperArm", "leftLowerArm")}
    struck = {
        "leftUpperArm": multiply(hold["leftUpperArm"], about(Y, -4)),
        "leftLowerArm": multiply(about(Y, 21), hold["leftLowerArm"]),
        "leftHand": multiply(hold["leftHand"], about(Y, 11), about(Z, 8)),
    }
    change = {bone: STANDING[bone] + np.copysign(1, hold[bone][3]) * (to - hold[bone]) for bone, to in struck.items()}
    wrist = {"leftHand": change.pop("leftHand")}
    return [upper, {bone: turn for bone, turn in hold.items() if bone not in upper}, change, wrist]


_LEFT = [target for hold in _HOLDS for target in _targets(hold)]
_SHAPES = PoseBlend(STANDING, [*_LEFT, *map(mirrored, _LEFT)])


class Beats:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._accents = visemes.Accents()
        self._forecast = Forecast((), 1)
        # The two arms differ a little in speed, so that they never move as one.
        steps = np.outer((1.12, 1.0), _HALF_TIMES) * FPS
        self._raised = Smoother(np.repeat(steps[:, None, :2], len(_HOLDS), axis=1))
        self._strokes = Smoother(steps[:, None, 2:])
        self._hold, self._hands = 0, _HANDS[0]
        # Seconds that are left of each.
        self._lingering = self._keeping = self._drifting = self._striking = 0.0

    def expect(self, frames: Iterable[visemes.Frame]) -> None:
        self._forecast = Forecast(frames, 1)

    def step(self, frame: visemes.Frame, size: float, pace: float) -> None:
        emphasis, forecast = self._accents.hear(frame), self._forecast
        forecast.advance()
        if not forecast.over:
            emphasis = dict(forecast.accents).get(forecast.step + round(_STROKE_SECONDS * FPS))
        tick = pace / FPS
        self._keeping -= tick
        self._drifting -= tick
        self._striking -= tick
        if self._accents.speaking and size > 0:
            if self._lingering <= 0 or self._keeping <= (-_OVERDUE if emphasis is None else 0):
                self._choose_hold()
            if self._drifting <= 0:
                self._drift(size)
            if emphasis is not None:
                depth = min(size * (0.65 + 0.9 * emphasis), _DEEPEST_STROKE)
                self._strokes.targets[:] = depth * np.reshape(self._hands, (2, 1, 1))
                self._striking = _STROKE_SECONDS
        elif self._lingering > 0:
            self._lingering -= tick
            if self._lingering <= 0:
                self._raised.targets[:] = 0
        if self._striking <= 0:
            self._strokes.targets[:] *= (1 - tick / _RECOVERY_SECONDS) * (self._striking > -10 * _RECOVERY_SECONDS)
        self._raised.step(pace if self._lingering > 0 else pace * _SINKING_PACE)
        self._strokes.step(pace)

    def changes(self) -> Array:
        raised = self._raised.values
        return _SHAPES.changes(np.concatenate([raised, raised * self._strokes.values], axis=-1))

    def _choose_hold(self) -> None:
        random = self._random
        self._lingering, self._keeping = random.uniform(*_LINGERING), random.uniform(*_KEEPING)
        self._hold = random.choices(range(len(_HOLDS)), _HOLD_ODDS)[0]
        self._hands = random.choices(_HANDS, _HAND_ODDS)[0]
        self._drifting = 0

    def _drift(self, size: float) -> None:
        """Between accents, each hand wanders a little toward another hold. One that takes no part waits loosely."""
        random, targets = self._random, self._raised.targets
        self._drifting = random.uniform(*_DRIFTING)
        height = np.interp(size, (0, 0.3, 1, 2), (0, 0.6, 1, 1.12))
        targets[:] = 0
        for side, part in enumerate(self._hands):
            stray = random.uniform(0, 0.3)
            targets[side, self._hold if part > 0.5 else 0] = 1 - stray
            targets[side, random.randrange(len(_HOLDS))] += stray
            targets[side] *= height * (0.78 + 0.22 * part) * random.uniform(0.93, 1.05)
