"""Framing a character of any size and build."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..layer import Box

Points = NDArray[np.float64]

DEFAULT_SHOT = "medium"

# A portrait lens, since a wider one swells the nose. The full shot needs a wider one to look down on the floor.
_DEGREES = {"close": 18, "medium": 18, "full": 26}
# In heights of the face: the height and width of a close shot, and how far its middle is below that of the face.
_CLOSE_HEIGHT, _CLOSE_WIDTH, _CLOSE_DROP = 1.65, 1.2, 0.2
# In heights of the character.
_MEDIUM_HEIGHT, _MEDIUM_WIDTH, _MEDIUM_HEADROOM = 0.5, 0.42, 0.035
_FULL_HEIGHT, _FULL_WIDTH, _FULL_HEADROOM = 1.2, 0.66, 0.07
# In heights of a medium shot.
_TWO_SHOT_HEIGHT = 1.16
# The share of any spare height that goes above the head. The rest shows more of the body.
_SPARE_ABOVE = 0.2
# In distances from the character.
_NEAR, _FAR = 0.2, 4
_CORNERS = np.indices((2, 2, 2)).reshape(3, -1).T


@dataclass(frozen=True)
class Proportions:
    """Where a character is at rest, once it faces +Z."""

    floor: float
    stature: float
    face: Points
    face_height: float
    has_body: bool

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Proportions":
        floor, top = table["bounds"]["min"][1], table["bounds"]["max"][1]
        face = table["face"]
        return cls(floor, top - floor, np.array(face["center"]), face["height"], "hips" in table["humanoid"])

    def moved(self, shift: Points, scale: float = 1) -> "Proportions":
        """Shifted, and then scaled."""
        sizes = {"stature": self.stature * scale, "face_height": self.face_height * scale}
        return replace(self, floor=(self.floor + shift[1]) * scale, face=(self.face + shift) * scale, **sizes)  # type: ignore[arg-type]


class Window(NamedTuple):
    """What a camera that looks along -Z frames in the plane at `z`, and how high it stands. `x` is the middle."""

    x: float
    top: float
    z: float
    height: float
    eye: float
    degrees: float

    @property
    def distance(self) -> float:
        return self.height / 2 / math.tan(math.radians(self.degrees / 2))

    @property
    def position(self) -> Points:
        return np.array([self.x, self.eye, self.z + self.distance])

    def moved(self, shift: ArrayLike, scale: float = 1) -> "Window":
        """Shifted, and then scaled."""
        x, y, z = np.asarray(shift).tolist()
        lengths = self.x + x, self.top + y, self.z + z, self.height, self.eye + y
        return Window._make([*(scale * length for length in lengths), self.degrees])


class Camera:
    """A level camera with a vertical lens shift. Unlike a tilt, the shift keeps the body's vertical lines parallel."""

    def __init__(self, window: Window, size: tuple[int, int]) -> None:
        self._size = np.array(size)
        self.eye = window.position
        half = window.height / 2
        zoom, near, far = window.distance / half, _NEAR * window.distance, _FAR * window.distance
        projection = np.array(
            [
                [zoom * size[1] / size[0], 0, 0, 0],
                [0, zoom, (window.top - half - window.eye) / half, 0],
                [0, 0, (far + near) / (near - far), 2 * far * near / (near - far)],
                [0, 0, -1, 0],
            ]
        )
        self.to_screen: Points = np.c_[projection[:, :3], projection @ [*-self.eye, 1]]

    def pixels(self, points: Points) -> Points:
        """(..., 3) in the world to (..., 2), from the picture's top left corner."""
        projected = points @ self.to_screen[:, :3].T + self.to_screen[:, 3]
        places: Points = (projected[..., :2] / np.maximum(projected[..., 3:], 1e-9) * (1, -1) + 1) / 2 * self._size
        return places

    def spans(self, bounds: Points) -> Points:
        """The least and greatest corners (boxes, 2, 3) in the world, to those (boxes, 2, 2) in the picture."""
        corners = self.pixels(bounds[:, _CORNERS, range(3)])
        return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)

    def sees(self, spans: Points) -> NDArray[np.bool_]:
        return np.asarray(((spans[:, 1] > 0) & (spans[:, 0] < self._size)).all(axis=1))

    def box(self, spans: Points) -> Box | None:
        """The part of the picture that these spans cover, or None if all are out of view."""
        spans = spans[self.sees(spans)].clip(0, self._size)
        if not len(spans):
            return None
        left, top, right, bottom = map(int, (*np.floor(spans[:, 0].min(axis=0)), *np.ceil(spans[:, 1].max(axis=0))))
        return (left, top, right, bottom) if left < right and top < bottom else None


def framing(shot: str, proportions: Proportions, aspect: float) -> Window:
    """Frames one character, with the camera at the height of its face."""
    return _window(shot, proportions.face, *_extent(shot, proportions), aspect=aspect)


def two_shot(shot: str, people: Sequence[Proportions], aspect: float) -> Window:
    tops, heights, _ = np.transpose([_extent(shot, person) for person in people])
    faces = np.array([person.face for person in people])
    added = heights * (shot != "full") * (_TWO_SHOT_HEIGHT - 1)
    tops, heights = tops + _SPARE_ABOVE * added, heights + added
    height = tops.max() - (tops - heights).min()
    width = np.ptp(faces[:, 0]) + max(_extent("medium", person)[2] for person in people)
    # A picture so narrow that it shows their feet is framed as a full shot.
    if shot != "full" and width / aspect > max(person.stature for person in people):
        return two_shot("full", people, aspect)
    return _window(shot, faces.mean(axis=0), tops.max(), height, width, aspect=aspect)


def _window(shot: str, face: Points, top: float, height: float, width: float, *, aspect: float) -> Window:
    spare = max(0, width / aspect - height)
    top += spare * (0.5 if shot == "full" else _SPARE_ABOVE)
    return Window(face[0], top, face[2], height + spare, face[1], _DEGREES[shot])


def _extent(shot: str, proportions: Proportions) -> tuple[float, float, float]:
    """The top of the picture, and the height and width that must fit in it."""
    face, stature, crown = proportions.face_height, proportions.stature, proportions.floor + proportions.stature
    close_height, close_width = _CLOSE_HEIGHT * face, _CLOSE_WIDTH * face
    if shot == "close":
        return proportions.face[1] - _CLOSE_DROP * face + close_height / 2, close_height, close_width
    if shot == "full" or not proportions.has_body:
        return crown + _FULL_HEADROOM * stature, _FULL_HEIGHT * stature, max(_FULL_WIDTH * stature, close_width)
    # A cartoon's head may be half of its height.
    top = crown + _MEDIUM_HEADROOM * stature
    height = max(_MEDIUM_HEIGHT * stature, top - proportions.face[1] + 1.4 * face)
    return top, min(height, _FULL_HEIGHT * stature), max(_MEDIUM_WIDTH * stature, close_width)
