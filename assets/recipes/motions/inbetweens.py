"""From key poses to frames, with easing and overlap."""

from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

from avatar.body import BONES, STANCE
from avatar.body.bones import FINGERS
from avatar.body.procedural.posing import Turns
from avatar.body.quaternions import Array, dot, unit

RATE = 30
_OVERSAMPLING = 8
# Seconds by which each part trails its keys: a movement runs from the trunk out to the fingertips.
_LAGS = {"UpperArm": 0.02, "LowerArm": 0.05, "Hand": 0.1, "head": 0.03} | {
    finger: 0.08 + 0.015 * place for place, finger in enumerate(FINGERS)
}
_SOFTNESS = 0.03
_TAIL = 0.25


class Key(NamedTuple):
    """It pins only the bones that it names. The last key's time is when all are back in the stance."""

    time: float
    turns: Turns
    offset: Array | None = None


def frames(keys: list[Key]) -> tuple[Array, Array]:
    """The (frames, bones, 4) rotations and (frames, 3) offsets."""
    end = max(key.time for key in keys)
    times = np.arange(round((end + _TAIL) * RATE) * _OVERSAMPLING + 1) / (RATE * _OVERSAMPLING)

    def curve(rest: Array, pins: dict[float, Array], lag: float) -> Array:
        at, values = zip(*sorted(({-1.0: rest, 0.03: rest, end: rest, end + 1: rest} | pins).items()), strict=True)
        smooth = gaussian_filter1d(
            PchipInterpolator(at, values)(times - lag), _SOFTNESS * RATE * _OVERSAMPLING, axis=0, mode="nearest"
        )
        return np.asarray(smooth[::_OVERSAMPLING])

    rotations = []
    for bone, rest in zip(BONES, STANCE.rotations, strict=True):
        pins = {key.time: key.turns[bone] * np.sign(dot(key.turns[bone], rest)) for key in keys if bone in key.turns}
        rotations.append(curve(rest, pins, next((lag for part, lag in _LAGS.items() if part in bone), 0.0)))
    offsets = curve(STANCE.offset, {key.time: key.offset for key in keys if key.offset is not None}, 0)
    return unit(np.stack(rotations, axis=1)), offsets
