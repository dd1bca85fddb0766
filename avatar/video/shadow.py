"""A soft shadow on the floor, darkest where the character touches it."""

import numpy as np
from numpy.typing import NDArray

from .layer import Layer
from .planning.camera import Camera, Proportions

_DARKEST = 0.72
# In heights of the character: how far up a patch still shades the floor, and how its shadow spreads on the way.
_CONTACT, _REACH, _LEAST_SPREAD = 0.04, 0.45, 0.012
_SPREAD_WITH_HEIGHT = 0.28
# In standard deviations. Further from its middle, a blot is too faint to see.
_EXTENT = 3


def with_shadow(layer: Layer, bounds: NDArray[np.float64], camera: Camera, proportions: Proportions) -> Layer:
    """Each patch, from its `bounds` (patches, 2, 3), leaves a Gaussian blot. They add up in one matrix product."""
    floor, stature = proportions.floor, proportions.stature
    heights = np.maximum(bounds[:, 0, 1] - floor, 0) / stature
    bounds, heights = bounds[heights < _REACH], heights[heights < _REACH]
    halves = (bounds[:, 1] - bounds[:, 0])[:, ::2] / 2
    spreads = np.hypot(0.6 * halves, stature * (_LEAST_SPREAD + _SPREAD_WITH_HEIGHT * heights[:, None]))
    # A small thing casts little shade once it has spread.
    cover = np.minimum(2 * halves.prod(axis=1) / spreads.prod(axis=1), 1)
    strengths = cover * (1.1 * np.exp(-heights / _CONTACT) + 0.3 * (1 - heights / _REACH))

    middles = bounds.mean(axis=1)
    middles[:, 1] = floor
    centres = camera.pixels(middles)
    # A step to the right and one away from the camera, as the picture shows them.
    sizes = np.stack(
        [
            abs(camera.pixels(middles + np.outer(spreads[:, axis], step)) - centres)[:, axis]
            for axis, step in enumerate([(1, 0, 0), (0, 0, -1)])
        ],
        axis=1,
    ).clip(0.5)
    box = camera.box(np.stack([centres - _EXTENT * sizes, centres + _EXTENT * sizes], axis=1))
    if box is None:
        return layer

    left, top, right, bottom = box
    across, down = (
        np.exp(-0.5 * ((np.arange(start, stop)[:, None] + 0.5 - centres[:, axis]) / sizes[:, axis]) ** 2)
        for axis, (start, stop) in enumerate([(left, right), (top, bottom)])
    )
    darkness = _DARKEST * -np.expm1(-np.nan_to_num((down * strengths) @ across.T))
    layer = layer.grown(box)
    alpha = layer.pixels[top - layer.top : bottom - layer.top, left - layer.left : right - layer.left, 3]
    alpha += np.rint((255 - alpha) * darkness).astype(np.uint8)
    return layer
