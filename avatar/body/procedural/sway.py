"""The pelvis and the spine of a standing body: it shifts its weight, and follows the head and the arms."""

import math
from random import Random

import numpy as np

from visemes import CURVES, FPS, Frame

from ..kinematics.tuples import Rotation, Vector, euler, inverse, multiply, nlerp
from ..phrasing import TICK, Phrasing
from .pose_blend import Smoother

_HEAD = [CURVES.index(name) for name in ("headPitch", "headYaw", "headRoll")]
# Seconds to go half way. A shift of weight begins in the head, and reaches the chest last.
_HALF_TIMES = {
    "head's weight": 0.45,
    "weight": 0.78,
    "chest's weight": 0.95,
    "lean": 1.0,
    "turn": 0.8,
    "pitch": 0.16,
    "yaw": 0.5,
    "roll": 0.45,
}
_WEIGHTS, _LEAN, _TURN, _FOLLOWED = slice(0, 3), 3, 4, slice(5, 8)
# The shortest and the longest wait, in seconds. A shift of weight then waits as long as _OVERDUE for a phrase to end.
_SHIFTING, _LEANING, _TURNING, _OVERDUE = (4.0, 9.0), (1.5, 4.0), (2.5, 6.0), 2.0
# With all the weight on one leg: the pelvis's shift in hip heights, and its tilt and turn in degrees.
_SHIFT, _TILT, _SWIVEL = 0.046, 4.2, -3.0
# The trunk follows most of a small turn of the head, up to _SMALL_TURN degrees, and also _TURN_SHARE of any turn.
_SMALL_TURN, _TURN_SHARE = 3.0, 0.2
_STILL = euler()


class Sway:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._smoother = Smoother(np.array(list(_HALF_TIMES.values())) * FPS)
        self._side = random.choice((-1, 1))
        # Nobody stands square on both feet, even in the first frame.
        self._smoother.jump(np.array([0.5 * self._side] * 3 + [0] * 5))
        self._shifting, self._leaning, self._turning = _SHIFTING[0] / 2, 0.4, 0.6

    def step(self, frame: Frame, voice: Phrasing, size: float, pace: float) -> None:
        random, targets, tick = self._random, self._smoother.targets, pace * TICK
        size = min(size, 1.15)
        self._shifting -= tick
        self._leaning -= tick
        self._turning -= tick
        if self._shifting < (0 if voice.ends else -_OVERDUE):
            self._shifting, self._side = random.uniform(*_SHIFTING), -self._side
            targets[_WEIGHTS] = self._side * random.uniform(0.55, 1) * size
        if self._leaning < 0:
            self._leaning = random.uniform(*_LEANING)
            targets[_LEAN] = (random.uniform(-0.7, 0.7) + 0.5 * voice.speaking) * size
        if self._turning < 0:
            self._turning = random.uniform(*_TURNING)
            targets[_TURN] = -math.copysign(random.uniform(0.2, 1), targets[_TURN]) * size
        targets[_FOLLOWED] = frame.values[_HEAD]
        self._smoother.step(pace)

    def pose(self, pitch: float, yaw: float, roll: float) -> tuple[list[Rotation], Vector, float]:
        """The turns from the hips to the head, the hips' offset, and the degrees by which the chest leans aside.

        The chest is turned further by the given degrees. The neck and head undo it all, so the face keeps its aim.
        """
        early, weight, late, lean, turn, *followed = self._smoother.values.tolist()
        nod, look, tilt = map(math.degrees, followed)
        pitch += 0.9 * lean + 0.3 * nod
        yaw += 3 * turn + _SMALL_TURN * math.tanh(0.7 * look / _SMALL_TURN) + _TURN_SHARE * look
        # The hip rises over the leg that bears the weight, and the shoulder above it drops.
        roll += 0.35 * tilt - 1.3 * late
        hips = (0.0, _SWIVEL * weight + 0.3 * yaw, _TILT * weight)
        yaw, bend = yaw - hips[1], roll - hips[2]
        spine = [euler(*hips), *(euler(pitch * a, yaw * b, bend * c) for a, b, c in _SPINE)]
        level = multiply(inverse(multiply(*spine)), euler(roll=1.2 * early - 0.6 * late))
        neck = nlerp(_STILL, level, 0.5)
        return [*spine, neck, multiply(inverse(neck), level)], (_SHIFT * weight, 0.0, 0.008 * lean), roll


# The shares of the spine, the chest and the upper chest in its pitch, yaw and roll.
_SPINE = ((0.45, 0.3, 0.15), (0.3, 0.4, 0.4), (0.25, 0.3, 0.45))
