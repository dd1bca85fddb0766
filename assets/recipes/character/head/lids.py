"""The edges of the eyelids."""

import numpy as np

from ..body.figure import Figure
from ..body.topology import loops_around
from ..geometry.maths import MM, Array, length, ramp, unit

_EDGE_LOOP = 3
_BLINK_OVERLAP = 0.2 * MM
_BLINK_BULGE = 2.2 * MM


def lid_edges(figure: Figure, side: str) -> tuple[Array, Array]:
    """The vertices along the upper lid and the lower, from the nose outward. Both have the corners."""
    loop = np.flatnonzero(loops_around(figure.source, f"{side.lower()} socket") == _EDGE_LOOP)
    loop = loop[np.argsort(abs(figure.cage.positions[loop, 0]))]
    x, y, _ = abs(figure.cage.positions[loop].T)
    above = y - np.interp(x, x[[0, -1]], y[[0, -1]])
    return loop[above >= 0], loop[above <= 0]


def fit_squints(figure: Figure) -> None:
    """Skin that lies on an eyeball may slide round it, but not sink into it."""
    for side in ("Left", "Right"):
        from_eye = figure.cage.positions - figure.centre(f"helper-{side[0].lower()}-eye")
        near = ramp(length(from_eye), 29 * MM, 22 * MM)
        for name in ("eyeSquint", "cheekSquint", "mouthSmile", "noseSneer"):
            offsets = figure.cage.morphs[name + side]
            sinking = np.vecdot(offsets, unit(from_eye)).clip(max=0)
            offsets -= (near * sinking)[:, None] * unit(from_eye)


def fit_blinks(figure: Figure) -> None:
    """Scales each blink so that the lids just meet: on a reshaped eye the upper one would sink into the cheek."""
    x, y, _ = abs(figure.cage.positions.T)
    for side in ("Left", "Right"):
        upper, lower = lid_edges(figure, side)
        blink = figure.cage.morphs[f"eyeBlink{side}"]
        middle = upper[2:-2]
        opening = y[middle] - np.interp(x[middle], x[lower], y[lower]) + _BLINK_OVERLAP
        travel = np.interp(x[middle], x[lower], blink[lower, 1]) - blink[middle, 1]
        blink[:, 1] *= np.interp(x, x[middle], opening / travel)
        # The upper lid has to land in front of the lower, which would hide its lashes.
        blink[:, 2] += _BLINK_BULGE * (-blink[:, 1] / opening.max()).clip(0) ** 0.7
