"""A layered bob with a side parting, as one sheet that the cards follow."""

import numpy as np
from scipy import ndimage
from scipy.interpolate import PchipInterpolator
from scipy.spatial import ConvexHull

from ..body.figure import Figure
from ..geometry.maths import Array, ramp, spline, unit
from ..geometry.mesh import Mesh, grid, join
from ..geometry.rays import Obstacle
from ..material import Part
from .cards import both_ways, card, hair_parts
from .strands import Density

# Strands from the parting to the ends, from the right of the face round the back to its left.
# They give directions only: the head and `_VOLUME` set how far out the hair lies.
_GUIDES = (
    ((22, 64, 18), (3, 60, 22), (-25, 49, 22), (-51, 27, 10), (-66, -12, -10), (-68, -64, -22), (-58, -120, -20)),
    ((22, 82, 5), (-2, 88, 4), (-36, 72, 2), (-66, 38, -12), (-80, -8, -32), (-80, -64, -46), (-68, -125, -44)),
    ((21, 104, -30), (-6, 108, -32), (-45, 88, -38), (-74, 45, -48), (-85, -4, -60), (-85, -60, -70), (-72, -130, -70)),
    (
        (18, 112, -72),
        (-10, 112, -76),
        (-45, 90, -85),
        (-70, 48, -95),
        (-76, -4, -102),
        (-74, -60, -104),
        (-62, -142, -100),
    ),
    (
        (14, 104, -106),
        (-6, 98, -118),
        (-26, 76, -132),
        (-40, 42, -142),
        (-44, -4, -145),
        (-42, -60, -142),
        (-36, -146, -128),
    ),
    ((14, 103, -108), (12, 92, -128), (8, 70, -146), (4, 38, -160), (0, -4, -162), (0, -60, -158), (0, -146, -138)),
    (
        (14, 104, -106),
        (28, 94, -116),
        (38, 72, -128),
        (44, 40, -140),
        (46, -4, -145),
        (42, -60, -142),
        (36, -146, -128),
    ),
    ((18, 112, -72), (40, 100, -76), (60, 76, -85), (72, 42, -95), (76, -4, -102), (74, -60, -104), (62, -142, -100)),
    ((21, 104, -30), (42, 93, -33), (62, 70, -39), (76, 38, -48), (85, -4, -60), (85, -60, -70), (72, -130, -70)),
    ((22, 82, 5), (41, 76, -2), (60, 56, -10), (73, 26, -22), (81, -12, -36), (80, -64, -48), (68, -125, -46)),
    ((22, 64, 18), (37, 61, 13), (52, 46, 6), (65, 20, -6), (71, -18, -20), (70, -66, -28), (58, -120, -24)),
)
# Millimetres off the head at those stations, for the guides at the face and for the others.
_VOLUME = {"face": (-1, 4, 7, 6, 2, -2, -8), "rest": (3, 8, 10, 10, 9, 12, 2)}
_SKULL_CENTRE = np.array([0, 25, -65])
_ACROSS, _ALONG = 161, 81
_REPEATS = 7  # of the mass's texture round the head
# From the head outward: cards, their density and width, their height over the sheet, their shade, how far they may
# roll and drift, and between which shares of the hair's length they start and end.
_LAYERS = (
    (56, Density.FULL, 24, 0.4, 0.9, 0.1, 0.004, (0.8, 0.85), (0.985, 1.0)),
    (32, Density.FULL, 15, 1.4, 0.88, 0.15, 0.008, (0.0, 0.0), (0.96, 1.0)),
    (28, Density.LOOSE, 12, 2.8, 1.0, 0.3, 0.016, (0.0, 0.0), (0.65, 1.0)),
    (14, Density.THIN, 8, 4.5, 1.0, 0.9, 0.02, (0.0, 0.3), (0.65, 1.0)),
    (12, Density.STRAY, 7, 5.5, 1.0, 1.2, 0.025, (0.0, 0.2), (0.5, 0.85)),
)


class _Sheet:
    """`across` runs from 0 to 1 round the head, and `along` from the parting to the ends."""

    def __init__(self, figure: Figure) -> None:
        across, along = np.linspace(0, 1, _ACROSS), np.linspace(0, 1, _ALONG)
        rough = spline(np.array([spline(guide, along) for guide in _GUIDES]), across)
        axis = np.tile(_SKULL_CENTRE.astype(float), (_ACROSS, _ALONG, 1))
        axis[..., 1] = np.minimum(rough[..., 1], _SKULL_CENTRE[1])
        outward = unit(rough - axis)
        radius = ndimage.gaussian_filter(Obstacle(_envelope(figure)).distance(axis, outward), 4, mode="nearest")
        stations = (0, 0.1, 0.33, 0.5, 0.67, 0.83, 1)
        face, rest = (PchipInterpolator(stations, _VOLUME[name])(along) for name in ("face", "rest"))
        volume = face + (rest - face) * ramp(np.minimum(across, 1 - across), -0.03, 0.13)[:, None]
        volume -= 7 * ramp(along, 0.86, 1.14)  # the ends turn under
        # Soft waves, which break the highlight into several bands.
        phase = 2.2 * np.sin(17 * across) + 1.3 * np.sin(41 * across + 1)
        volume += 3 * ramp(along, 0.2, 0.7) * np.sin(15 * along + phase[:, None])
        points = axis + outward * (radius + volume)[..., None]
        flow = unit(np.gradient(points, axis=1))
        normals = ndimage.gaussian_filter(unit(np.cross(np.gradient(points, axis=0), flow)), (4, 1, 0), mode="nearest")
        self._fields = np.concatenate([points, normals, flow], axis=-1)

    def at(self, across: Array, along: Array) -> tuple[Array, Array, Array]:
        """Points, their normals, and the direction of the strands."""
        places = np.broadcast_arrays(across * (_ACROSS - 1), along * (_ALONG - 1))
        fields = [ndimage.map_coordinates(self._fields[..., k], places, order=1, mode="nearest") for k in range(9)]
        points, normals, flow = np.split(np.stack(fields, axis=-1), 3, axis=-1)
        return points, unit(normals), flow


