"""What stands behind the character: a plain backdrop, a colour, a still, a video or nothing."""

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from fractions import Fraction
from itertools import chain, repeat
from pathlib import Path

import numpy as np
from PIL import Image, ImageCms, ImageColor, ImageOps, UnidentifiedImageError

from visemes import InputError

from .footage import MAX_PIXELS, footage

# Workers draw the studio's set, since it depends on the camera.
STUDIO, PLAIN, TRANSPARENT = "studio", "plain", "transparent"

# The page's backdrop: colours at distances from the middle.
_BACKDROP = {0.0: (0x35, 0x46, 0x5E), 0.34: (0x22, 0x2D, 0x3E), 0.72: (0x13, 0x19, 0x23), 1.0: (0x0F, 0x14, 0x1C)}
_STILLS = ("JPEG", "PNG", "WEBP", "AVIF", "TIFF", "BMP", "GIF")


@contextmanager
def open_background(
    background: str | os.PathLike[str], size: tuple[int, int], fps: Fraction
) -> Iterator[Iterator[Image.Image]]:
    """Yields an endless iterator with a fresh background for each frame. A picture or video is cropped to fill it."""
    path = Path(background)
    is_file = os.path.isfile(path)  # noqa: PTH113 (Path.is_file raises on a long name)
    if still := _still(path, size) if is_file else _named(background, size):
        yield map(Image.Image.copy, repeat(still))
    elif is_file:
        with closing(footage(path, size, fps)) as pictures:
            # The first is read now, so that a bad file fails before the slow work starts.
            yield chain([next(pictures)], pictures)
    else:
        raise InputError(
            f"{path}: is neither a file nor a colour; give a picture, a video or a colour such as '#00b140'"
        )


def _named(name: str | os.PathLike[str], size: tuple[int, int]) -> Image.Image | None:
    if name == PLAIN:
        return _backdrop(size)
    if name == TRANSPARENT:
        return Image.new("RGBA", size)
    with suppress(ValueError):
        return Image.new("RGB", size, ImageColor.getrgb(name)[:3]) if isinstance(name, str) else None
    return None


def _backdrop(size: tuple[int, int]) -> Image.Image:
    width, height = size
    rows, columns = np.ogrid[:height, :width]
    distance = np.hypot((columns / width - 0.5) / 0.85, (rows / height - 0.42) / 1.2)
    channels = [np.interp(distance, list(_BACKDROP), stops) for stops in zip(*_BACKDROP.values(), strict=True)]
    # Without dither, so dark a gradient shows as rings.
    dither = np.random.default_rng(0).random((height, width, 1))
    return Image.fromarray((np.dstack(channels) + dither).astype(np.uint8))


def _still(path: Path, size: tuple[int, int]) -> Image.Image | None:
    """The still picture, fitted to the frame. None if the file is not a still picture, and so may be a video."""
    try:
        with (
            warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning),
            Image.open(path, formats=_STILLS) as image,
        ):
            # A JPEG can be decoded at a fraction of its size, so a camera's largest photographs stay within the limit.
            image.draft(None, (2 * max(size),) * 2)
            if image.width * image.height > MAX_PIXELS:
                raise Image.DecompressionBombError
            moves = image.format in ("GIF", "PNG") and getattr(image, "is_animated", False)
            # Pillow would clip 16-bit grey to white.
            if moves or image.mode.startswith(("I", "F")):
                return None
            picture = ImageOps.fit(_in_srgb(ImageOps.exif_transpose(image)), size, Image.Resampling.LANCZOS)
    except UnidentifiedImageError:
        return None
    except Image.DecompressionBombError:
        raise InputError(f"{path}: has over {MAX_PIXELS // 10**6} million pixels; scale it down") from None
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(f"{path}: the picture cannot be read ({error}); save it again") from None
    backdrop = _backdrop(size)
    backdrop.paste(picture, mask=picture)
    return backdrop


def _in_srgb(image: Image.Image) -> Image.Image:
    """Phones save photographs in wider gamuts."""
    if profile := image.info.get("icc_profile"):
        with suppress(ImageCms.PyCMSError):
            image = ImageCms.profileToProfile(
                image, io.BytesIO(profile), ImageCms.createProfile("sRGB"), outputMode="RGBA"
            )
    return image.convert("RGBA")
