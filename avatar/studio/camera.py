"""The virtual camera, on glTF's axes: x to the right, y up, and z toward a camera at pan 0."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .show import Camera, Offsets, Placement
from .tracking.tracker import CameraSample
from .tracking.zoom_table import ASPECT

Vector = NDArray[np.float64]

# The height that a shot shows, and how far its middle is below that of the face, in heights of the head.
_FRAMINGS = {"medium": (4.0, 1.15), "close": (2.1, 0.28)}
SHOTS = ("wide", *_FRAMINGS)
_GLIDE_SECONDS = 0.12


class HeadPlace(NamedTuple):
    """The middle of a character's head and the head's height, as it stands on the origin one unit tall."""

    centre: tuple[float, float, float] = (0, 0.93, 0)
    size: float = 0.135

    @staticmethod
    def of(rig: Mapping[str, Any]) -> "HeadPlace":
        """From a character's rig table."""
        (left, floor, back), (right, top, front) = rig["bounds"]["min"], rig["bounds"]["max"]
        is_over_origin = left <= 0 <= right and back <= 0 <= front
        feet = (0, floor, 0) if is_over_origin else ((left + right) / 2, floor, (back + front) / 2)
        height = top - floor or 1
        x, y, z = (np.subtract(rig["face"]["center"], feet) / height).tolist()
        return HeadPlace((x, y, z), max(rig["face"]["height"] / height, 0.01))

    def placed(self, placement: Placement) -> Vector:
        return point(placement.x, placement.y, placement.height) + placement.size * (facing(placement) @ self.centre)


class View(NamedTuple):
    position: Vector
    axes: Vector  # columns: the camera's right, up and back
    slope: float  # half the picture's height, a metre away

    @staticmethod
    def of(camera: Camera) -> "View":
        axes = _turn(1, -camera.pan) @ _turn(0, camera.tilt) @ _turn(2, -camera.roll)
        return View(point(camera.x, camera.y, camera.height), axes, math.tan(math.radians(camera.view / 2)) / ASPECT)


def point(x: float, y: float, height: float) -> Vector:
    return np.array([x, height, -y], float)


def facing(placement: Placement) -> Vector:
    return _turn(1, placement.turn)


def tracked(reading: CameraSample, offsets: Offsets, *, view: float) -> Camera:
    # The tracker's floor turns with its zero of pan.
    x, _, back = _turn(1, -offsets.pan) @ point(reading.x, reading.y, 0)
    return Camera(
        x=x + offsets.x,
        y=offsets.y - back,
        height=reading.height + offsets.height,
        pan=reading.pan + offsets.pan,
        tilt=reading.tilt + offsets.tilt,
        roll=reading.roll + offsets.roll,
        view=view,
    )


class Framing:
    """A shot is a window on the camera's whole picture, so the character keeps its spot in the scene."""

    def __init__(self) -> None:
        self.shot = "wide"
        # The window's middle, from -1 to 1 rightward and upward, and its share of the picture's height.
        self.window = self._leading = np.array([0.0, 0.0, 1.0])

    def update(self, seconds: float, view: View, face: HeadPlace, placement: Placement) -> None:
        wanted = np.array([0.0, 0.0, 1.0])
        if self.shot in _FRAMINGS:
            height, drop = (heads * face.size * placement.size for heads in _FRAMINGS[self.shot])
            right, up, back = (face.placed(placement) - (0, drop, 0) - view.position) @ view.axes
            if back < -0.1:
                half = -back * view.slope
                share = min(height / 2 / half, 1.0)
                wanted = np.array([*np.clip([right / half / ASPECT, up / half], share - 1, 1 - share), share])
        # Two easings in a row start as gently as they stop.
        step = 1 - math.exp(-seconds / _GLIDE_SECONDS)
        self._leading = self._leading + step * (wanted - self._leading)
        self.window = self.window + step * (self._leading - self.window)


def _turn(axis: int, degrees: float) -> Vector:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[first, first] = matrix[second, second] = cos
    matrix[second, first], matrix[first, second] = sin, -sin
    return matrix
