"""The mouth as a stage of the engine. Its passes are in kernel/mouth.c, and their tables are in this folder."""

from ..animation.curves import CURVES
from ..kernel import lib, new_struct, pointer
from ..phonetics.syllables import PHONOTACTICS
from ..util.arrays import Floats
from .articulation import articulation_struct
from .closures import closures_struct
from .shapes import shapes

# Frames on each side that can bear on a frame, and the fewest that must be known or predicted after it.
CONTEXT: int = lib.CONTEXT
_LEAST_AHEAD = lib.EASING - lib.EASING_BEHIND - 1

# Each step revises what was heard. Smoothing hides the revisions, and reading ahead makes up for its lag.
_KEEP = 0.6
_LEAD_FRAMES = 3

_ARTICULATION, _SHAPES = articulation_struct(), shapes()
# Of the channels, only the first viseme, silence, starts at 1.
_AT_REST = [channel == lib.ARTICULATORS for channel in range(lib.CHANNELS)]


class Mouth:
    def __init__(self) -> None:
        mouth = new_struct("Mouth", shapes=_SHAPES, lead=_LEAD_FRAMES, keep=_KEEP, channels=_AT_REST)
        self._structs = mouth, closures_struct(), _ARTICULATION, PHONOTACTICS

    def push(self, posteriors: Floats, size: Floats, curves: Floats) -> None:
        """Adds the mouth to `curves` (frames, CURVES), for whole steps. `posteriors` start CONTEXT frames earlier."""
        frames, rows = len(size), len(posteriors)
        if curves.shape != (frames, len(CURVES)) or rows < CONTEXT + frames + _LEAST_AHEAD:
            raise ValueError(f"{frames} frames do not fit curves {curves.shape} and {rows} rows of posteriors")
        lib.move_mouth(*self._structs, pointer(posteriors), rows, pointer(size), frames, pointer(curves))
