"""Materials, and the parts of the character that wear them."""

import io
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from PIL import Image

from avatar.characters.colours import base_factor, linear

from .geometry.maths import Array
from .geometry.mesh import Mesh
from .presenters import Presenter

Surface = Literal["skin", "hair", "cloth", "eye", "mouth", "overlay"]


@dataclass(frozen=True)
class Tint:
    """A colour that users may change. See avatar/characters/colours.py."""

    part: str
    reference: tuple[float, ...]
    factor: tuple[float, ...]


def tint(presenter: Presenter, part: str, reference: ArrayLike) -> Tint:
    rounded = tuple(np.asarray(reference).round(4).tolist())
    return Tint(part, rounded, tuple(base_factor(linear(part, presenter.colours[part]), rounded)))


@dataclass(frozen=True)
class Material:
    """Its colour is the texture times the tint and the mesh's vertex colours. An overlay is unlit."""

    name: str
    surface: Surface  # how its shade is baked, and how the stage lights it
    roughness: float
    texture: bytes | None = None  # JPEG or PNG
    roughness_map: bytes | None = None  # JPEG, whose green multiplies `roughness`
    creases: bool = False  # whether that map also holds creases
    specular: float = 1.0
    anisotropy: float = 0.0  # stretches highlights along the mesh's `tangent` layer
    double_sided: bool = False
    blended: bool = False  # by the texture's alpha and the mesh's `alpha` layer
    tint: Tint | None = None


@dataclass
class Part:
    name: str
    mesh: Mesh
    material: Material


def jpeg(pixels: Array, *, linear: bool = False, quality: int = 90) -> bytes:
    """Encodes linear values from 0 to 1, as sRGB unless they are to stay `linear`."""
    stream = io.BytesIO()
    image = Image.fromarray(np.round(255 * (pixels.clip(0, 1) if linear else _srgb(pixels))).astype(np.uint8))
    image.save(stream, "JPEG", quality=quality, subsampling=0, optimize=True)
    return stream.getvalue()


def png(grey: Array, alpha: Array) -> bytes:
    """Fewer levels look the same in hair, and halve the file."""
    levels = np.stack([np.round(51 * _srgb(grey)) * 5, np.round(15 * alpha.clip(0, 1)) * 17], axis=-1)
    stream = io.BytesIO()
    Image.fromarray(levels.astype(np.uint8)).save(stream, "PNG", optimize=True)
    return stream.getvalue()


def _srgb(pixels: Array) -> Array:
    pixels = np.clip(pixels, 0, 1)
    return np.where(pixels <= 0.0031308, 12.92 * pixels, 1.055 * pixels ** (1 / 2.4) - 0.055)
