"""The nine drawn mouths of 2D animation, by the letters that Rhubarb Lip Sync gives them."""

from dataclasses import dataclass
from enum import StrEnum

# Cues are timed in hundredths of a second.
TICKS_PER_SECOND = 100


class MouthShape(StrEnum):
    SHUT = "A"
    TEETH = "B"
    OPEN = "C"
    WIDE = "D"
    ROUND = "E"
    PUCKER = "F"
    BITE = "G"
    TONGUE = "H"
    REST = "X"


# What is shown in place of an optional shape that was not drawn.
STAND_INS = {MouthShape.BITE: MouthShape.SHUT, MouthShape.TONGUE: MouthShape.OPEN, MouthShape.REST: MouthShape.SHUT}


@dataclass(frozen=True)
class MouthCue:
    """`start` and `end` are ticks."""

    start: int
    end: int
    shape: MouthShape


def drawn(shape: MouthShape, extended: str) -> MouthShape:
    return shape if shape in extended else STAND_INS.get(shape, shape)
