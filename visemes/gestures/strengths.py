"""What scales the gestures: the user's settings, and the voice's style."""

from dataclasses import dataclass, fields
from numbers import Real
from typing import NamedTuple

from ..util.errors import InputError

MAX_STRENGTH = 2.0


class Vigour(NamedTuple):
    """A style's factors for the size of nods, the pace of nods and brow raises, and the size of brow raises."""

    size: float = 1.0
    pace: float = 1.0
    brows: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Gestures:
    """The strength of each kind of gesture: 0 is off, 1 is a calm presenter and 2 is the most.

    `blinks` scales how often the eyes blink. The others scale the size of the movement, and `emotion` that of
    every style.
    """

    nods: float = 1.0
    brows: float = 1.0
    effort: float = 1.0
    blinks: float = 1.0
    gaze: float = 1.0
    idle: float = 1.0
    emotion: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            strength = getattr(self, field.name)
            if not isinstance(strength, Real) or not 0.0 <= float(strength) <= MAX_STRENGTH:
                raise InputError(
                    f"the gesture strength {field.name} is {strength!r}: use a number from 0 (off) to {MAX_STRENGTH:g}"
                )
            object.__setattr__(self, field.name, float(strength))