def build_bob(figure: Figure) -> list[Part]:
    sheet, random = _Sheet(figure), np.random.default_rng(6)
    cards = _round_face(sheet, random)
    for count, density, width, height, shade, roll, drift, starts, ends in _LAYERS:
        for middle in random.permutation(_spread(count)):
            start, end = random.uniform(*starts), random.uniform(*ends)
            run = np.linspace(0, 1, round(4 + 14 * (end - start)))
            along = start + (end - start) * (0.75 * run + 0.25 * run**2)
            free = ramp(min(middle, 1 - middle), -0.03, 0.08)
            wander = random.normal(0, drift) * np.sin(4.5 * along + random.uniform(0, 7)) * ramp(along, -0.1, 0.4)
            points, up, _ = sheet.at(middle + free * wander, along)
            swell = height * (1 + 0.45 * np.sin(8 * along + random.uniform(0, 7))) * (0.6 + 0.6 * along)
            # No tip turns in, or it would pass through the mass and leave its hem bare.
            flick = abs(random.normal(0, 1.2)) * ramp(along, 0.7, 1.05)
            lift = 0.3 + ramp(along, -0.03, 0.22) * swell + flick
            tone = shade * random.uniform(0.6, 1) * (0.5 + 0.5 * ramp(along, 0, 0.45))
            widths = width * random.uniform(0.8, 1.2) * (0.6 + 0.4 * free)
            alpha = ramp(run, 0, 0.25) if start else np.ones_like(run)
            turn = random.normal(0, roll)
            lock = card(points + up * lift[:, None], up, widths, density, shade=tone, alpha=alpha, roll=turn)
            # The ends are seen from inside, beside the neck.
            cards.append(both_ways(lock) if start > 0.5 else lock)
    return hair_parts(figure, _mass(sheet), cards, coarseness=1.15)


def _spread(count: int) -> Array:
    """More cards go beside the face, where they are seen."""
    even = np.linspace(0, 1, count)
    return np.asarray(0.008 + 0.984 * (0.55 * even + 0.45 * ramp(even, 0, 1)))


def _round_face(sheet: _Sheet, random: np.random.Generator) -> list[Mesh]:
    """Thin cards that reach past the edge of the mass, so that the skin shows through the hairline."""
    cards = []
    for edge, side in ((0, 1), (1, -1)):
        for density, reach, end in ((Density.THIN, 4, 0.55), (Density.LOOSE, 0.5, 0.98)):
            along = np.linspace(0, end, 22)
            points, up, flow = sheet.at(np.array(edge), along)
            beyond = (
                side
                * np.cross(up, flow)
                * (reach * ramp(along, -0.1, 0.25) + np.sin(9 * along + random.uniform(0, 7)))[:, None]
            )
            cards.append(both_ways(card(points + beyond + 0.5 * up, up, 11, density, shade=0.6)))
    return cards


def _mass(sheet: _Sheet) -> Mesh:
    """It has a dark lining, which shows beside the neck."""
    across, along = np.meshgrid(np.linspace(0.004, 0.996, 51), np.linspace(0, 1, 24) ** 1.2, indexing="ij")
    from_face = np.minimum(across, 1 - across)
    # Beside the face the mass ends early, so that the cards' tips hide its hem. Behind the neck it fills their gaps.
    along *= 0.925 + 0.047 * ramp(from_face, 0.1, 0.3)
    points, up, flow = sheet.at(across, along)
    depth = 26 * ramp(from_face, 0, 0.2) * ramp(along / along[:, -1:], 1, 0.93) * ramp(along, 0.35, 0.6)
    outside, lining = grid(points - up), grid(points - up * (1.2 + depth[..., None]))
    lining.triangles = lining.triangles[:, ::-1]
    for mesh, side in ((outside, 1), (lining, -1)):
        normal = side * up.reshape(-1, 3)
        uv = np.column_stack([_REPEATS * across.ravel(), 2 * along.ravel()])
        mesh.layers = {"normal": normal, "tangent": np.cross(flow.reshape(-1, 3), normal), "uv": uv}
    seen = along.ravel()[lining.triangles].min(axis=1) > 0.3
    tone = 0.36 + 0.24 * ramp(along, 0, 0.4).reshape(-1, 1)
    return join([outside.painted(tone), lining.only(seen).painted(np.full(3, 0.6))])


def _envelope(figure: Figure) -> Mesh:
    """The skull, and the curtain that hair makes as it falls past the ears."""
    body = figure.to_face(figure.cage.positions[figure.source.vertices("body")])
    turn = np.linspace(0, 2 * np.pi, 48)
    rings = [
        np.column_stack([width * np.sin(turn), np.full(48, y), depth * np.cos(turn) - 65])
        for y, width, depth in ((-25, 84, 94), (-60, 83, 91), (-95, 79, 85), (-170, 66, 68))
    ]
    points = np.concatenate([body[body[:, 1] > 10], *rings])
    return Mesh(points, ConvexHull(points).simplices)
