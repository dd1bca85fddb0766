"""Eyebrows, drawn hair by hair on a film over the skin, so that they take the hair's colour. Millimetres."""

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from ..body.figure import Figure
from ..geometry.maths import MM, Array, ramp, spline
from ..geometry.mesh import Mesh
from ..hair.cards import REFERENCE
from ..hair.strands import Drawing
from ..material import Material, Part, png, tint

_TEXELS_PER_MM = 7
_CANVAS_MM = (64, 32)
_HAIRS_PER_MM = 135  # of the brow's half thickness


def build_brows(figure: Figure, head: Mesh) -> Part:
    outline = np.array(figure.presenter.brow)
    x, y, z = figure.to_face(head.positions).T
    near = (
        abs(y - np.interp(abs(x), outline[:, 0], outline[:, 1])) < np.interp(abs(x), outline[:, 0], outline[:, 2]) + 3
    )
    near &= (abs(x) > outline[0, 0] - 4) & (abs(x) < outline[-1, 0] + 2) & (z > -10) & (head.layers["eye loop"] > 5)
    film = head.only(near[head.triangles].any(axis=1))
    points = figure.to_face(film.positions)
    layers = {
        "normal": film.normals(),
        "uv": abs(points[:, :2] * (1, 1)) / _CANVAS_MM,
        "skin": figure.skeleton.rigid("Head", len(points)),
    }
    mesh = Mesh(film.positions + 0.35 * MM * film.normals(), film.triangles, layers, film.morphs).painted(np.ones(3))
    texture = _texture(outline, powder=0.38 + 0.2 * figure.presenter.make_up)
    colour = tint(figure.presenter, "hair", REFERENCE)
    return Part("Brows", mesh, Material("Brow", "skin", 0.7, texture, specular=0.15, blended=True, tint=colour))


def _texture(outline: Array, *, powder: float) -> bytes:
    random = np.random.default_rng(3)
    width, height = (_TEXELS_PER_MM * side for side in _CANVAS_MM)
    hairs = Drawing(width, height)
    for start, side in random.uniform((0, -1.1), (0.94, 0.9), (round(_HAIRS_PER_MM * outline[:, 2].max()), 2)):
        if random.uniform() > ramp(start, -0.12, 0.16):
            continue
        x, y, half = spline(outline, start)
        slope = spline(outline, start + 0.05) - (x, y, half)
        # Hairs stand up near the nose, and further out lean toward the brow's middle line.
        angle = (
            np.arctan2(slope[1], slope[0]) + 0.9 * ramp(start, 0.25, 0) + 0.16 - 0.35 * side + random.normal(0, 0.12)
        )
        angles = angle - np.linspace(0, 0.45, 7)
        steps = random.uniform(0.45, 0.9) * np.column_stack([np.cos(angles), np.sin(angles)])
        stroke = np.array([x - 1, y + side * half - 0.7]) + np.cumsum(steps, axis=0)
        hairs.strand(_TEXELS_PER_MM * stroke, random.uniform(0.12, 0.3), width=1.1)
    grey, alpha = hairs.layers()

    x, y, half = spline(outline, np.linspace(0, 1, 60)).T
    polygon = np.concatenate([np.column_stack([x, y + half]), np.column_stack([x, y - half])[::-1]])
    filled = Image.new("L", (width, height))
    ImageDraw.Draw(filled).polygon((_TEXELS_PER_MM * polygon).ravel().tolist(), fill=255)
    under = ndimage.gaussian_filter(np.asarray(filled) / 255, 0.8 * _TEXELS_PER_MM)
    under *= powder * ramp(np.arange(width) / _TEXELS_PER_MM, outline[0, 0] - 4, outline[0, 0] + 10)
    return png(0.2 + (grey - 0.2) * alpha, 1 - (1 - 0.85 * alpha) * (1 - under))
