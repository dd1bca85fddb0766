"""Standing is never still: the weight moves from leg to leg, and the chest turns a little."""

from random import Random

import numpy as np

from visemes import FPS

from ..quaternions import Array, multiply
from .pose_blend import PoseBlend, Smoother
from .posing import STANDING, hips_offset, legs, turn

_SIDEWAYS, _BACK = 1.3, 0.5
# The arms make way for the hips.
_ARMS_ASIDE = {bone: multiply(turn(roll=1.1), STANDING[bone]) for bone in ("leftUpperArm", "rightUpperArm")}
# The hip rises over the leg that bears the weight, and the spine leans back over the feet.
_SHAPES = PoseBlend(
    STANDING,
    [
        legs(pelvis=turn(roll=1.5), sideways=_SIDEWAYS)
        | {"spine": turn(roll=-0.6), "chest": turn(roll=-0.9)}
        | _ARMS_ASIDE,
        legs(back=_BACK) | {"spine": turn(pitch=0.5)},
        {"spine": turn(yaw=1.5), "chest": turn(yaw=1.5), "neck": turn(yaw=-1.5), "head": turn(yaw=-1.5)},
    ],
)
_OFFSETS = np.array([hips_offset(sideways=_SIDEWAYS), hips_offset(back=_BACK), np.zeros(3)]) * (1, 0, 1)
# For each shape, in seconds: how long it takes to go half way, and the shortest and longest wait for the next move.
_TIMES = ((0.9, 4.0, 9.0), (1.2, 1.5, 4.0), (1.1, 2.5, 6.0))


class Sway:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._weights = Smoother(np.array(_TIMES)[:, 0] * FPS)
        self._waits = [shortest / 4 for _, shortest, _ in _TIMES]

    def step(self, size: float, pace: float) -> None:
        for shape, (_, shortest, longest) in enumerate(_TIMES):
            self._waits[shape] -= pace / FPS
            if self._waits[shape] < 0:
                self._waits[shape] = self._random.uniform(shortest, longest)
                away = -np.sign(self._weights.targets[shape]) or self._random.choice((-1, 1))
                self._weights.targets[shape] = away * self._random.uniform(0.2, 1) * min(size, 1.2)
        self._weights.step(pace)

    def changes(self) -> Array:
        return _SHAPES.changes(self._weights.values)

    def offset(self) -> Array:
        return self._weights.values @ _OFFSETS
