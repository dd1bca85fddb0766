"""Finds the face, for a camera."""

import numpy as np

from ...body.quaternions import rotate
from ..loading.container import Array, Json
from ..loading.rest_geometry import RestGeometry

# In heights of the head: from the crown down to the lips, and to the joint of the neck.
_LIPS, _JOINT = 0.8, 0.7
_HEADS_IN_A_FIGURE = 7.5


def framing(geometry: RestGeometry, facing: Array, head: int | None, lip_travel: Array) -> Json:
    """The table's `bounds` and `face`."""
    points = rotate(facing, geometry.points)
    low, high = points.min(axis=0), points.max(axis=0)
    size = max(float(high[1] - low[1]), 1e-6)
    skull = points[geometry.follows(head)] if head is not None else points[:0]
    crown = skull[:, 1].max() if len(skull) else high[1]
    if lip_travel.any():
        mouth = np.average(points, axis=0, weights=(lip_travel / lip_travel.max()) ** 3)
        height = (crown - mouth[1]) / _LIPS
    else:
        joint = (low + high) / 2 if head is None else rotate(facing, geometry.world[head, :3, 3])
        tall = head is None and size > 2 * (high - low)[[0, 2]].min()
        height = size / _HEADS_IN_A_FIGURE if tall else (crown - joint[1]) / _JOINT
        mouth = np.array([joint[0], crown - _LIPS * height, joint[2] + 0.4 * height])
    height = float(np.clip(height, size / 20, size))
    center = mouth + height * np.array([0, _LIPS - 0.5, -0.35])
    return {
        "bounds": {"min": low.tolist(), "max": high.tolist()},
        "face": {"center": center.tolist(), "height": height, "mouth": mouth.tolist()},
    }
