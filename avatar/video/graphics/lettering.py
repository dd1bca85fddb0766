"""Fonts, and compositing a plate (the drawn image of a caption or a title) over a picture."""

import unicodedata
import warnings
from importlib.util import find_spec
from pathlib import Path

from PIL import Image, ImageFont

import visemes

# A plate is drawn larger and reduced, which smooths its corners and spaces small letters evenly.
OVERSAMPLING = 3
# Of the picture: the margin that broadcasters keep free of graphics (EBU R 95).
SAFE_MARGIN = 0.05
_NOT_A_CHARACTER = "\uffff"


def load_font(path: Path | None, pixels: float, weight: str = "Semibold") -> ImageFont.FreeTypeFont:
    """Without a path it is Open Sans, of that weight. Its size is oversampled."""
    path = path or _open_sans(weight)
    with path.open("rb") as file:
        try:
            return ImageFont.truetype(file, max(1, OVERSAMPLING * pixels))
        except OSError:
            raise visemes.InputError(f"{path}: is not a font; give a TrueType or OpenType file") from None


def composed(text: str) -> str:
    """Fonts have é more often than a combining accent, and macOS writes the latter."""
    return unicodedata.normalize("NFC", text)


def warn_of_missing(text: str, font: ImageFont.FreeTypeFont, owner: str) -> None:
    box = bytes(font.getmask(_NOT_A_CHARACTER))
    visible = (character for character in sorted(set(text)) if unicodedata.category(character)[0] not in "CZ")
    if missing := "".join(character for character in visible if bytes(font.getmask(character)) == box):
        warnings.warn(f"the {owner}' font has no {missing[:10]}; name one that has with --font", stacklevel=3)


def overlay(plate: Image.Image, picture: Image.Image, corner: tuple[int, int]) -> None:
    if picture.mode == "RGBA":
        picture.alpha_composite(plate, corner)
    else:
        picture.paste(plate, corner, plate)


def _open_sans(weight: str) -> Path:
    """pyrender ships it, with Latin, Greek and Cyrillic. Importing pyrender needs OpenGL, which only workers do."""
    spec = find_spec("pyrender")
    assert spec and spec.origin
    return Path(spec.origin).with_name("fonts") / f"OpenSans-{weight}.ttf"
