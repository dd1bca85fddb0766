"""Paints the face. Each texel is coloured by where it lies, in millimetres of face space.

Colours are factors of the skin's own, so that they suit every tone.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import ndimage

from ..body.figure import Figure
from ..geometry.maths import Array, Z, blob, colour, mix, ramp
from ..geometry.mesh import Mesh
from ..geometry.rays import Obstacle
from ..hair.scalp import inside_hairline
from ..material import jpeg
from ..presenters import Presenter
from .creases import crease_shade
from .lids import lid_edges
from .lips import REST_OVERLAP, VERMILION_LOOP, Lips

SIZE = 1280
# Corners of the texture that the head leaves free, for skin of one colour.
PLAIN_TEXEL, MOUTH_TEXEL = np.array([0.02, 0.02]), np.array([0.98, 0.02])
# The tone that the texture holds. It is lighter than any skin, since a material's factor can only darken it.
REFERENCE = colour("#f2d8c8")


def _factor(code: str) -> Array:
    """Of a colour that was chosen on light skin."""
    return np.asarray(colour(code) / colour("#dbab8e"))


BLUSH, WARM, LIGHT, COOL = map(_factor, ("#d68a7b", "#c38f70", "#e4b99f", "#b98f83"))
LIPSTICK, BARE_LIP, INNER_LIP, LIP_LINE = map(_factor, ("#b9605f", "#c68176", "#a2464b", "#61282a"))
LID, LINER, WATERLINE, FRECKLE, BEARD = map(_factor, ("#9c6c5e", "#24160f", "#d8908a", "#a87252", "#7c6e68"))
_ROUGHNESS = 0.55


def paint_face(figure: Figure, head: Mesh) -> tuple[bytes, bytes]:
    """The colour texture, and one with the creases' shade in red, roughness in green and their Cause in blue."""
    presenter, lips = figure.presenter, Lips(figure)
    covered, texels = _texels(figure, head)
    whole, eye_loop, mouth_loop = texels[:, :3], texels[:, 3], texels[:, 4]
    points = np.column_stack([abs(whole[:, 0]), whole[:, 1:]])
    lid = figure.to_face(figure.cage.positions[lid_edges(figure, "left")[0]])
    creases, cause = crease_shade(points, lips, eye_corner=lid[-1, :2], brow_height=presenter.brow[1][1])

    oily = blob(points, (0, -26, 42), (11, 24, 18)) + 0.7 * blob(points, (40, -24, 14), (18, 12, 22))
    oily += 0.6 * blob(points, (0, 38, 28), (34, 18, 30))
    pores = 0.7 * _noise(whole, 0.42, 1) + 0.5 * _noise(whole, 0.95, 2)
    paint = _marked(_skin(points, lips.centre, presenter), whole, presenter)
    paint *= 1 + (pores * (0.6 + 0.5 * oily))[:, None] * (0.028, 0.04, 0.044)
    paint *= 1 + presenter.lines * creases[:, None] * (0.8, 1, 1.05)
    beard = presenter.stubble * _beard(points, lips, mouth_loop)
    paint *= mix(np.ones(3), BEARD, beard * (0.26 + 0.5 * ramp(_noise(whole, 0.3, 3), 0.1, 1.1)))
    paint = _eyelids(paint, points, eye_loop, lid, presenter.make_up)
    paint, on_lips, lip_lines = _lips(paint, whole, mouth_loop, lips, presenter.make_up)
    roughness = _ROUGHNESS - 0.09 * oily + 0.1 * beard + 0.07 * pores + 0.25 * ramp(eye_loop, 5, 3.5)
    roughness += on_lips * (0.47 - 0.09 * presenter.make_up + 0.06 * lip_lines - roughness)

    picture = _spread(covered, paint, np.ones(3))
    picture[: SIZE // 24, -SIZE // 24 :] = INNER_LIP
    detail = _spread(
        covered,
        np.column_stack([0.7 * (1 + 0.65 * presenter.creases * creases), roughness, cause]),
        np.array([0.7, 0.6, 0]),
    )
    return jpeg(picture * REFERENCE, quality=86), jpeg(detail, linear=True, quality=80)


def _texels(figure: Figure, head: Mesh) -> tuple[Array, Array]:
    """Which texels the head uses, and for each of those its position and its eye and mouth loops."""
    flat = Mesh(np.pad(head.layers["uv"], ((0, 0), (0, 1))), head.triangles)
    v, u = (np.mgrid[:SIZE, :SIZE].reshape(2, -1) + 0.5) / SIZE
    triangles, shares = Obstacle(flat).locate(np.column_stack([u, v, np.ones_like(u)]), -Z)
    covered = triangles >= 0
    values = np.column_stack([figure.to_face(head.positions), head.layers["eye loop"], head.layers["mouth loop"]])
    texels = np.einsum("tc,tcv->tv", shares[covered], values[head.triangles[triangles[covered]]])
    return covered.reshape(SIZE, SIZE), texels


def _spread(covered: Array, values: Array, background: Array) -> Array:
    """Lays texels out as a picture, and bleeds them past their edges so that filtering shows no seam."""
    picture = np.zeros((SIZE, SIZE, values.shape[1]))
    picture[covered] = values
    distance, nearest = ndimage.distance_transform_edt(~covered, return_indices=True)
    return mix(picture[*nearest], background, ramp(distance, 8, 16))


def _noise(points: Array, size: ArrayLike, seed: int) -> Array:
    lattice = np.random.default_rng(seed).normal(size=(61, 67, 59))
    return np.asarray(ndimage.map_coordinates(lattice, (points / size).T, order=1, mode="grid-wrap"))


def _skin(points: Array, mouth: Array, presenter: Presenter) -> Array:
    """A face is yellower on the forehead, redder across the middle, and cooler round the eyes and the mouth."""
    paint = mix(np.ones(3), WARM, 0.5 * blob(points, (64, 25, -10), (22, 40, 40)))
    rouge = 0.3 + 0.14 * presenter.make_up
    for tint, amount, centre, radii in (
        (LIGHT, 0.5, (0, 38, 28), (30, 22, 30)),  # forehead
        (LIGHT, 0.5, (32, -21, 18), (15, 7, 20)),  # top of the cheekbones
        (COOL, 0.6 - 0.2 * presenter.make_up, (19, -9, 17), (11, 6, 14)),  # under the eyes
        (COOL, 0.4, (12, 3, 17), (5, 9, 10)),  # beside the bridge of the nose
        (LIGHT, 0.4, (0, -12, 34), (5, 20, 14)),  # the bridge
        (WARM, 0.4, (10, -14, 24), (5, 16, 10)),  # its sides
        (WARM, 0.55, (55, -50, -8), (14, 13, 24)),  # under the cheekbones
        (BLUSH, rouge, (43, -33, 12), (19, 14, 26)),  # cheeks
        (BLUSH, 0.3, (0, -36, 44), (16, 10, 16)),  # tip of the nose
        (BLUSH, 0.35, (16, -39, 28), (5, 6, 10)),  # its wings
        (COOL, 0.22, (26, mouth[1] - 5, 18), (9, 12, 16)),  # corners of the mouth
        (BLUSH, 0.2, (0, mouth[1] - 28, 28), (16, 10, 16)),  # chin
        (BLUSH, 0.5, (84, -18, -74), (12, 28, 20)),  # ears
    ):
        paint = mix(paint, tint, amount * blob(points, centre, radii))
    return mix(paint, 0.55 * COOL, 0.8 * ramp(inside_hairline(points), 5, 18) * ramp(points[:, 1], -80, -70))


def _marked(paint: Array, points: Array, presenter: Presenter) -> Array:
    """Blotches and freckles, which differ between the two sides."""
    blotches = _noise(points, 7, 4) + 0.8 * _noise(points, 2.4, 5)
    paint = paint * (1 + (1 - 0.35 * presenter.make_up) * blotches[:, None] * (0.018, 0.042, 0.045))
    sunlit = 0.35 + 0.65 * blob(points, (0, -22, 30), (50, 20, 40))
    return mix(paint, FRECKLE, 0.4 * sunlit * ramp(_noise(points, 1.15, 6), 1.15, 2.1))


def _beard(points: Array, lips: Lips, mouth_loop: Array) -> Array:
    x, y, z = points.T
    height = y - lips.centre[1]
    top = np.interp(x, (0, 17, 30, 46, 58, 66), (20, 20, 10, 12, 28, 55))
    bare_under_lip = blob(points, (13, lips.centre[1] - 14, 26), (8, 6, 20))
    area = ramp(height - top, 4, -5 - x / 5) * ramp(height, -72, -48) * ramp(z, -66, -48)
    return np.asarray(area * ramp(mouth_loop, VERMILION_LOOP, VERMILION_LOOP + 1.5) * (1 - 0.7 * bare_under_lip))


def _eyelids(paint: Array, points: Array, loop: Array, lid: Array, make_up: float) -> Array:
    x, y, _ = points.T
    upper = ramp(y - np.interp(x, lid[[0, -1], 0], lid[[0, -1], 1]), -1.5, 1.5)
    outer = ramp(x, lid[0, 0] + 2, lid[-1, 0] - 2)
    paint = mix(paint, LID, ramp(loop, 10.5, 5) * (0.25 + upper * (0.12 + make_up * (0.12 + 0.45 * outer))))
    paint = mix(paint, 0.6 * LID, 0.5 * upper * ramp(abs(loop - 6.9), 0.7, 0) * ramp(x, lid[0, 0] - 2, lid[0, 0] + 6))
    paint = mix(paint, WATERLINE, ramp(loop, 3.2, 2.2))
    paint = mix(paint, LINER, (1 - upper) * (0.3 + 0.3 * make_up) * outer * ramp(abs(loop - 3.8), 1.1, 0.2))
    edge = 3.7 + make_up * (0.3 + 1.2 * outer)
    return mix(
        paint, LINER, (0.8 + 0.15 * make_up) * upper * ramp(x - lid[0, 0], 0, 5) * ramp(loop, edge + 0.6, edge - 0.3)
    )


def _lips(paint: Array, points: Array, loop: Array, lips: Lips, make_up: float) -> tuple[Array, Array, Array]:
    x, y = abs(points[:, 0]), points[:, 1]
    border = VERMILION_LOOP - 0.1 - 2.2 * ramp(x, 0.55 * lips.half_width, 1.08 * lips.half_width)
    softness = 0.95 - 0.35 * make_up
    on_lips = ramp(loop, border + softness, border - softness)
    lines = _noise(np.column_stack([points[:, 0], loop, 9 * (y > lips.centre[1])]), (0.6, 2.2, 1), 7)
    depth = np.maximum(ramp(border - loop, 1.6, 0), 0.8 * ramp(y - lips.centre[1], -1, 2))
    flesh = (BARE_LIP + make_up * (LIPSTICK - BARE_LIP)) * ((1 - 0.14 * depth) * (1 + 0.06 * lines))[:, None]
    flesh = mix(flesh, INNER_LIP, ramp(loop, 3.2, 1.0))
    seam = lips.points[lips.upper_edge]
    from_seam = y - np.interp(x, seam[:, 0], seam[:, 1]) - REST_OVERLAP / 2
    flesh = mix(flesh, LIP_LINE, 0.45 * ramp(abs(from_seam), 1.3, 0.2))
    tuck = blob(np.column_stack([x, points[:, 1:]]), seam[-1] + (1.6, 0, 2), (2.6, 2.2, 8))
    return mix(mix(paint, LID, 0.55 * tuck), flesh, on_lips), on_lips, lines
