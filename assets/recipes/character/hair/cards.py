"""Cards, and the parts that a hairstyle becomes."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from ..body.figure import Figure
from ..geometry.maths import Array, ramp, unit
from ..geometry.mesh import Mesh, grid, join
from ..material import Material, Part, tint
from .strands import Density, card_texture, mass_texture

# The grey of the textures times the usual shade.
REFERENCE = (0.62, 0.62, 0.62)


def card(
    path: Array,
    up: Array,
    width: ArrayLike,
    density: Density,
    *,
    shade: ArrayLike,
    alpha: ArrayLike = 1,
    roll: float = 0,
) -> Mesh:
    """A ribbon along a path. It is lit as if it faced `up`, whatever its `roll`, so that locks share one highlight."""
    flow = unit(np.gradient(path, axis=0))
    across = unit(np.cross(flow, up))
    normal = np.cross(across, flow)
    count = len(path)
    turn = roll * ramp(np.linspace(0, 1, count), 0, 0.35)[:, None]
    half = (np.cos(turn) * across + np.sin(turn) * normal) * np.reshape(width, (-1, 1)) / 2
    mesh = grid(np.stack([path + half, path - half], axis=1))
    run = np.append(0, np.linalg.norm(np.diff(path, axis=0), axis=1).cumsum())
    mesh.layers = {
        "normal": np.stack([normal + 0.3 * across, normal - 0.3 * across], axis=1).reshape(-1, 3),
        "tangent": across.repeat(2, axis=0),
        "uv": np.column_stack([np.tile([density, density + 1], count) / len(Density), (run / run[-1]).repeat(2)]),
        "alpha": np.broadcast_to(alpha, count).repeat(2),
    }
    mesh = mesh.painted(np.broadcast_to(shade, count).repeat(2)[:, None])
    return both_ways(mesh) if abs(roll) > 0.6 else mesh


def both_ways(mesh: Mesh) -> Mesh:
    """Most cards are seen from outside only, and leaving out their backs halves their cost."""
    return replace(mesh, triangles=np.concatenate([mesh.triangles, mesh.triangles[:, ::-1]]))


def hair_parts(figure: Figure, mass: Mesh, cards: list[Mesh], *, coarseness: float) -> list[Part]:
    """`cards` are in order from the head outward. Hair keeps its shape, so that order is right from any side."""
    colour = tint(figure.presenter, "hair", REFERENCE)
    solid = Material("Hair", "hair", 0.45, mass_texture(), specular=0.5, anisotropy=0.7, tint=colour)
    loose = replace(solid, name="Strands", texture=card_texture(coarseness=coarseness), blended=True)
    return [Part("Hair", _hung(figure, mass), solid), Part("Strands", _hung(figure, join(cards)), loose)]


def _hung(figure: Figure, mesh: Mesh) -> Mesh:
    """Hair that hangs below the ears lags behind a turn of the head, and so keeps clear of the collar."""
    hung = figure.on_head(mesh)
    if figure.presenter.hairstyle == "bob":
        share = 0.5 * ramp(mesh.positions[:, 1], -30, -150) * ramp(mesh.positions[:, 2], -10, -90)
        hung.layers["skin"] += share[:, None] * (figure.skeleton.rigid("Neck", 1) - hung.layers["skin"])
    return hung
