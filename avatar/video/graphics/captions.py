"""Captions, drawn into the picture in one of a few styles."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw

import visemes

from .lettering import OVERSAMPLING, SAFE_MARGIN, composed, load_font, overlay, warn_of_missing

_Colour = tuple[int, int, int, int]


class _Style(NamedTuple):
    """`height` is the text's, as a share of the picture's. `outline` is a share of that."""

    height: float
    weight: str
    plate: _Colour | None = None
    is_plate_per_line: bool = False
    outline: float = 0


CAPTION_STYLES = {
    "box": _Style(0.042, "Semibold", plate=(13, 17, 24, 209)),
    "broadcast": _Style(0.042, "Semibold", plate=(0, 0, 0, 255), is_plate_per_line=True),
    "outline": _Style(0.044, "Semibold", outline=0.09),
    "large": _Style(0.062, "Bold", outline=0.11),
}

_INK, _OUTLINE = (242, 244, 248, 255), (0, 0, 0, 235)
_WIDEST = 0.92
# These are multiples of the font size.
_LINE, _PADDING, _STRIP_PADDING, _CORNER = 1.3, (0.6, 0.2), 0.3, 0.25
_LONGEST_LINE, _MAX_LINES = 52, 8

# Its text and its colour.
_Line = tuple[str, str | None]


class Captions:
    def __init__(
        self,
        captions: Sequence[visemes.formats.Caption],
        size: tuple[int, int],
        *,
        font: Path | None,
        style: str = "box",
    ) -> None:
        self._captions, self._size, self._style = captions, size, CAPTION_STYLES[style]
        self._times = np.array([(caption.start, caption.end) for caption in captions]).reshape(-1, 2)
        self._shown: tuple[list[_Line], Image.Image] | None = None
        self._foot = round((1 - SAFE_MARGIN) * size[1])
        lines = [line for caption in captions for line in _broken(caption.lines)]
        self._font = load_font(font, self._style.height * size[1], self._style.weight)
        # One size for all, at which the longest line fits a narrow picture.
        widest = max(map(self._font.getlength, lines), default=0) + 2 * _PADDING[0] * self._font.size
        if (fitting := OVERSAMPLING * _WIDEST * size[0] / widest) < 1:
            self._font = self._font.font_variant(size=max(1, fitting * self._font.size))
        warn_of_missing("".join(lines), self._font, "captions")

    def top(self, start: float, end: float) -> int:
        """The highest row that they reach in that time. Room for two lines is always kept, so titles stay level."""
        starts = self._times[(self._times[:, 0] < end) & (start < self._times[:, 1]), 0]
        lines = max([2, *(len(self._lines(max(time, start))) for time in starts)]) if self._captions else 0
        return self._foot - math.ceil(self._height(lines) / OVERSAMPLING) if lines else self._foot

    def draw(self, picture: Image.Image, time: float) -> None:
        if not (lines := self._lines(time)):
            return
        if self._shown is None or self._shown[0] != lines:
            self._shown = lines, self._plate(lines)
        plate = self._shown[1]
        overlay(plate, picture, ((self._size[0] - plate.width) // 2, self._foot - plate.height))

    def _lines(self, time: float) -> list[_Line]:
        # The cues of a file may overlap, when two people speak at once.
        current = np.flatnonzero((self._times[:, 0] <= time) & (time < self._times[:, 1]))
        shown = (self._captions[index] for index in current[-_MAX_LINES:])
        return [(line, caption.colour) for caption in shown for line in _broken(caption.lines)][-_MAX_LINES:]

    def _height(self, lines: int) -> int:
        return round((_LINE * lines + 2 * _PADDING[1]) * float(self._font.size))

    def _plate(self, lines: Sequence[_Line]) -> Image.Image:
        font, style, em = self._font, self._style, self._font.size
        width = round(max(font.getlength(line) for line, _ in lines) + 2 * _PADDING[0] * em)
        plate = Image.new("RGBA", (width, self._height(len(lines))))
        pen = ImageDraw.Draw(plate)
        rows = [(_PADDING[1] + _LINE * (number + 0.5)) * em for number in range(len(lines))]
        if style.is_plate_per_line:
            for (line, _), row in zip(lines, rows, strict=True):
                across, down = font.getlength(line) / 2 + _STRIP_PADDING * em, _LINE * em / 2
                pen.rectangle((width / 2 - across, row - down, width / 2 + across, row + down), style.plate)
        elif style.plate:
            pen.rounded_rectangle((0, 0, width - 1, plate.height - 1), _CORNER * em, style.plate)
        outline = {"stroke_width": round(style.outline * em), "stroke_fill": _OUTLINE}
        for (line, colour), row in zip(lines, rows, strict=True):
            pen.text((width / 2, row), line, colour or _INK, font, anchor="mm", **outline)
        return plate.reduce(OVERSAMPLING)


def _broken(lines: Sequence[str]) -> list[str]:
    return [piece for line in lines for piece in textwrap.wrap(composed(line), _LONGEST_LINE)]
