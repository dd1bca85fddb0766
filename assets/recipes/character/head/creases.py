"""Where the skin creases. Points are in millimetres of face space, on the left side."""

from enum import Enum

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from ..geometry.maths import Array, blob, ramp, spline
from .lips import Lips


class Cause(float, Enum):
    """As the blue channel of the skin's detail texture holds it."""

    SMILE = 0.0
    FROWN = 0.5
    RAISED_BROWS = 1.0


def beside(points: Array, line: ArrayLike) -> tuple[Array, Array]:
    """Seen from the front: the distance from a curve, positive to the left of its heading, and the share along it."""
    curve = spline(line, np.linspace(0, 1, 120))
    distance, nearest = KDTree(curve).query(points[:, :2], distance_upper_bound=30)
    nearest = np.where(np.isfinite(distance), nearest, 0)
    heading, offset = np.gradient(curve, axis=0)[nearest], points[:, :2] - curve[nearest]
    side = np.sign(heading[:, 0] * offset[:, 1] - heading[:, 1] * offset[:, 0])
    return np.minimum(distance, 30) * np.where(side < 0, -1, 1), nearest / (len(curve) - 1)


def nasolabial_line(lips: Lips) -> Array:
    """From the wing of the nose, past the corner of the mouth."""
    x, y = lips.half_width, lips.centre[1]
    return np.array(
        [(14.5, y + 33), (x - 3, y + 25), (x + 3.5, y + 14), (x + 7.5, y + 2), (x + 7, y - 11), (x + 3, y - 23)]
    )


def crease_shade(points: Array, lips: Lips, *, eye_corner: Array, brow_height: float) -> tuple[Array, Array]:
    """How much the creases lighten (above 0) or darken the skin when they are deepest, and each point's Cause."""
    x, y, z = points.T
    shade = np.zeros(len(points))
    front = np.flatnonzero(z > -35)

    def furrow(line: ArrayLike, width: float, depth: float) -> None:
        """Light comes from above, so the upper wall is dark and the lower one catches it."""
        curve = np.asarray(line)
        near = front[
            ((points[front, :2] > curve.min(0) - 5 * width) & (points[front, :2] < curve.max(0) + 5 * width)).all(1)
        ]
        away, along = beside(points[near], curve)
        away = away / width
        section = -0.6 * np.exp(-((away / 0.55) ** 2)) - 0.5 * np.exp(-(((away - 0.7) / 1.4) ** 2))
        section += 0.3 * np.exp(-(((away + 1.5) / 1.2) ** 2))
        fading = ramp(along, 1, 0.55) * (ramp(along, 0, 0.2) if curve[0, 0] else 1)
        shade[near] += depth * section * fading

    furrow(nasolabial_line(lips), 1.9, 0.8)
    corner = np.array([lips.half_width, lips.centre[1]])
    furrow(corner + np.array([(12, 12), (15, 2), (14.5, -9), (11, -19)]), 1.7, 0.25)
    for rise, reach, depth in ((3.5, 11, 0.45), (-1.5, 14, 0.7), (-7, 13, 0.6), (-12, 9, 0.35)):
        furrow(
            eye_corner + np.array([(1.5, 0.2 * rise), (0.55 * reach, 0.45 * rise), (reach + 2, rise - 1)]), 0.75, depth
        )
    furrow(eye_corner + np.array([(-26, -7), (-17, -11.5), (-7, -11.5), (3, -7)]), 1.0, 0.55)
    furrow(eye_corner + np.array([(-22, -13), (-13, -17), (-3, -16), (6, -12)]), 1.2, 0.25)

    furrow([(5.6, brow_height + 11), (4.2, brow_height + 3), (4.2, brow_height - 5), (6, brow_height - 13)], 1.3, 0.85)
    furrow([(0, 3.5), (4, 3.2), (8, 2)], 0.9, 0.45)
    for rise, reach, depth in ((15, 46, 0.5), (22.5, 50, 0.62), (30, 44, 0.5), (37, 34, 0.3)):
        across = np.linspace(0, reach, 6)
        arch = np.interp(across, (0, 12, 30, 50), (-0.6, -0.4, 1.6, -2.5)) + 0.5 * np.sin(across / 5 + rise)
        furrow(np.column_stack([across, brow_height + rise + arch]), 1.15, depth)
    between_brows = ramp(x, 13, 10) * ramp(y, -6, -2)
    forehead = ramp(y, brow_height + 8, brow_height + 11)
    # Cheeks that rise catch more light.
    shade += 0.12 * blob(points, (38, -28, 18), (14, 9, 25))
    return shade, np.maximum(Cause.FROWN * between_brows, Cause.RAISED_BROWS * forehead)
