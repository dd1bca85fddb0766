"""Rotations as x y z w in the last axis of an array."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

X, Y, Z = np.eye(3)
IDENTITY = np.array([0.0, 0.0, 0.0, 1.0])
# Turns a rotation of the left side into that of the right.
MIRROR = np.array([1.0, -1.0, -1.0, 1.0])
_CONJUGATE = np.array([-1.0, -1.0, -1.0, 1.0])

# a[_PICKS] * _SIGNS is the matrix that multiplies by a from the left.
_PICKS = np.array([[3, 2, 1, 0], [2, 3, 0, 1], [1, 0, 3, 2], [0, 1, 2, 3]])
_SIGNS = np.array([[1.0, -1, 1, 1], [1, 1, -1, 1], [-1, 1, 1, 1], [-1, -1, -1, 1]])


def dot(a: Array, b: Array) -> Array:
    """Over the last axis, which is kept."""
    return np.asarray(np.vecdot(a, b))[..., None]


def unit(vectors: ArrayLike) -> Array:
    """A vector of no length stays so."""
    array = np.asarray(vectors, float)
    return np.asarray(array / np.sqrt(dot(array, array) + 1e-300))


def snapped(direction: Array, degrees: float) -> Array:
    """The nearest axis, if the unit vector is within `degrees` of it."""
    nearest = np.argmax(abs(direction))
    close = abs(direction[nearest]) > np.cos(np.radians(degrees))
    return np.eye(3)[nearest] * np.sign(direction[nearest]) if close else direction


def multiply(first: Array, *others: Array) -> Array:
    """The last one acts first."""
    for other in others:
        first = np.vecdot(first[..., _PICKS] * _SIGNS, other[..., None, :])
    return first


def inverse(rotations: Array) -> Array:
    return np.asarray(rotations * _CONJUGATE)


def rotate(rotations: Array, vectors: Array) -> Array:
    twice = 2 * np.cross(rotations[..., :3], vectors)
    return np.asarray(vectors + rotations[..., 3:] * twice + np.cross(rotations[..., :3], twice))


def about(axis: Array, degrees: ArrayLike) -> Array:
    half = np.radians(np.asarray(degrees, float))[..., None] / 2
    return np.concatenate([axis * np.sin(half), np.cos(half)], axis=-1)


def angle(rotations: Array) -> Array:
    """In degrees, from 0 to 180."""
    return np.asarray(np.degrees(2 * np.arctan2(np.linalg.norm(rotations[..., :3], axis=-1), abs(rotations[..., 3]))))


def twist(rotations: Array, axis: Array) -> Array:
    """The part of a rotation that is about `axis`, in degrees from -180 to 180."""
    return np.asarray((np.degrees(2 * np.arctan2(rotations[..., :3] @ axis, rotations[..., 3])) + 180) % 360 - 180)


def between(start: ArrayLike, end: ArrayLike) -> Array:
    """The shortest turn from one direction to another, or none if either has no length."""
    a, b = unit(start), unit(end)
    if a @ b < -1 + 1e-9:
        return about(unit(np.cross(a, Z if abs(a[2]) < 0.9 else X)), 180)
    return unit(np.append(np.cross(a, b), 1 + a @ b))


def blend(start: Array, end: Array, share: Array | float) -> Array:
    """The short way round."""
    return unit(start * (1 - share) + end * (np.copysign(1.0, dot(start, end)) * share))


def from_matrix(matrices: Array) -> Array:
    """The rotation of (..., 3, 3) matrices, without their scale. A reflection counts as a scale of -1."""
    m = np.swapaxes(unit(np.swapaxes(matrices, -1, -2)), -1, -2)
    m = m * np.where(np.linalg.det(m) < 0, -1, 1)[..., None, None]
    trace = np.trace(m, axis1=-2, axis2=-1)
    # Each row is the answer times one of its own parts, and the largest is the most exact.
    rows = np.empty((*m.shape[:-2], 4, 4))
    rows[..., :3, :3] = m + np.swapaxes(m, -1, -2) + (1 - trace)[..., None, None] * np.eye(3)
    rows[..., 3, :3] = rows[..., :3, 3] = m[..., [2, 0, 1], [1, 2, 0]] - m[..., [1, 2, 0], [2, 0, 1]]
    rows[..., 3, 3] = 1 + trace
    best = np.argmax(np.diagonal(rows, axis1=-2, axis2=-1), axis=-1)
    return unit(np.take_along_axis(rows, best[..., None, None], axis=-2)[..., 0, :])
