"""Vectors and quaternions as tuples, since NumPy is ten times slower for single ones. Angles are degrees."""

from math import atan2, cos, degrees, radians, sin, sqrt

Vector = tuple[float, float, float]
Rotation = tuple[float, float, float, float]


def add_scaled(start: Vector, way: Vector, share: float = 1.0) -> Vector:
    return start[0] + share * way[0], start[1] + share * way[1], start[2] + share * way[2]


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def normalized(vector: Vector) -> Vector:
    x, y, z = vector
    length = sqrt(x * x + y * y + z * z) or 1.0
    return x / length, y / length, z / length


def multiply(first: Rotation, *others: Rotation) -> Rotation:
    """The last one acts first."""
    x, y, z, w = first
    for a, b, c, d in others:
        x, y, z, w = (
            w * a + x * d + y * c - z * b,
            w * b - x * c + y * d + z * a,
            w * c + x * b - y * a + z * d,
            w * d - x * a - y * b - z * c,
        )
    return x, y, z, w


def inverse(rotation: Rotation) -> Rotation:
    return -rotation[0], -rotation[1], -rotation[2], rotation[3]


def rotate(rotation: Rotation, vector: Vector) -> Vector:
    (x, y, z, w), (a, b, c) = rotation, vector
    p, q, r = 2 * (y * c - z * b), 2 * (z * a - x * c), 2 * (x * b - y * a)
    return a + w * p + y * r - z * q, b + w * q + z * p - x * r, c + w * r + x * q - y * p


def euler(pitch: float = 0, yaw: float = 0, roll: float = 0) -> Rotation:
    """About Z by `roll`, then about X by `pitch`, then about Y by `yaw`."""
    p, y, r = radians(pitch) / 2, radians(yaw) / 2, radians(roll) / 2
    cp, sp, cy, sy, cr, sr = cos(p), sin(p), cos(y), sin(y), cos(r), sin(r)
    return (
        cy * sp * cr + sy * cp * sr,
        sy * cp * cr - cy * sp * sr,
        cy * cp * sr - sy * sp * cr,
        cy * cp * cr + sy * sp * sr,
    )


def heading(rotation: Rotation) -> float:
    """The part of a rotation that is about Y, from -180 to 180."""
    return (degrees(2 * atan2(rotation[1], rotation[3])) + 180) % 360 - 180


def between(start: Vector, end: Vector) -> Rotation:
    """The shortest turn from one unit vector to another."""
    return _normal((*cross(start, end), 1 + 1e-12 + dot(start, end)))


def nlerp(start: Rotation, end: Rotation, share: float) -> Rotation:
    """The short way round."""
    (x, y, z, w), (a, b, c, d), rest = start, end, 1 - share
    if x * a + y * b + z * c + w * d < 0:
        share = -share
    return _normal((x * rest + a * share, y * rest + b * share, z * rest + c * share, w * rest + d * share))


def _normal(rotation: Rotation) -> Rotation:
    x, y, z, w = rotation
    length = sqrt(x * x + y * y + z * z + w * w)
    return x / length, y / length, z / length, w / length
