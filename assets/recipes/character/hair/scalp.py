"""The scalp, its hairline, and short hair that is combed along it."""

from collections.abc import Callable

import numpy as np
from scipy import ndimage
from scipy.interpolate import PchipInterpolator

from ..body.figure import Figure
from ..geometry.maths import Array, length, unit
from ..geometry.mesh import Mesh
from ..geometry.rays import Obstacle

CENTRE = np.array([0.0, 20.0, -65.0])
# Degrees round the head from the front, and the hairline's height there.
_HAIRLINE = (
    (0, 64), (16, 65), (31, 66), (40, 59), (47, 42), (53, 29), (62, 17), (70, 2), (74, -17), (83, -18), (87, 4),
    (96, 14), (108, 11), (118, -4), (126, -30), (142, -56), (180, -64),
)  # fmt: skip
_ROUND, _DOWN = 145, 73


def hairline(degrees: Array) -> Array:
    return np.asarray(PchipInterpolator(*np.transpose(_HAIRLINE))(abs(degrees)))


def bearing(points: Array) -> Array:
    """Degrees round the head from the front, positive on the left."""
    return np.asarray(np.degrees(np.arctan2(points[..., 0], points[..., 2] - CENTRE[2])))


def inside_hairline(points: Array) -> Array:
    """Roughly how far each point is from the hairline. It is negative on bare skin."""
    degrees = abs(bearing(points))
    slope = (hairline(np.minimum(degrees + 3, 180)) - hairline(degrees - 3)) / 8
    above = points[..., 1] - hairline(degrees)
    return np.asarray(np.maximum(above / np.hypot(1, slope), above - 25))


def direction(degrees: Array, polar: Array) -> Array:
    """`polar` is radians from straight up."""
    turn = np.radians(degrees)
    return np.stack(np.broadcast_arrays(np.sin(polar) * np.sin(turn), np.cos(polar), np.sin(polar) * np.cos(turn)), -1)


class Scalp:
    def __init__(self, figure: Figure) -> None:
        points = figure.to_face(figure.cage.positions)
        rays = direction(np.linspace(-180, 180, _ROUND)[:, None], np.linspace(0, np.pi, _DOWN))
        radii = np.minimum(Obstacle(Mesh(points, figure.cage.triangles)).distance(CENTRE, rays), 140)
        # The opening takes the ears off.
        self._radii = ndimage.gaussian_filter(ndimage.grey_opening(radii, (13, 1), mode="wrap"), 0.8, mode="nearest")

    def at(self, points: Array) -> Array:
        """The scalp under each point."""
        outward = unit(points - CENTRE)
        places = [(bearing(points) / 360 + 0.5) * (_ROUND - 1), np.arccos(outward[..., 1]) / np.pi * (_DOWN - 1)]
        return np.asarray(
            CENTRE + outward * ndimage.map_coordinates(self._radii, places, order=1, mode="nearest")[..., None]
        )

    def edge(self, degrees: Array) -> Array:
        """The polar angle of the hairline."""
        polar = np.linspace(0.3, 2.6, 400)
        heights = self.at(CENTRE + direction(degrees[:, None], polar))[..., 1]
        return np.asarray(polar[(heights < hairline(degrees)[:, None]).argmax(axis=1)])

    def scatter(self, count: int, random: np.random.Generator) -> Array:
        """Evenly spread roots: those of `count` round the whole head that are inside the hairline."""
        steps = np.arange(count) + 0.5
        rays = direction(steps * 137.508, np.arccos(1 - 2 * steps / count))
        points = self.at(CENTRE + rays + random.normal(0, 0.7 / count**0.5, rays.shape))
        return np.asarray(points[inside_hairline(points) > 0])

    def comb(self, roots: Array, flow: Callable[[Array], Array], lengths: Array, stations: int) -> Array:
        """(roots, stations, 3) points on the scalp."""
        path = [roots]
        for _ in range(stations - 1):
            heading, outward = flow(path[-1]), unit(path[-1] - CENTRE)
            step = self.at(path[-1] + unit(heading - outward * np.vecdot(heading, outward)[:, None])) - path[-1]
            path.append(self.at(path[-1] + step * (lengths / (stations - 1) / length(step))[:, None]))
        return np.stack(path, axis=1)
