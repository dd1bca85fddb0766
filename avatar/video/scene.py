"""All that is chosen about a video."""

import math
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import visemes
from visemes import InputError

from ..body import Motion
from ..characters import Character, load_character
from ..staging import Cue
from .graphics.captions import CAPTION_STYLES

_SIDES = range(16, 4097, 2)
_MAX_FPS = 120


@dataclass(frozen=True, kw_only=True)
class Scene:
    """`shots` and `motions` pair a time in seconds with what starts then. Before the first shot, it is medium.

    `background` is a picture, a video, a CSS colour, "studio", "plain" or "transparent". None leaves it to the
    file's format. `guest` is an interview's second character, and `nods` the strength of a listener's nods.
    With `blinks` at 0, an interview's characters do not blink as their gaze shifts.
    """

    character: Character = field(default_factory=load_character)
    background: str | os.PathLike[str] | None = None
    size: tuple[int, int] = (1280, 720)
    fps: Fraction = Fraction(30)
    shots: Sequence[tuple[float, str]] = ()
    motions: Sequence[tuple[float, Motion]] = ()
    beats: float = 1.0
    shadow: bool = True
    captions: Sequence[visemes.formats.Caption] = ()
    font: str | os.PathLike[str] | None = None
    seed: int = 0
    guest: Character | None = None
    caption_style: str = "box"
    name_titles: bool = True
    nods: float = 1.0
    blinks: float = 1.0

    def __post_init__(self) -> None:
        if not all(side in _SIDES for side in self.size):
            sides = f"even numbers from {_SIDES[0]} to {_SIDES[-1]}"
            raise InputError(f"a video cannot be {self.size[0]}x{self.size[1]} pixels; give {sides}")
        if not 1 <= self.fps <= _MAX_FPS:
            raise InputError(f"a video cannot have {float(self.fps):g} frames a second; give 1 to {_MAX_FPS}")
        object.__setattr__(self, "fps", _exact(self.fps))
        if self.caption_style not in CAPTION_STYLES:
            styles = ", ".join(CAPTION_STYLES)
            raise InputError(f"there is no style of captions named {self.caption_style!r}; give one of {styles}")
        self.cues()

    def cues(self) -> list[Cue]:
        """Its shots and motions."""
        shots = (Cue(time, "shot", shot) for time, shot in self.shots)
        return [*shots, *(Cue(time, "motion", motion) for time, motion in self.motions)]

    def characters(self, count: int) -> list[Character]:
        return [self.character] if count == 1 else [self.character, self.guest or load_character("built-in-2")]

    def frame_count(self, seconds: float) -> int:
        """How many frames cover so much sound."""
        return math.ceil(round(seconds * self.fps, 6))


def _exact(fps: Fraction | float) -> Fraction:
    """By 29.97 and 23.98, people mean NTSC's 30000/1001 and 24000/1001."""
    ntsc = Fraction(1000 * round(fps), 1001)
    return ntsc if fps != round(fps) and abs(float(fps - ntsc)) < 0.005 else Fraction(fps).limit_denominator(1001)
