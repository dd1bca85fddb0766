"""The tongue, in millimetres from the point where the lips meet."""

import numpy as np
from scipy import ndimage

from ..body.figure import Figure
from ..geometry.maths import colour, mix, ramp, spline
from ..geometry.mesh import grid
from ..material import Material, Part, jpeg
from .jaw import follow_jaw
from .lips import Lips

# From the root to the tip: height, depth, half the width and half the thickness.
_BODY = ((-18, -72, 15, 8), (-8, -56, 19, 8), (-6, -40, 18, 6.5), (-6, -26, 14.5, 5), (-6.5, -14.5, 9.5, 3.2))

# How far up and forward each of those stations moves. ARKit can only put the tongue out, so the rest are ours.
_MORPHS = {
    "jawOpen": ((0, 0), (-1, 0), (-3, 0), (-3.5, 0), (-3, -1)),  # it lies low in an open vowel
    "tongueOut": ((0, 8), (2, 18), (5, 27), (8, 32), (4, 35)),
    "tongue_TH": ((0, 0), (0, 1), (1, 3), (5, 5), (5.8, 8.5)),
    "tongue_DD": ((0, 0), (0, 0), (1, 1), (6, 2), (12, 2.5)),
    "tongue_nn": ((0, 0), (0, 0), (0, 1), (5, 4), (13.5, 4.5)),
    "tongue_kk": ((4, 0), (13, 0), (11, -1), (3, -3), (0, -4)),
    "tongue_RR": ((0, 0), (2, -1), (2, -2), (5, -3), (13, -9)),
}


def build_tongue(figure: Figure) -> Part:
    along = np.sin(np.linspace(0, np.pi / 2, 20))
    y, z, half_width, half_thickness = spline(_BODY, along).T[..., None]
    rounding = np.sqrt(1 - ramp(along, 0.7, 1.3)[:, None] ** 2 * 4 + 1e-9)
    even = np.linspace(-np.pi, np.pi, 20, endpoint=False)
    turn = even - 0.45 * np.sin(even)
    x = half_width * rounding * np.sin(turn)
    groove = np.exp(-((x / 2.4) ** 2)) * (np.cos(turn) > 0) * ramp(along, 1, 0.8)[:, None]
    points = np.stack([x, y + half_thickness * rounding * np.cos(turn) - 1.3 * groove, z + 0 * x], axis=-1)
    tongue = grid(points + Lips(figure).centre, closed=True)
    tongue.layers["uv"] = (
        0.5 + np.stack(np.broadcast_arrays(x, z + 30 + 0.6 * (y - points[..., 1])), -1) / 48
    ).reshape(-1, 2)
    # Its sides and its underside are darker and redder than its top.
    flesh = mix(colour("#c88a90"), np.ones(3), ramp(np.cos(turn) * rounding, -0.7, 0.6) * (1 - 0.55 * groove))
    tongue = tongue.painted((flesh * (0.02 + 0.98 * ramp(z, -52, -9) ** 2)[..., None]).reshape(-1, 3))
    follow_jaw(figure, tongue)
    for name, stations in _MORPHS.items():
        offsets = np.repeat(np.pad(spline(stations, along), ((0, 0), (1, 0))), len(turn), axis=0)
        tongue.morphs[name] = tongue.morphs.get(name, 0) + offsets
    return Part("Tongue", figure.on_head(tongue), Material("Tongue", "mouth", 0.36, _papillae(), specular=0.6))


def _papillae() -> bytes:
    noise = np.random.default_rng(10).normal(size=(192, 192))
    grain = 2.6 * ndimage.gaussian_filter(noise, 0.8) + 5 * ndimage.gaussian_filter(noise, 4)
    return jpeg(mix(colour("#bf6466"), colour("#d68c88"), ramp(grain, -3, 3)), quality=80)
