"""The virtual camera, on glTF's axes: x to the right, y up, and z toward a camera at pan 0.

The studio's camera must match a real one, so a shot can only crop its picture. A video places a camera of its own for
each shot, which is why avatar/video/planning/camera.py has other rules for framing.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...body import Skeleton
from ...staging import SpeakerCuts
from ..shows.show import Camera, Offsets, Placement
from ..tracking.tracker import CameraSample
from ..tracking.zoom_table import ASPECT

Vector = NDArray[np.float64]

# The height that a shot shows, and how far its middle is below that of the face, in heights of the head.
_FRAMINGS = {"medium": (4.0, 1.15), "close": (2.1, 0.28)}
SHOTS = ("wide", *_FRAMINGS)
FRAMES = ("1", "2", "both", "speaker")
# The room that a shot of two leaves beside each head's middle, in heights of the head.
_ROOM_BESIDE = {"medium": 2.2, "close": 1.3}
_GLIDE_SECONDS = 0.12
# A longer step means that the server stalled, and that time must not count as speech or as silence.
_LONGEST_STEP = 0.1


class HeadGeometry(NamedTuple):
    """The middle of a character's head and the head's height, as it stands on the origin one unit tall."""

    centre: tuple[float, float, float] = (0, 0.93, 0)
    size: float = 0.135
    skeleton: Skeleton | None = None

    @staticmethod
    def of(rig: Mapping[str, Any], skeleton: Skeleton | None) -> "HeadGeometry":
        """From a character's rig table."""
        (left, floor, back), (right, top, front) = rig["bounds"]["min"], rig["bounds"]["max"]
        is_over_origin = left <= 0 <= right and back <= 0 <= front
        feet = (0, floor, 0) if is_over_origin else ((left + right) / 2, floor, (back + front) / 2)
        height = top - floor or 1
        x, y, z = (np.subtract(rig["face"]["center"], feet) / height).tolist()
        return HeadGeometry((x, y, z), max(rig["face"]["height"] / height, 0.01), skeleton)

    def placed(self, placement: Placement) -> Vector:
        return point(placement.x, placement.y, placement.height) + placement.size * (facing(placement) @ self.centre)


class View(NamedTuple):
    position: Vector
    axes: Vector  # columns: the camera's right, up and back
    slope: float  # half the picture's height, a metre away

    @staticmethod
    def of(camera: Camera) -> "View":
        axes = _rotation(1, -camera.pan) @ _rotation(0, camera.tilt) @ _rotation(2, -camera.roll)
        return View(point(camera.x, camera.y, camera.height), axes, math.tan(math.radians(camera.view / 2)) / ASPECT)


def point(x: float, y: float, height: float) -> Vector:
    return np.array([x, height, -y], float)


def facing(placement: Placement) -> Vector:
    return _rotation(1, placement.turn)


def tracked(reading: CameraSample, offsets: Offsets, *, view: float) -> Camera:
    # The tracker's x and y axes rotate with the offset of its pan.
    x, _, back = _rotation(1, -offsets.pan) @ point(reading.x, reading.y, 0)
    return Camera(
        x=x + offsets.x,
        y=offsets.y - back,
        height=reading.height + offsets.height,
        pan=reading.pan + offsets.pan,
        tilt=reading.tilt + offsets.tilt,
        roll=reading.roll + offsets.roll,
        view=view,
    )


class Subject(NamedTuple):
    """What framing needs to know about a character."""

    head: Vector
    head_height: float
    is_speaking: bool


class Framing:
    """A shot is a window on the camera's whole picture, so the characters keep their spots in the scene.

    `shot` is its size, and `frame` says who is in it. It glides to another size, and cuts to another subject.
    """

    def __init__(self) -> None:
        self.shot, self.frame = "wide", "both"
        # The index of the character who is shown alone.
        self.subject: int | None = None
        # The window's middle, from -1 to 1 rightward and upward, and its share of the picture's height.
        self.window = self._eased_once = np.array([0.0, 0.0, 1.0])
        self._cuts = SpeakerCuts()

    def update(self, seconds: float, view: View, cast: Sequence[Subject]) -> None:
        # The speaker is followed at all times, so that it is already known when the frame is set to "speaker".
        speaker = self._cuts.step(min(seconds, _LONGEST_STEP), [subject.is_speaking for subject in cast])
        subject = {"1": 0, "2": 1, "both": None, "speaker": speaker}[self.frame] if len(cast) > 1 else None
        wanted = _window(self.shot, view, cast if subject is None else [cast[subject]])
        is_cut, self.subject = subject != self.subject, subject
        # Two exponential easings in series start as gently as they stop.
        step = 1 if is_cut else 1 - math.exp(-seconds / _GLIDE_SECONDS)
        self._eased_once = self._eased_once + step * (wanted - self._eased_once)
        self.window = self.window + step * (self._eased_once - self.window)


def _window(shot: str, view: View, subjects: Sequence[Subject]) -> Vector:
    # Each is a subject's left, right, bottom and top, in halves of the picture's height from its middle.
    boxes = []
    for subject in subjects if shot in _FRAMINGS else ():
        height, drop, room = (heads * subject.head_height for heads in (*_FRAMINGS[shot], _ROOM_BESIDE[shot]))
        right, up, back = (subject.head - (0, drop, 0) - view.position) @ view.axes
        if back < -0.1:
            half = -back * view.slope
            boxes.append([edge / half for edge in (right - room, right + room, up - height / 2, up + height / 2)])
    if not boxes:
        return np.array([0.0, 0.0, 1.0])
    lefts, rights, bottoms, tops = zip(*boxes, strict=True)
    left, right, bottom, top = min(lefts), max(rights), min(bottoms), max(tops)
    share = min(max(top - bottom, (right - left) / ASPECT) / 2, 1.0)
    # Of the height that a wide pair adds, most goes below the faces.
    middle = (top + bottom) / 2 - 0.7 * max(share - (top - bottom) / 2, 0)
    return np.array([*np.clip([(left + right) / 2 / ASPECT, middle], share - 1, 1 - share), share])


def _rotation(axis: int, degrees: float) -> Vector:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    first, second = (axis + 1) % 3, (axis + 2) % 3
    matrix = np.eye(3)
    matrix[first, first] = matrix[second, second] = cos
    matrix[second, first], matrix[first, second] = sin, -sin
    return matrix
