"""The jacket's collar, lapels, front edge and buttons. Metres from the neck joint, on the left side."""

from dataclasses import replace

import numpy as np

from ..body.figure import Figure
from ..geometry.maths import MIRROR, MM, Array, Z, colour, ramp, spline, unit
from ..geometry.mesh import Mesh, grid, join
from ..geometry.rays import Obstacle
from .tailoring import sewn_on

# Each piece lies between an inner and an outer edge.
_COLLAR = (
    ((0, 0.02, -0.028), (0.036, 0.019, -0.017), (0.056, 0.011, 0.013), (0.058, -0.022, 0.052), (0.0535, -0.085, 0.098)),
    ((0, -0.022, -0.05), (0.05, -0.017, -0.04), (0.082, -0.008, 0.004), (0.087, -0.032, 0.045), (0.09, -0.07, 0.074)),
)
_LAPEL = (
    ((0.0545, -0.064, 0.085), (0.046, -0.135, 0.12), (0.028, -0.215, 0.14), (-0.004, -0.305, 0.14)),
    ((0.102, -0.086, 0.082), (0.085, -0.155, 0.122), (0.052, -0.235, 0.14), (0.002, -0.31, 0.14)),
)
_POCKET = (((0.065, -0.385, 0.12), (0.135, -0.378, 0.08)), ((0.068, -0.42, 0.12), (0.142, -0.413, 0.08)))
_WRAP_HEIGHT = -0.295  # where the front edge begins
_BUTTON_HEIGHTS = (-0.325, -0.395)
# Across a piece from its inner edge: how far, and its height off the jacket as a share of the full height.
_SECTION = np.array(
    [(0, -1.2), (-0.03, 0.3), (0.06, 1), (0.3, 1.1), (0.65, 0.9), (0.96, 0.75), (1, 0.55), (0.98, -0.2)]
)


def opening(figure: Figure, points: Array) -> Array:
    """How far inside the V between the lapels each point is."""
    x, y, z = (points - figure.skeleton.joint("Neck")).T
    edge = np.array(_LAPEL[0])[::-1]
    half_width = np.interp(y, (-0.33, *edge[:, 1]), (-0.06, *edge[:, 0])) * figure.presenter.outfit.lapels[0] + 0.0145
    return np.asarray(half_width - abs(x) - ramp(z, 0.0, -0.03) * 0.1)


def build_lapels(figure: Figure, jacket: Mesh) -> Mesh:
    surface, neck = Obstacle(jacket), figure.skeleton.joint("Neck")
    widths = np.array([[(factor, 1, 1)] for factor in figure.presenter.outfit.lapels])
    pieces = [
        _piece(surface, neck, np.array(edges) * side * widths, height * MM)
        for edges, height in ((_COLLAR, 6), (_LAPEL, 7), (_POCKET, 3))
        for side in (np.ones(3), MIRROR)
    ]
    hem = figure.skeleton.joint("Hips")[1] - figure.presenter.outfit.hem - neck[1]
    front = _piece(surface, neck, np.array([[(x, _WRAP_HEIGHT, 0.14), (x, hem, 0.14)] for x in (-0.004, 0)]), 2 * MM)
    return sewn_on(join([*pieces, front]).painted(np.full(3, 0.92)), jacket)


def build_buttons(figure: Figure, jacket: Mesh) -> Mesh:
    surface, neck = Obstacle(jacket), figure.skeleton.joint("Neck")
    buttons = [_button(surface.hit(neck + np.array([0.012, y, 0.02]), Z)) for y in _BUTTON_HEIGHTS]
    return sewn_on(join(buttons), jacket).painted(colour(figure.presenter.outfit.buttons))


def _piece(surface: Obstacle, neck: Array, edges: Array, height: float) -> Mesh:
    along = np.concatenate([[0], np.linspace(0.004, 0.996, 26), [1]])
    inner, outer = (spline(edge, along)[:, None] for edge in edges)
    across, lift = _SECTION.T[..., None]
    rough = inner + (outer - inner) * across
    spine = rough * (0, 1, 0) + (0, -0.035, 0.01) * np.ones_like(rough)
    spine[..., 1] += 0.035 * ramp(rough[..., 1], -0.08, -0.2)
    outward = unit(rough - spine)
    lift = np.tile(lift, (len(along), 1, 1))
    # The ends turn under, but for the collar's, which meets its twin at the back.
    lift[[-1] if edges[0, 0, 0] == 0 else [0, -1]] = -0.2
    piece = grid(surface.hit(neck + spine, outward) + outward * height * lift)
    facing_out = (piece.normals() * outward.reshape(-1, 3)).sum() > 0
    return piece if facing_out else replace(piece, triangles=piece.triangles[:, ::-1])


def _button(centre: Array) -> Mesh:
    radius, height = MM * np.array([(0, 4.5), (6, 4.5), (7.5, 5.5), (9, 4.5), (9, 0)]).T[..., None]
    turn = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    points = np.stack([radius * np.cos(turn), radius * np.sin(turn), height + 0 * turn], axis=-1)
    return grid(centre + points, closed=True)
