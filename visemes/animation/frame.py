"""The face at one moment."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..phonetics.phones import Viseme
from ..util.arrays import Floats
from .curves import CURVE_INDEX, CURVES

SILENT_DB = -100.0
_FAINTEST_STYLE = 0.005


@dataclass(eq=False)
class Frame:
    """`time` is seconds, `phone` is IPA, `pitch` is Hz or 0, `energy` is dBFS, and `values` follow CURVES.

    `style` has the intensity of each style that the face shows, and is empty for neutral.
    """

    time: float
    phone: str
    viseme: Viseme
    pitch: float
    energy: float
    values: Floats
    style: Mapping[str, float] = field(default_factory=dict)

    @classmethod
    def rest(cls, time: float) -> "Frame":
        """A still face with the mouth shut."""
        values = np.zeros(len(CURVES), np.float32)
        values[CURVE_INDEX["viseme_sil"]] = 1
        return cls(time, "sil", Viseme.SIL, 0.0, SILENT_DB, values)

    @cached_property
    def weights(self) -> dict[str, float]:
        """Every curve by name."""
        return dict(zip(CURVES, self.values.tolist(), strict=True))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Frame):
            return NotImplemented
        mine, theirs = ((f.time, f.phone, f.viseme, f.pitch, f.energy, f.weights, f.style) for f in (self, other))
        return mine == theirs


def named(names: Iterable[str], intensities: list[float]) -> dict[str, float]:
    """A frame's `style`, which leaves out what is too faint to see."""
    if not any(intensities):
        return {}
    return {name: intensity for name, intensity in zip(names, intensities, strict=True) if intensity >= _FAINTEST_STYLE}
