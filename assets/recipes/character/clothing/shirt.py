"""A shirt's collar, and a tie. Metres from the neck joint."""

import numpy as np

from ..body.figure import Figure
from ..geometry.maths import MIRROR, MM, Array, Y, Z, colour, ramp, spline
from ..geometry.mesh import Mesh, grid, join
from ..geometry.rays import Obstacle
from .tailoring import sewn_on

TIE = colour("#68232f")
# From the nape to the throat: degrees from the front and height, along the collar's fold and along its lower edge.
_FOLD = ((180, 0.042), (135, 0.039), (90, 0.027), (55, 0.011), (26, -0.005), (2, -0.02))
_EDGE = ((180, 0.0), (135, 0.0), (92, -0.002), (66, -0.016), (48, -0.038), (35, -0.061))
# From the knot to the waist: height, half the width, and the thickness.
_KNOT = (
    (-0.016, 0.008, 0.005),
    (-0.022, 0.014, 0.011),
    (-0.034, 0.0125, 0.014),
    (-0.046, 0.008, 0.011),
    (-0.052, 0.006, 0.004),
)
_BLADE = (
    (-0.045, 0.007, 0.006),
    (-0.08, 0.018, 0.007),
    (-0.15, 0.026, 0.006),
    (-0.24, 0.031, 0.003),
    (-0.32, 0.033, 0.002),
)


def build_collar(figure: Figure, body: Mesh, shirt: Mesh) -> Mesh:
    neck = figure.skeleton.joint("Neck") + 0.015 * Z
    along = np.linspace(0, 1, 30)

    def ring(line: tuple[tuple[float, float], ...], on: Mesh, ease: float) -> tuple[Array, Array]:
        degrees, height = spline(line, along).T
        outward = np.column_stack([np.sin(np.radians(degrees)), 0 * along, np.cos(np.radians(degrees))])
        axis = neck + np.outer(height, Y)
        radii = np.polynomial.Polynomial.fit(along, Obstacle(on).distance(axis, outward), 4)(along)
        return axis + outward * (radii + ease)[:, None], outward

    (fold, outward), (edge, _) = ring(_FOLD, body, 5 * MM), ring(_EDGE, shirt, 2.5 * MM)
    rows = [fold - 7 * MM * outward - 0.012 * Y, fold - 3 * MM * outward, fold + 1.2 * MM * (Y - outward), fold]
    rows += [
        fold + share * (edge - fold) + 1.5 * MM * np.sin(np.pi * share**0.6) * outward for share in (0.1, 0.4, 0.7, 1)
    ]
    rows.append(edge - 3 * MM * outward)
    left = grid(np.stack(rows)[:, ::-1])
    return sewn_on(join([left, Mesh(left.positions * MIRROR, left.triangles[:, ::-1])]), shirt)


def build_tie(figure: Figure, shirt: Mesh) -> Mesh:
    neck, surface = figure.skeleton.joint("Neck") * (0, 1, 1), Obstacle(shirt)
    across = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 9))
    pieces = []
    for outline, rows in ((_KNOT, 9), (_BLADE, 26)):
        y, half_width, thickness = spline(outline, np.linspace(0, 1, rows)).T[..., None]
        chest = surface.hit(neck + y * Y + 0.015 * Z, Z)[:, 2:]
        dimple = 0.6 * np.exp(-((across / 0.35) ** 2)) * ramp(abs(y + 0.06), 0.03, 0.005) * (outline is _BLADE)
        z = chest + 1 * MM + thickness * ((1 - across**2) ** 0.35 - dimple)
        pieces.append(grid(np.stack(np.broadcast_arrays(half_width * across, neck[1] + y, z), axis=-1)))
    return sewn_on(join(pieces), shirt).painted(TIE)
