"""A character's part of a frame, or the set's."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image

# Left, top, right and bottom, in pixels.
Box = tuple[int, int, int, int]


@dataclass(frozen=True, eq=False)
class Layer:
    """`pixels` is (rows, columns, 4), with colour premultiplied by alpha. The set has no alpha."""

    left: int
    top: int
    pixels: NDArray[np.uint8]

    def grown(self, box: Box) -> "Layer":
        """A copy that covers `box` too."""
        rows, columns, _ = self.pixels.shape
        left, top = min(self.left, box[0]), min(self.top, box[1])
        margins = [
            (self.top - top, max(0, box[3] - self.top - rows)),
            (self.left - left, max(0, box[2] - self.left - columns)),
        ]
        return Layer(left, top, np.pad(self.pixels, [*margins, (0, 0)]))

    def draw(self, picture: Image.Image) -> None:
        """Over an RGB or RGBA picture."""
        rows, columns, _ = self.pixels.shape
        image = Image.frombytes("RGBa", (columns, rows), self.pixels.tobytes())
        if picture.mode == "RGBA":
            picture.alpha_composite(image.convert("RGBA"), (self.left, self.top))
        else:
            picture.paste(image, (self.left, self.top), image)
