"""Draws the textures of hair, strand by strand. They are grey, and the material gives the colour."""

from enum import IntEnum

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from ..geometry.maths import Array, ramp
from ..material import jpeg, png

_COLUMN, _HEIGHT = 128, 256
_OVERSAMPLING = 3


class Density(IntEnum):
    """The columns of the cards' texture."""

    FULL = 0
    LOOSE = 1
    THIN = 2
    STRAY = 3


# The strands in a card, and the wisps that they gather into toward their tips.
_COUNTS = {Density.FULL: (300, 11), Density.LOOSE: (110, 6), Density.THIN: (44, 7), Density.STRAY: (6, 6)}


class Drawing:
    """Strands that are drawn later lie on top."""

    def __init__(self, width: int, height: int) -> None:
        self._images = [Image.new("L", (_OVERSAMPLING * width, _OVERSAMPLING * height)) for _ in range(2)]
        self._pens = [ImageDraw.Draw(image) for image in self._images]

    def strand(self, points: Array, grey: float, *, width: float = 1.3) -> None:
        """It thins toward its tip. `points` and `width` are in texels."""
        for piece, share in zip(np.array_split(np.arange(len(points) - 1), 3), (1, 0.85, 0.5), strict=True):
            line = (_OVERSAMPLING * points[piece[0] : piece[-1] + 2]).ravel().tolist()
            for pen, value in zip(self._pens, (min(grey, 1), 1), strict=True):
                pen.line(line, fill=round(255 * value), width=max(1, round(_OVERSAMPLING * width * share)))

    def layers(self) -> tuple[Array, Array]:
        """Linear grey, which is filled in between the strands so that filtering leaves no dark edges, and alpha."""
        grey, alpha = (np.asarray(image.reduce(_OVERSAMPLING)) / 255 for image in self._images)
        nearest = ndimage.distance_transform_edt(alpha < 0.1, return_distances=False, return_indices=True)
        return (grey / np.maximum(alpha, 0.1))[*nearest], alpha


def card_texture(*, coarseness: float) -> bytes:
    """Roots are at the top. Small cards need coarser strands, or the filter would blur them into a smear."""
    random = np.random.default_rng(7)
    drawing = Drawing(len(Density) * _COLUMN, _HEIGHT)
    for column, (count, wisps) in _COUNTS.items():
        middles = (np.arange(wisps) + random.uniform(0.2, 0.8, wisps)) / wisps * 0.76 + 0.12
        phases, lengths, tones = random.uniform((0, 0.93, 0.85), (7, 1, 1.15), (wisps, 3)).T
        for number, wisp in enumerate(random.integers(wisps, size=round(count / coarseness))):
            along = np.linspace(random.uniform(0, 0.3) ** 2, lengths[wisp] * (1 - random.uniform(0, 0.5) ** 2), 28)
            apart = random.normal(0, min(0.42 / wisps, 0.085)) * (1 - 0.3 * ramp(along, 0.4, 1))
            wander = random.normal(0, 0.07 if column == Density.STRAY else 0.012)
            across = middles[wisp] + apart + 0.025 * np.sin(5 * along + phases[wisp])
            across += wander * np.sin(random.uniform(3, 9) * along + random.uniform(0, 7))
            depth = 0.75 + 0.25 * number * coarseness / count if column == Density.FULL else 1
            points = np.column_stack([(column + across.clip(0.03, 0.97)) * _COLUMN, along * (_HEIGHT - 2) + 1])
            drawing.strand(points, 0.62 * depth * tones[wisp] * random.lognormal(0, 0.3), width=1.3 * coarseness)
    grey, alpha = drawing.layers()
    return png(grey, alpha * ramp(np.linspace(0, 1, _HEIGHT), 1.0, 0.8)[:, None])


def mass_texture() -> bytes:
    """It repeats both ways."""
    random = np.random.default_rng(8)
    streaks = np.zeros((128, 512))
    for length, width, weight in ((14, 0.5, 0.2), (20, 1.6, 0.1), (30, 7, 0.05)):
        layer = ndimage.gaussian_filter(random.normal(size=streaks.shape), (length, width), mode="wrap")
        streaks += weight * layer / layer.std()
    return jpeg(0.55 * np.exp(streaks))
