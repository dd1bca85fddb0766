"""A short cut with a side parting, swept up and back from the forehead."""

import numpy as np

from ..body.figure import Figure
from ..geometry.maths import Array, blob, mix, ramp, unit
from ..geometry.mesh import Mesh, grid
from ..material import Part
from .cards import card, hair_parts
from .scalp import CENTRE, Scalp, direction, inside_hairline
from .strands import Density

_PARTING = 36
# From the head outward: roots round the whole head, their cards' density and width, their share of the hair's depth,
# their shade and how far they may roll.
_LAYERS = (
    (340, Density.FULL, 17, 0.85, 0.7, 0.15),
    (260, Density.LOOSE, 13, 1.05, 0.95, 0.3),
    (90, Density.THIN, 9, 1.12, 1.0, 0.5),
)


def build_short_hair(figure: Figure) -> list[Part]:
    scalp, random = Scalp(figure), np.random.default_rng(9)
    cards = [_undergrowth(scalp), *_along_hairline(scalp, random)]
    for count, density, width, height, shade, roll in _LAYERS:
        roots = scalp.scatter(count, random)
        roots = roots[inside_hairline(roots) > 4]
        # Hair that lies on top is drawn last, and it is rooted nearer the forehead.
        roots = roots[np.argsort(roots[:, 2] + roots[:, 1])]
        for path in _grown(scalp, roots, random, 6):
            run = np.linspace(0, 1, len(path))
            lift = _depth(path) * (0.55 + (height * random.uniform(0.85, 1.15) - 0.55) * ramp(run, -0.1, 0.45))
            up = unit(path - CENTRE)
            tone = shade * random.uniform(0.75, 1) * (0.7 + 0.3 * ramp(run, 0, 0.5))
            alpha = ramp(inside_hairline(path), 2, 12) * ramp(run, -0.1, 0.2)
            turn = random.normal(0, roll) * float(ramp(_depth(path).mean(), 0, 12))
            cards.append(
                card(path + up * (lift[:, None] + 0.5), up, width, density, shade=tone, alpha=alpha, roll=turn)
            )
    return hair_parts(figure, _mass(scalp), cards, coarseness=2.3)


def _flow(points: Array) -> Array:
    x, y, z = points.T
    side = np.column_stack([0.5 * np.sign(x), -0.55 - 1.6 * ramp(y, 25, -5) - ramp(z, -70, -130), np.full_like(x, -1)])
    top = np.column_stack([-0.85 + 0.5 * ramp(z, -20, -110), 1.3 * ramp(z, -25, 10), np.full_like(x, -0.6)])
    is_top = ramp(x, _PARTING + 2, _PARTING - 2) * ramp(x, -66, -35) * ramp(y, 35, 60) * ramp(z, -145, -105)
    return mix(side, top, is_top)


def _depth(points: Array) -> Array:
    x, y, _ = np.moveaxis(points, -1, 0)
    quiff = 9 * blob(points, (0, 82, -5), (45, 30, 40))
    parting = 1 - 0.3 * np.exp(-(((x - _PARTING) / 6) ** 2)) * ramp(points[..., 2], -110, -80)
    return np.asarray(
        (2 + 8 * ramp(y, 0, 75) * (1 - 0.3 * ramp(x, 20, 45)) + quiff)
        * parting
        * (0.1 + 0.9 * ramp(inside_hairline(points), -4, 22))
    )


def _grown(scalp: Scalp, roots: Array, random: np.random.Generator, stations: int, *, share: float = 1) -> Array:
    lengths = share * (24 + 34 * ramp(roots[:, 1], 10, 70)) * random.uniform(0.8, 1.15, len(roots))
    stray = random.normal(0, 0.1, roots.shape)
    return scalp.comb(roots, lambda points: unit(_flow(points)) + stray, lengths, stations)


def _along_hairline(scalp: Scalp, random: np.random.Generator) -> list[Mesh]:
    """Single hairs, through which the skin shows."""
    roots = scalp.scatter(2800, random)
    cards = []
    for path in _grown(scalp, roots[inside_hairline(roots) < 6.5], random, 4, share=0.55):
        up, inside = unit(path - CENTRE), inside_hairline(path)
        lift = 0.5 + 0.75 * _depth(path) * np.array([0, 0.8, 1, 1])
        cards.append(card(path + up * lift[:, None], up, 9, Density.THIN, shade=0.8, alpha=0.8 * ramp(inside, -7, 5)))
    return cards


def _cap(scalp: Scalp, shares: Array, columns: int) -> tuple[Mesh, Array]:
    """Rings of the scalp, at shares of the way from the crown to the hairline, and each vertex's direction outward."""
    degrees = np.linspace(-180, 180, columns)
    points = scalp.at(CENTRE + direction(degrees, shares[:, None] * scalp.edge(degrees)))
    cap = grid(points)
    up = unit(cap.positions - CENTRE)
    uv = np.stack(np.broadcast_arrays(degrees / 60, 3 * shares[:, None]), axis=-1).reshape(-1, 2)
    cap.layers = {"normal": up, "tangent": np.cross(_flow(cap.positions), up), "uv": uv}
    return cap, up


def _mass(scalp: Scalp) -> Mesh:
    cap, up = _cap(scalp, np.linspace(0.001, 0.97, 20), 73)
    sunk = 3 * ramp(inside_hairline(cap.positions), 17, 8)
    cap.positions = cap.positions + up * (0.62 * _depth(cap.positions) - sunk)[:, None]
    return cap.painted(np.full(3, 0.55))


def _undergrowth(scalp: Scalp) -> Mesh:
    """A band that fades the hair's colour into the skin. It takes one opaque texel of the cards' texture."""
    cap, up = _cap(scalp, np.array([0.66, 0.8, 0.88, 0.94, 1.0, 1.07]), 121)
    cap.layers["alpha"] = 0.9 * ramp(inside_hairline(cap.positions), -7, 14)
    cap.layers["uv"] = np.tile([0.125, 0.3], (len(up), 1))
    cap.positions = cap.positions + 0.5 * up
    return cap.painted(np.full(3, 0.6))
