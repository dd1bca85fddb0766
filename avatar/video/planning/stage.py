"""Where the characters stand in the set, and where the camera is for each shot. Lengths are metres.

The character's shaders always have the camera ahead, with the key light beside it. So for a camera that stands to one
side, the character and the set are turned instead.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from trimesh.transformations import quaternion_matrix, rotation_matrix

from ...characters import Character
from .camera import Camera, Points, Proportions, Window, framing, two_shot
from .shots import Shot

# A character outside these heights is taken to be in other units, or a toy, and is scaled to the usual one.
_STATURES, _USUAL_STATURE = (1.3, 2.1), 1.7
# A head on its own gets a person's size and height.
_USUAL_FACE, _USUAL_FACE_LEVEL = 0.23, 1.58
# Half the distance between two people: at least, and in heights of the larger face.
_APART, _FACES_APART = 0.42, 0.9
# Each turns toward the other, and has a camera on that side. Their eyelines are turned out toward the cameras, as
# actors' are, which keeps both eyes in view.
_TURN, _CAMERA_ANGLE, _EYELINE = np.radians([24, 36, 57])
# Of the picture's width: a person alone stands off its middle, with room on the side that they face.
_LOOKING_ROOM = 0.09
# In seconds. A look at the camera goes to the next one this long before the cut, so that the head is nearly there.
_TURN_EARLY = 0.35
# At this depth in the set, a medium shot has a screen and the lights on both sides of the character.
_DEPTH = -3.2
# A close shot is taken with a longer lens than the one that flatters a face, which enlarges the set.
_CLOSE_ZOOM = 1.5
# The radius of the set's blur in the plane of the face. A picture that is this high shows the floor, and is sharp.
_BLUR, _SHARP_HEIGHT = 0.0085, 1.7


class SetView(NamedTuple):
    """The ray through the picture's middle, and what its right and top edges add. `spots` are the people's x and z.

    `softness` is the radius of the blur, as a share of the picture's height.
    """

    eye: tuple[float, ...]
    ahead: tuple[float, ...]
    right: tuple[float, ...]
    up: tuple[float, ...]
    spots: tuple[float, ...]
    softness: float


class Placed(NamedTuple):
    """A camera in a character's own units, and the matrix that turns the character for it."""

    camera: Camera
    turn: Points


class _Figure:
    def __init__(self, character: Character) -> None:
        own = self.proportions = Proportions.of(character.table)
        self.feet = np.array([own.face[0], own.floor, own.face[2]])
        self.scale = 1.0 if _STATURES[0] <= own.stature <= _STATURES[1] else _USUAL_STATURE / (own.stature or 1)
        if not own.has_body and own.face_height * self.scale > 2 * _USUAL_FACE:
            self.scale = _USUAL_FACE / own.face_height
            self.feet[1] = own.face[1] - _USUAL_FACE_LEVEL / self.scale
        self.in_metres = own.moved(-self.feet, self.scale)
        hips, facing = character.table["humanoid"].get("hips"), quaternion_matrix(np.roll(character.table["facing"], 1))
        self.hip_height = (
            0 if hips is None else ((facing @ character.nodes.world()[hips])[1, 3] - own.floor) * self.scale
        )


class Stage:
    def __init__(self, characters: Sequence[Character], size: tuple[int, int]) -> None:
        self._figures, self._size = [_Figure(character) for character in characters], size
        # Toward the partner, along x.
        self._sides = [1, -1] if len(characters) > 1 else [0]
        apart = max(_APART, *(_FACES_APART * figure.in_metres.face_height for figure in self._figures))
        self._spots = [np.array([-side * apart, 0, _DEPTH]) for side in self._sides]

    def view(self, shot: Shot, travels: Sequence[Points]) -> tuple[list[Placed | None], SetView]:
        """Each character that is in the shot, and the set. `travels` are how far each has walked, in hip heights."""
        angle, window = self._camera(shot, travels)
        placed: list[Placed | None] = []
        for person, (figure, side, spot) in enumerate(zip(self._figures, self._sides, self._spots, strict=True)):
            own = window.moved(-_turned(spot, -angle), 1 / figure.scale).moved(figure.feet)
            turn = rotation_matrix(side * _TURN - angle, (0, 1, 0), figure.feet)
            placed.append(Placed(Camera(own, self._size), turn) if shot.person in (None, person) else None)
        distance = window.distance * (_CLOSE_ZOOM if shot.size == "close" else 1)
        half = window.height / 2 / distance
        rays: list[ArrayLike] = [
            (0, (window.top - window.eye) / distance - half, -1),
            (half * self._aspect, 0, 0),
            (0, half, 0),
        ]
        # Rounding lets a camera that has all but stopped keep its picture of the set.
        eye, ahead, right, up = (
            tuple(_turned(vector, angle).round(decimals).tolist())
            for vector, decimals in zip([window.position, *rays], (3, 5, 5, 5), strict=True)
        )
        spots = tuple(float(self._spots[person][axis]) for person in (0, -1) for axis in (0, 2))
        softness = 0.0 if shot.size == "full" or window.height > _SHARP_HEIGHT else _BLUR / window.height
        return placed, SetView(eye, ahead, right, up, spots, softness)

    def aims(self, shots: Sequence[Shot], person: int) -> list[tuple[float, dict[str, ArrayLike]]]:
        """The directions of the camera and the partner over time, as arguments for `Gaze.aim`.

        A person who is out of shot turns toward the camera of their next shot.
        """
        if not (side := self._sides[person]):
            return []
        own, other = (self._figures[index].in_metres.face[1] for index in (person, 1 - person))
        sideways = side * (_EYELINE - _TURN)
        partner = (math.sin(sideways), (other - own) / (2 * abs(self._spots[0][0])), math.cos(sideways))
        aims: list[tuple[float, dict[str, ArrayLike]]] = []
        start = 0.0
        for shot, following in zip(shots, [*shots[1:], shots[-1]], strict=True):
            if shot.person in (None, person):
                angle, window = self._camera(shot, np.zeros((2, 3)))
                toward = _turned(window.position, angle) - self._spots[person] - (0, own, 0)
                aims.append((start, {"camera": _turned(toward, -side * _TURN), "partner": partner}))
                start = following.start - _TURN_EARLY
        return aims or [(0.0, {"partner": partner})]

    @property
    def _aspect(self) -> float:
        return self._size[0] / self._size[1]

    def _camera(self, shot: Shot, travels: Sequence[Points] | Points) -> tuple[float, Window]:
        """Its angle around the set, and what it frames once the set is turned by that."""
        places = [
            spot + _turned(figure.hip_height * travel, side * _TURN)
            for figure, side, spot, travel in zip(self._figures, self._sides, self._spots, travels, strict=True)
        ]
        if shot.person is None:
            standing = [figure.in_metres.moved(place) for figure, place in zip(self._figures, places, strict=True)]
            return 0.0, two_shot(shot.size, standing, self._aspect)
        side = self._sides[shot.person]
        window = framing(shot.size, self._figures[shot.person].in_metres, self._aspect)
        room = side * _LOOKING_ROOM * window.height * self._aspect * min(self._aspect / 1.5, 1) ** 2
        return side * _CAMERA_ANGLE, window.moved(_turned(places[shot.person], -side * _CAMERA_ANGLE)).moved(
            (room, 0, 0)
        )


def _turned(vector: ArrayLike, angle: float) -> Points:
    """About the vertical, from +Z toward +X."""
    x, y, z = np.asarray(vector, float)
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([cos * x + sin * z, y, cos * z - sin * x])
