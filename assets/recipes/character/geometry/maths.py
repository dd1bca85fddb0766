"""Array helpers. Lengths are metres; Y is up, the face looks along +Z, and +X is the character's left."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import CubicSpline

Array = NDArray[Any]

MM = 0.001
X, Y, Z = np.eye(3)
MIRROR = np.array([-1.0, 1.0, 1.0])


def length(vectors: Array) -> Array:
    return np.asarray(np.linalg.norm(vectors, axis=-1))


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(length(vectors), 1e-12)[..., None])


def ramp(values: ArrayLike, start: float | Array, end: float | Array) -> Array:
    """Eases from 0 at `start` to 1 at `end`, which may be the lower of the two."""
    t = np.clip((np.asarray(values) - start) / (end - start), 0, 1)
    return np.asarray(t * t * (3 - 2 * t))


def blob(points: Array, centre: ArrayLike, radii: ArrayLike) -> Array:
    """A Gaussian that is 1 at the centre."""
    offsets = (points - np.asarray(centre)) / np.asarray(radii)
    return np.asarray(np.exp(-np.einsum("...i,...i", offsets, offsets)))


def mix(first: ArrayLike, second: ArrayLike, amount: Array) -> Array:
    """Blends vectors or colours, with one amount for each."""
    return np.asarray(np.asarray(first) * (1 - amount[..., None]) + np.asarray(second) * amount[..., None])


def spline(controls: ArrayLike, at: ArrayLike) -> Array:
    """A smooth curve through the controls, which lie evenly from 0 to 1."""
    points = np.asarray(controls, dtype=float)
    return np.asarray(CubicSpline(np.linspace(0, 1, len(points)), points, bc_type="natural")(at))


def colour(code: str) -> Array:
    """Linear RGB of a colour written as in CSS."""
    srgb = np.array(list(bytes.fromhex(code.removeprefix("#")))) / 255
    return np.asarray(np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4))
