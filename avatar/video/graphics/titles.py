"""Lower-third titles: a name or a headline, with a smaller line below it."""

import re
import textwrap
from bisect import bisect_right
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

from .captions import Captions
from .lettering import OVERSAMPLING, SAFE_MARGIN, composed, load_font, overlay, warn_of_missing


class Title(NamedTuple):
    """A bar or a new line in `text` begins the smaller line."""

    start: float
    end: float
    text: str
    is_on_right: bool = False


class _Strip(NamedTuple):
    """`height` is the text's, as a share of the picture's shorter side."""

    height: float
    weight: str
    ink: tuple[int, int, int]
    plate: tuple[int, int, int, int]


_STRIPS = (
    _Strip(0.05, "Bold", (14, 26, 52), (246, 248, 252, 250)),
    _Strip(0.032, "Semibold", (242, 244, 248), (16, 34, 78, 240)),
)
_ACCENT = (255, 150, 74, 255)
# These are shares of the picture's shorter side.
_BAR, _PADDING, _GAP = 0.012, 0.024, 0.016
_LINE = 1.48
# Text that is too wide shrinks to this share of its size, and is then broken into lines.
_SMALLEST = 0.72
_WIPE_IN, _WIPE_OUT = 0.4, 0.28


class Titles:
    """Draws titles, which must be in order and not overlap. Each is placed above all the captions shown with it."""

    def __init__(
        self, titles: Sequence[Title], size: tuple[int, int], captions: Captions, *, font: Path | None
    ) -> None:
        self._titles, self._size, self._captions = titles, size, captions
        self._starts = [title.start for title in titles]
        self._fonts = [load_font(font, strip.height * min(size), strip.weight) for strip in _STRIPS]
        self._shown: tuple[Title, Image.Image, tuple[int, int]] | None = None
        warn_of_missing(composed("".join(title.text for title in titles)), self._fonts[0], "titles")

    def draw(self, picture: Image.Image, time: float) -> None:
        index = bisect_right(self._starts, time) - 1
        if index < 0 or time >= (title := self._titles[index]).end:
            return
        if self._shown is None or self._shown[0] != title:
            plate, margin = self._plate(title.text), round(SAFE_MARGIN * self._size[0])
            foot = self._captions.top(title.start, title.end) - round(_GAP * min(self._size))
            left = self._size[0] - margin - plate.width if title.is_on_right else margin
            self._shown = title, plate, (left, max(foot - plate.height, 0))
        _, plate, corner = self._shown
        # A title that opens the video is there from its first frame.
        opened = min((time - title.start) / _WIPE_IN if title.start > 0 else 1, (title.end - time) / _WIPE_OUT, 1)
        if width := round(plate.width * (1 - (1 - opened) ** 3)):
            overlay(plate.crop((0, 0, width, plate.height)), picture, corner)

    def _plate(self, text: str) -> Image.Image:
        bar, padding = (OVERSAMPLING * share * min(self._size) for share in (_BAR, _PADDING))
        room = OVERSAMPLING * (1 - 2 * SAFE_MARGIN) * self._size[0] - bar - 2 * padding
        parts = [" ".join(part.split()) for part in re.split(r"[|\n]", composed(text), maxsplit=1)]
        rows = [
            (strip, fitted, line)
            for strip, font, part in zip(_STRIPS, self._fonts, parts, strict=False)
            for fitted, line in _fitted(part, font, room)
        ]
        widths = {strip: max(font.getlength(line) for its, font, line in rows if its is strip) for strip, _, _ in rows}
        heights = [round(_LINE * font.size) for _, font, _ in rows]
        plate = Image.new("RGBA", (round(bar + 2 * padding + max(widths.values(), default=0)) + 1, sum(heights) + 1))
        pen, top = ImageDraw.Draw(plate), 0
        for (strip, font, line), height in zip(rows, heights, strict=True):
            pen.rectangle((0, top, bar + 2 * padding + widths[strip], top + height), strip.plate)
            pen.text((bar + padding, top + height / 2), line, strip.ink, font, anchor="lm")
            top += height
        pen.rectangle((0, 0, bar, top), _ACCENT)
        return plate.reduce(OVERSAMPLING)


def _fitted(text: str, font: ImageFont.FreeTypeFont, room: float) -> list[tuple[ImageFont.FreeTypeFont, str]]:
    if not text:
        return []
    for count in range(1, len(text) + 1):
        lines = textwrap.wrap(text, -(-len(text) // count) + 6 * (count > 1))
        share = min(room / max(*map(font.getlength, lines), 1), 1)
        if share >= _SMALLEST or count == 3:
            break
    return [(font.font_variant(size=max(1, int(share * font.size))), line) for line in lines]
