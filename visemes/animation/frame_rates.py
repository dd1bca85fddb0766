"""Changing a track's frame rate without losing its closures, which can be shorter than a frame of film."""

from collections.abc import Mapping

import numpy as np

from ..util.arrays import Doubles, Floats, Mask, runs

_CLOSURES = ("viseme_PP", "viseme_FF")
# A closure holds while its weight is above the first. A weaker one counts at its peak, if that is above the second.
_HELD, _PEAK = 0.9, 0.5
# Frames of a closure that are this near its peak look the same.
_AS_FIRM = 0.02


def closed_frames(curves: Mapping[str, Floats], frames: int) -> Mask:
    closed = np.zeros(frames, bool)
    for name in curves.keys() & _CLOSURES:
        closed |= _closed(curves[name])
    return closed


def source_frames(curves: Mapping[str, Floats], frames: int, step: float) -> Doubles:
    """The old frame, or the place between two, that each new one shows. New frames are `step` old ones apart.

    The new frame that is nearest to a closure shows it at its firmest.
    """
    places = np.arange(int((frames - 1) / step + 1e-6) + 1 if frames else 0, dtype=np.float64) * step
    # p, b and m go last, so they win a frame that f or v also wants.
    for weights in (curves[name] for name in reversed(_CLOSURES) if name in curves):
        for start, end in runs(_closed(weights)):
            firmest = start + np.flatnonzero(weights[start:end] >= weights[start:end].max() - _AS_FIRM)
            nearest = np.minimum(np.rint(firmest / step), len(places) - 1)
            best = np.abs(nearest * step - firmest).argmin()
            places[int(nearest[best])] = firmest[best]
    return places


def _closed(weights: Floats) -> Mask:
    around = np.pad(weights, 1)
    return (weights >= _HELD) | ((weights >= _PEAK) & (weights >= np.maximum(around[:-2], around[2:])))
