"""Adds expressions to a talking face. The loop is in kernel/expression.c."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..animation.curves import CURVE_INDEX, CURVES, LOWEST_VALUES, pose_values
from ..kernel import lib, new_struct, pointer
from ..util.arrays import Floats
from .expressions import EXPRESSIONS, FACES, YIELDING

MOST_STYLES: int = lib.MOST_STYLES

# Two low-pass filters in a row: an expression starts gently, and is nearly there after half a second.
_KEEP = 0.925
# `strong` starts at the first intensity, and the styles together show no more than the second.
_STRONG_FROM, _MOST_SHOWN = 0.7, 1.5

_POSES = np.array([[pose_values(face.gentle), pose_values(face.strong)] for face in FACES.values()])
_YIELDING = np.array([pose_values(shares) for shares in YIELDING.values()])


def blend_table(blends: Sequence[Mapping[str, float]]) -> Floats:
    """(styles, EXPRESSIONS): how much of each expression a style shows."""
    return np.array([[blend.get(name, 0.0) for name in EXPRESSIONS] for blend in blends], np.float32)


class Face:
    def __init__(self, blends: Floats) -> None:
        self._styles = len(blends)
        self._struct = new_struct(
            "Face",
            styles=len(blends),
            blends=np.pad(blends, ((0, MOST_STYLES - len(blends)), (0, 0))),
            poses=_POSES,
            yields_to=[CURVE_INDEX[name] for name in YIELDING],
            yielding=_YIELDING,
            lowest=LOWEST_VALUES,
            keep=_KEEP,
            strong_from=_STRONG_FROM,
            most_shown=_MOST_SHOWN,
        )

    def start_at(self, intensities: Floats) -> None:
        for stage in self._struct.eased:
            stage[0 : self._styles] = intensities.tolist()

    def push(self, wanted: Floats, strength: float, curves: Floats) -> Floats:
        """Eases toward `wanted` (frames, styles), adds that to `curves` (frames, CURVES), and returns it in place."""
        if wanted.shape != (len(curves), self._styles) or curves.shape[1] != len(CURVES):
            raise ValueError(f"styles {wanted.shape} do not fit curves {curves.shape}")
        lib.show_styles(self._struct, pointer(wanted), strength, len(wanted), pointer(curves))
        return wanted
