"""Eyeballs, and a film over each with the lids' shadow and a catchlight. Millimetres of face space."""

import numpy as np
from scipy import ndimage
from scipy.spatial.transform import Rotation

from ..body.figure import Figure
from ..geometry.maths import MIRROR, Array, X, Y, Z, colour, length, mix, ramp, unit
from ..geometry.mesh import Mesh, grid, join
from ..geometry.rays import Obstacle
from ..material import Material, Part, jpeg
from .lids import lid_edges

# As shares of the eyeball's radius.
_IRIS, _PUPIL = 0.39, 0.145
# An eye that looks ahead has its iris this far outside the middle of the lids. Without it the gaze looks crossed.
_IRIS_OUTWARD, _MOST_KAPPA_DEGREES = 1.1, 5
GAZE_DEGREES = {"Up": 16, "Down": 20, "In": 24, "Out": 24}
_TEXTURE_SIZE = 512


def build_eyes(figure: Figure) -> list[Part]:
    left, radius, kappa = _fit(figure)
    centres = {"Left": left, "Right": left * MIRROR}
    balls = join([_eyeball(centre, radius, kappa, side) for side, centre in centres.items()])
    shadows = [_lid_shadow(figure, centre, radius) for centre in centres.values()]
    lights = [_catchlight(centre, radius, *spot) for centre in centres.values() for spot in _CATCHLIGHTS]
    texture = jpeg(_texture(*map(colour, figure.presenter.iris)))
    return [
        Part("Eyes", figure.on_head(balls), Material("Eye", "eye", 0.25, texture, specular=0.05)),
        Part("EyeFilm", figure.on_head(join(shadows + lights)), Material("EyeFilm", "overlay", 1.0, blended=True)),
    ]


def _fit(figure: Figure) -> tuple[Array, float, float]:
    """The left eyeball's centre, its radius, and the degrees that it turns outward. The iris rests on the lower lid."""
    helper = figure.to_face(figure.cage.positions[figure.source.vertices("helper-l-eye")])
    radius = float(np.ptp(helper, axis=0).mean() / 2)
    lower = figure.to_face(figure.cage.positions[lid_edges(figure, "left")[1]])
    height = lower[:, 1].min() + 0.9 * _IRIS * radius
    centre = np.array([helper[:, 0].mean(), height, helper[:, 2].max() - radius - 0.8])
    kappa = np.degrees((lower[[0, -1], 0].mean() + _IRIS_OUTWARD - centre[0]) / radius)
    return centre, radius, float(np.clip(kappa, 0, _MOST_KAPPA_DEGREES))


def _cap(angles: Array, segments: int) -> Mesh:
    """Part of the unit sphere, in rings at these angles from +Z."""
    polar, turn = np.meshgrid(angles, np.linspace(0, 2 * np.pi, segments, endpoint=False), indexing="ij")
    points = np.stack([np.sin(polar) * np.cos(turn), np.sin(polar) * np.sin(turn), np.cos(polar)], axis=-1)
    cap = grid(points, closed=True)
    cap.layers["normal"] = cap.positions.copy()
    return cap


def _eyeball(centre: Array, radius: float, kappa: float, side: str) -> Mesh:
    ball = _cap(np.radians([0, 8, 16, 24, 33, 44, 56, 70, 88, 110]), 24)
    ball.layers["uv"] = 0.5 + 0.5 * ball.positions[:, :2] * (1, -1)
    outward = 1 if side == "Left" else -1
    points = radius * Rotation.from_rotvec(outward * kappa * Y, degrees=True).apply(ball.positions)
    for direction, axis in {"Up": -X, "Down": X, "In": -outward * Y, "Out": outward * Y}.items():
        turn = Rotation.from_rotvec(axis * GAZE_DEGREES[direction], degrees=True)
        ball.morphs[f"eyeLook{direction}{side}"] = turn.apply(points) - points
    ball.positions = centre + points
    return ball.painted(np.ones(3))


def _lid_shadow(figure: Figure, centre: Array, radius: float) -> Mesh:
    """Shade baked into the eyeball would turn with the gaze."""
    film = _cap(np.radians(np.linspace(0, 66, 15)), 28)
    film.positions = centre + (radius + 0.2) * film.positions
    openness = film.smoothed(Obstacle(figure.cage).openness(figure.on_head(film)), 3)
    film.layers["alpha"] = 0.85 * ramp(openness, 1.1, 0.0)
    return film.painted(colour("#3a1e1a"))


# Where each lies and its radius, in radii of the eyeball, and how opaque it is. Like reflections, they do not turn.
_CATCHLIGHTS = (((-0.13, 0.1), 0.055, 0.95), ((0.17, -0.13), 0.04, 0.25))


def _catchlight(centre: Array, radius: float, place: tuple[float, float], size: float, opacity: float) -> Mesh:
    spot = _cap(np.array([0, 0.7, 1.2]) * size, 14)
    aim = Rotation.align_vectors(unit(np.array([*place, 1])), Z)[0]
    spot.positions = centre + (radius + 0.3) * aim.apply(spot.positions)
    spot.layers["alpha"] = np.repeat([opacity, opacity, 0], 14)
    return spot.painted(np.ones(3))


def _texture(dark: Array, light: Array) -> Array:
    y, x = 2 * (np.mgrid[:_TEXTURE_SIZE, :_TEXTURE_SIZE] + 0.5) / _TEXTURE_SIZE - 1
    radius = length(np.stack([x, y], axis=-1)) / _IRIS
    noise = np.random.default_rng(4).normal(size=(110, 16))
    turn = 110 * np.arctan2(y, x) / (2 * np.pi)
    fibres = ndimage.map_coordinates(noise, [turn, 3.5 * radius], order=1, mode="grid-wrap")
    # Light through the cornea pools on the far side of an iris from the lamp.
    iris = mix(dark, light, ramp((y + 0.4 * x) / _IRIS, -0.4, 0.8) * ramp(radius, 0.3, 0.6))
    iris = iris * np.exp(0.3 * fibres)[..., None]
    iris = mix(iris, colour("#1c1412"), 0.9 * ramp(radius, 0.76, 0.98))
    iris = mix(iris, colour("#060404"), ramp(radius - _PUPIL / _IRIS, 0.05, -0.03))
    veins = ramp(abs(ndimage.map_coordinates(noise, [turn / 2, 2 * radius], order=3, mode="grid-wrap")), 0.12, 0)
    white = mix(colour("#dcd2cb"), colour("#dba59c"), ramp(radius, 1.3, 2.5) + 0.2 * veins * ramp(radius, 1.2, 1.8))
    return mix(iris, white, ramp(radius, 0.94, 1.09))
