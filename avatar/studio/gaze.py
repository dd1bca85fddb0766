"""Turns the eyes, and then the head, to where the operator says. The engine's own glances go on around that."""

import math

import numpy as np
from numpy.typing import NDArray

from visemes import CURVES, FPS

from ..outputs.angles import EYE_REACH
from .camera import HeadPlace, Vector, facing, point
from .show import Show

# Yaw and pitch from the line to the camera. Left and right are those of the picture.
_ASIDE = {"left": (-40, 0), "right": (40, 0), "up": (0, -22), "down": (0, 25)}
LOOKS = ("camera", "presenter", *_ASIDE)

_HEAD_SHARE = 0.75
_HEAD_REACH = np.radians([48.0, 28.0])
_EYE_REACH = np.array(EYE_REACH)
_EYE_STEP, _HEAD_STEP = (1 - math.exp(-1 / FPS / seconds) for seconds in (0.03, 0.11))


def _slots(*names: str) -> list[int]:
    return [CURVES.index(name) for name in names]


_HEAD = _slots("headYaw", "headPitch")
# For each eye, the shapes that turn it to the character's left and down, and their opposites.
_WITH = _slots("eyeLookOutLeft", "eyeLookDownLeft", "eyeLookInRight", "eyeLookDownRight")
_AGAINST = _slots("eyeLookInLeft", "eyeLookUpLeft", "eyeLookOutRight", "eyeLookUpRight")


class Gaze:
    def __init__(self) -> None:
        self.look = "camera"
        self._wanted = self._eyes = self._leading = self._head = np.zeros(2)

    def aim(self, show: Show, face: HeadPlace, camera: Vector) -> None:
        presenter = show.presenter
        target = point(presenter.x, presenter.y, presenter.height) if self.look == "presenter" else camera
        left, up, ahead = (target - face.placed(show.placement)) @ facing(show.placement)
        angles = np.array([math.atan2(left, ahead), math.atan2(-up, math.hypot(left, ahead))])
        reach = _HEAD_REACH + 0.7 * _EYE_REACH
        self._wanted = np.clip(angles + np.radians(_ASIDE.get(self.look, (0, 0))), -reach, reach)

    def apply(self, values: NDArray[np.float32]) -> None:
        """Moves on by one frame, and changes its curves in place."""
        head = np.clip(_HEAD_SHARE * self._wanted, -_HEAD_REACH, _HEAD_REACH)
        self._eyes = self._eyes + _EYE_STEP * (self._wanted - self._eyes)
        self._leading = self._leading + _HEAD_STEP * (head - self._leading)
        self._head = self._head + _HEAD_STEP * (self._leading - self._head)
        values[_HEAD] += self._head
        turned = values[_WITH] - values[_AGAINST] + np.tile((self._eyes - self._head) / _EYE_REACH, 2)
        values[_WITH], values[_AGAINST] = np.clip(turned, 0, 1), np.clip(-turned, 0, 1)
