"""Eyelashes: strips of drawn hairs that ride on the edges of the lids. Millimetres of face space."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from ..body.figure import Figure
from ..geometry.maths import MM, Array, Y, colour, ramp, unit
from ..geometry.mesh import Mesh, grid, join
from ..hair.strands import Drawing
from ..material import Material, Part, png
from .lids import lid_edges

_WIDTH, _HEIGHT = 320, 48  # texels for each lid


def build_lashes(figure: Figure) -> Part:
    rows = [_row(figure, side, is_upper=is_upper) for side in ("left", "right") for is_upper in (False, True)]
    mesh = figure.on_head(join(rows).painted(colour("#150d0b")))
    material = Material("Lash", "overlay", 1.0, _texture(figure.presenter.make_up), blended=True, double_sided=True)
    return Part("Lashes", mesh, material)


def _row(figure: Figure, side: str, *, is_upper: bool) -> Mesh:
    edge = lid_edges(figure, side)[0 if is_upper else 1]
    rest = figure.to_face(figure.cage.positions[edge])
    place = np.linspace(0.1, 0.99, 16)
    full = (5.2 + 3 * figure.presenter.make_up) * (1 if is_upper else 0.5)
    reach = full * (0.45 + 0.55 * ramp(place, 0.1, 0.8))
    sweep = (1 if side == "left" else -1) * (1.1 * place - 0.35)
    curl = np.array([-0.1, 0.4, 1.0]) - 0.3 * (1 - figure.presenter.make_up) if is_upper else np.array([-0.4, -0.7, -1])

    def strip(lid: Array) -> Array:
        """(places, along, 3) points. A lid that comes down tips its lashes down too."""
        stations = (rest[:, 0] - rest[0, 0]) / (rest[-1, 0] - rest[0, 0])
        roots = PchipInterpolator(stations, lid)(place) - (0 if is_upper else 0.6) * Y
        fall = np.interp(place, stations, lid[:, 1] - rest[:, 1])
        pitch = curl + 0.085 * fall[:, None] * is_upper
        steps = unit(np.stack([np.repeat(sweep[:, None], 3, axis=1), np.sin(pitch), np.cos(pitch)], axis=-1))
        return np.asarray(
            roots[:, None] + np.pad(np.cumsum(steps * reach[:, None, None] / 3, axis=1), ((0, 0), (1, 0), (0, 0)))
        )

    row = grid(strip(rest))
    u, v = np.meshgrid(np.linspace(0, 1, len(place)), np.linspace(0.02, 0.48, 4) + 0.5 * (not is_upper), indexing="ij")
    row.layers["uv"] = np.column_stack([u.ravel(), v.ravel()])
    for name, offsets in figure.cage.morphs.items():
        row.morphs[name] = strip(rest + offsets[edge] / MM).reshape(-1, 3) - row.positions
    return row


def _texture(mascara: float) -> bytes:
    """The upper lashes are above the lower. Neighbours lean together at their tips."""
    random = np.random.default_rng(5)
    drawing = Drawing(_WIDTH, 2 * _HEIGHT)
    run = np.linspace(0, 1, 7)
    for top, count, width in ((0, 130, 1.7 + 0.7 * mascara), (_HEIGHT, 44, 1.0 + 0.4 * mascara)):
        for root in random.uniform(4, _WIDTH - 8, count):
            tip = 13 * round(root / 13) + random.normal(0, 2.2)
            down = top + 1 + (_HEIGHT - 4) * random.uniform(0.55, 1) * run
            drawing.strand(np.column_stack([root + (tip - root) * run**1.5, down]), 1, width=width)
    alpha = drawing.layers()[1]
    return png(np.ones_like(alpha), alpha)
