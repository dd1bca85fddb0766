"""The body's bearing: its breathing, and the posture and the size and pace of gestures that each emotion gives it."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from visemes import FPS

from ..quaternions import Array, Y, Z, about, inverse, multiply
from .pose_blend import PoseBlend, Smoother
from .posing import HANGING_ARM, Turns, both, turn


class _Posture(NamedTuple):
    """In degrees."""

    lean: float = 0
    stoop: float = 0
    shrug: float = 0
    reach: float = 0
    elbows: float = 0


def _turns(posture: _Posture) -> Turns:
    """The neck and head make up for the trunk, so that the face stays on the camera."""
    lean, stoop, shrug, reach, elbows = posture
    shoulder, hanging = multiply(about(Y, -reach), about(Z, shrug)), HANGING_ARM["leftUpperArm"]
    # The arms go on hanging straight down.
    upper_arm = multiply(inverse(hanging), inverse(shoulder), turn(pitch=-lean - stoop), hanging)
    return {
        "spine": turn(pitch=lean),
        "chest": turn(pitch=stoop / 2),
        "upperChest": turn(pitch=stoop / 2),
        "neck": turn(pitch=-0.3 * (lean + stoop)),
        "head": turn(pitch=-0.7 * (lean + stoop)),
    } | both(
        {
            "leftShoulder": shoulder,
            "leftUpperArm": upper_arm,
            "leftLowerArm": about(Y, -elbows),
        }
    )


class StylePosture(NamedTuple):
    posture: _Posture
    size: float
    pace: float


STYLE_POSTURES = {
    "happy": StylePosture(_Posture(stoop=-4, shrug=1.5, reach=-3, elbows=4), size=1.3, pace=1.15),
    "sad": StylePosture(_Posture(lean=1.5, stoop=9, shrug=-3, reach=8, elbows=-4), size=0.5, pace=0.7),
    "angry": StylePosture(_Posture(lean=4.5, stoop=1, shrug=3, reach=3, elbows=10), size=1.4, pace=1.35),
    "fear": StylePosture(_Posture(lean=-4, stoop=5, shrug=9, reach=7, elbows=16), size=0.7, pace=1.4),
    "surprised": StylePosture(_Posture(lean=-3, stoop=-3, shrug=5, reach=-3, elbows=10), size=1.15, pace=1.2),
    "disgust": StylePosture(_Posture(lean=-4, stoop=1, shrug=3, elbows=6), size=0.8, pace=0.9),
}
_BREATHED_IN = _Posture(stoop=-1.3, shrug=1.1, reach=-0.5)
_POSTURES = [*(style_posture.posture for style_posture in STYLE_POSTURES.values()), _BREATHED_IN]
_SHAPES = PoseBlend({}, map(_turns, _POSTURES))
_SHOULDERS = np.array([(posture.shrug, posture.reach) for posture in _POSTURES])
_LOG_FACTORS = np.log([(style_posture.size, style_posture.pace) for style_posture in STYLE_POSTURES.values()])
_SETTLING_SECONDS = 0.5
_BREATH_SECONDS = 4.2
# The most that the intensities of all styles may add up to.
_MAX_TOTAL_INTENSITY = 1.3


class Bearing:
    def __init__(self) -> None:
        self.size = self.pace = 1.0
        self._styles = Smoother(np.full(len(STYLE_POSTURES), _SETTLING_SECONDS * FPS))
        self._breaths = 0.0

    def step(self, style: Mapping[str, float]) -> None:
        intensities = [style.get(name, 0.0) for name in STYLE_POSTURES]
        self._styles.targets[:] = intensities
        if (total := sum(intensities)) > _MAX_TOTAL_INTENSITY:
            self._styles.targets[:] *= _MAX_TOTAL_INTENSITY / total
        self._styles.step()
        self.size, self.pace = map(math.exp, (self._styles.values @ _LOG_FACTORS).tolist())
        self._breaths += self.pace / (_BREATH_SECONDS * FPS)

    def rotations(self) -> Array:
        """To be applied after a pose's own."""
        return _SHAPES.rotations(self._weights())

    def shoulders(self) -> list[float]:
        """The degrees that they go up and forward."""
        return list((self._weights() @ _SHOULDERS).tolist())

    def _weights(self) -> Array:
        phase = math.tau * self._breaths
        # A breath goes in faster than it goes out, and no two are equally deep.
        breath = math.sin(phase + 0.35 * math.sin(phase + math.pi / 2)) * (0.5 + 0.12 * math.sin(0.38 * phase))
        return np.array([*self._styles.values.tolist(), breath])
