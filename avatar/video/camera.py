"""Framing a character of any size and build."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .layer import Box

Points = NDArray[np.float64]

SHOTS = ("close", "medium", "full")
DEFAULT_SHOT = "medium"

# A portrait lens, since a wider one swells the nose. The full shot needs a wider one to look down on the floor.
_DEGREES = {"close": 18, "medium": 18, "full": 26}
# In heights of the face: the height and width of a close shot, and how far its middle is below that of the face.
_CLOSE_HEIGHT, _CLOSE_WIDTH, _CLOSE_DROP = 1.65, 1.2, 0.2
# In heights of the character.
_MEDIUM_HEIGHT, _MEDIUM_WIDTH, _MEDIUM_HEADROOM = 0.48, 0.42, 0.035
_FULL_HEIGHT, _FULL_WIDTH, _FULL_HEADROOM = 1.2, 0.66, 0.07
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


class Camera:
    """`shift` moves it along with a character that walks."""

    def __init__(self, shot: str, proportions: Proportions, size: tuple[int, int], shift: Points) -> None:
        self._size = np.array(size)
        aspect = size[0] / size[1]
        top, height, width = _framing(shot, proportions)
        spare = max(0, width / aspect - height)
        # A narrow picture has height to spare: most of it goes to the body, not to the air above the head.
        top, height = top + spare * (0.5 if shot == "full" else 0.2), height + spare
        zoom = 1 / math.tan(math.radians(_DEGREES[shot] / 2))
        distance = zoom * height / 2
        middle = np.array([proportions.face[0], top - height / 2, proportions.face[2]]) + shift
        # Level with the eyes, and not tilted: the picture is shifted down instead, which keeps the body upright.
        self.eye: Points = np.array([middle[0], proportions.face[1] + shift[1], middle[2] + distance])
        near, far = _NEAR * distance, _FAR * distance
        lens = np.array(
            [
                [zoom / aspect, 0, 0, 0],
                [0, zoom, (middle[1] - self.eye[1]) / (height / 2), 0],
                [0, 0, (far + near) / (near - far), 2 * far * near / (near - far)],
                [0, 0, -1, 0],
            ]
        )
        self.to_screen: Points = np.c_[lens[:, :3], lens @ [*-self.eye, 1]]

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
        """The part of the picture that they cover."""
        spans = spans[self.sees(spans)].clip(0, self._size)
        if not len(spans):
            return None
        left, top, right, bottom = map(int, (*np.floor(spans[:, 0].min(axis=0)), *np.ceil(spans[:, 1].max(axis=0))))
        return (left, top, right, bottom) if left < right and top < bottom else None


def _framing(shot: str, proportions: Proportions) -> tuple[float, float, float]:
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
