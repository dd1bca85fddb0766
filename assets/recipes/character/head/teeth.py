"""Teeth and gums, in millimetres from the point where the lips meet."""

from dataclasses import dataclass

import numpy as np

from ..body.figure import Figure
from ..geometry.maths import MIRROR, Array, Y, colour, length, mix, ramp, spline, unit
from ..geometry.mesh import Mesh, grid, join
from ..material import Material, Part
from .jaw import follow_jaw
from .lips import Lips

ENAMEL, ROOT, GUM = map(colour, ("#f1e8d8", "#c4a98c", "#b4585c"))
_SINKING = {"jawOpen": 1.5, "mouthPucker": 3.0}


@dataclass(frozen=True)
class Row:
    arch: tuple[tuple[float, float, float], ...]  # the biting edges, from the middle to the back on the left
    teeth: tuple[tuple[float, float, float, float], ...]  # width, thickness, how pointed, how much shorter
    height: float  # toward the gum
    dark_behind: float
    light: float


_UPPER = Row(
    arch=((0, -2, -5), (10, -1.7, -6.8), (18.5, -1, -13), (23.5, 0, -23), (26.5, 1, -34), (28, 2, -48)),
    teeth=(
        (8.4, 4.4, 0, 0),
        (6.6, 4, 0.08, 0.4),
        (7, 5.5, 0.22, 0.1),
        (6.5, 7, 0.25, 0.3),
        (6.5, 7.5, 0.25, 0.3),
        (10, 9, 0.1, 0.3),
    ),
    height=11.5,
    dark_behind=-37,
    light=1.0,
)
_LOWER = Row(
    arch=((0, -0.4, -8), (8.5, -0.4, -9.4), (16, -0.3, -14.5), (21, -0.8, -24), (24.5, 0, -35), (26.5, 1.4, -48)),
    teeth=(
        (5.2, 4, 0, 0),
        (5.6, 4, 0.05, 0),
        (6.4, 5, 0.45, 0),
        (6.6, 6.5, 0.4, 0),
        (6.8, 7.5, 0.3, 0),
        (10.5, 9, 0.1, 0),
    ),
    height=-10,
    dark_behind=-33,
    light=0.8,
)


def build_teeth(figure: Figure) -> Part:
    upper, lower = (_row(row, Lips(figure).centre) for row in (_UPPER, _LOWER))
    follow_jaw(figure, lower)
    # Rounded lips cover more of the teeth than morphs can make them, so the teeth draw back behind them.
    for name, sinking in _SINKING.items():
        lower.morphs[name] = lower.morphs.get(name, 0 * lower.positions) - sinking * Y
    # For f and v the upper teeth must rest on top of the lip.
    upper.morphs["mouthRollLower"] = np.tile((0, -0.6, 1.2), (len(upper.positions), 1))
    upper.morphs["mouthPucker"] = np.tile(3.5 * Y, (len(upper.positions), 1))
    return Part("Teeth", figure.on_head(join([upper, lower])), Material("Teeth", "mouth", 0.3, specular=0.5))


def _row(row: Row, mouth: Array) -> Mesh:
    widths = np.array([tooth[0] for tooth in row.teeth])
    middles = np.cumsum(widths) - widths / 2
    teeth = [
        _tooth(row, side * middle, *tooth) for middle, tooth in zip(middles, row.teeth, strict=True) for side in (1, -1)
    ]
    mesh = join([*teeth, _gum(row, widths.sum())])
    if row.height < 0:
        mesh.triangles = mesh.triangles[:, ::-1]
    # Little light gets to the back of a mouth.
    light = row.light * ramp(mesh.positions[:, 2], row.dark_behind, -4)
    mesh.layers["colour"] *= light[:, None] ** np.array([1.7, 2.1, 2.4])
    mesh.positions += mouth
    return mesh


def _on_arch(row: Row, along: Array, outward: Array, up: Array) -> Array:
    """Bends straight coordinates round the arch. `along` is the distance from the middle, negative on the right."""
    left = np.array(row.arch)
    curve = spline(np.concatenate([left[:0:-1] * MIRROR, left]), np.linspace(0, 1, 401))
    distance = np.concatenate([[0], np.cumsum(length(np.diff(curve, axis=0)))])
    normals = unit(np.cross(np.gradient(curve, axis=0), Y))
    table = np.hstack([curve, normals]).T
    found = np.stack([np.interp(along, distance - distance[200], column) for column in table], axis=-1)
    return np.asarray(found[..., :3] + found[..., 3:] * outward[..., None] + up[..., None] * Y)


def _tooth(row: Row, middle: float, width: float, thickness: float, point: float, shorter: float) -> Mesh:
    rise = np.array([0, 0.012, 0.07, 0.25, 0.55, 0.8, 1])[:, None]
    girth = np.array([0.8, 0.93, 1.0, 1.03, 1.0, 0.85, 0.6])[:, None] * (1 - point * ramp(rise, 0.3, -0.05))
    depth = np.array([0.02, 0.3, 0.5, 0.75, 1, 1, 0.9])[:, None]
    turn = np.linspace(0, 2 * np.pi, 10, endpoint=False)
    sideways, forward = (np.sign(wave) * abs(wave) ** 0.6 for wave in (np.cos(turn), np.sin(turn)))
    along = middle + width / 2 * girth * sideways
    outward = thickness / 2 * (depth * forward - 1) + 1.0 * ramp(rise, 0.7, 0) + 0.8
    up = np.sign(row.height) * shorter + row.height * rise + 0 * turn
    tooth = grid(_on_arch(row, along, outward, up), closed=True)
    crevice = 1 - 0.3 * abs(sideways) ** 6
    return tooth.painted((mix(ENAMEL, ROOT, ramp(rise + 0 * turn, 0.1, 0.9)) * crevice[:, None]).reshape(-1, 3))


def _gum(row: Row, half_length: float) -> Mesh:
    along = np.linspace(-half_length, half_length, 25)[None, :]
    outward, rise = np.array([(-9, 1.2), (-6, 0.6), (-0.8, 0.58), (0.6, 0.76), (1.3, 0.95), (0.6, 1.6)]).T[..., None]
    gum = grid(_on_arch(row, *np.broadcast_arrays(along, outward, row.height * rise))[:, ::-1])
    return gum.painted(GUM)
