"""A character's skin tone, hair colour and clothes colour.

A material takes part through `extras.colour`, as `{"part": "skin", "reference": [r, g, b]}`. The reference is the
linear colour that it shows with a white `baseColorFactor`. Only that factor changes, so every engine shows the result.
"""

import copy
import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from visemes import InputError

from .loading.container import Array, Json

NAMED = {
    "skin": {
        "fair": "#dfb6a1", "light": "#d2a48a", "medium": "#c09476", "tan": "#a97d60", "brown": "#8d6249",
        "dark": "#6b4836", "very-dark": "#4d352b",
    },
    "hair": {
        "black": "#211b1a", "dark-brown": "#3b2a21", "brown": "#54382a", "auburn": "#6e3621", "red": "#87492b",
        "blond": "#a68962", "grey": "#7d7a78", "white": "#c9c6c1",
    },
    "clothes": {
        "teal": "#235d68", "navy": "#242f4b", "blue": "#2f57a3", "red": "#a3242f", "plum": "#5d2f57",
        "camel": "#ab855b", "grey": "#74777d", "charcoal": "#35373c",
    },
}  # fmt: skip
PARTS = tuple(NAMED)


def linear(part: str, colour: str) -> Array:
    """Linear RGB of one of the part's names, a CSS name or `#rrggbb`."""
    from PIL import ImageColor

    name = colour.strip().lower().replace(" ", "-").replace("gray", "grey") if isinstance(colour, str) else ""
    code = NAMED[part].get(name, name)
    if code in ImageColor.colormap or (
        len(code) in (4, 7) and code[0] == "#" and not code[1:].strip("0123456789abcdef")
    ):
        srgb = np.array(ImageColor.getrgb(code)) / 255
        return np.asarray(np.where(srgb <= 0.04045, srgb / 12.92, ((srgb + 0.055) / 1.055) ** 2.4))
    raise InputError(f"{colour!r} is no {part} colour; give one such as '#8a5a3d', or {', '.join(NAMED[part])}")


def colour_table(document: Json) -> Json:
    """The rig table's `colours`."""
    table: Json = {}
    for index, material in enumerate(document.get("materials", [])):
        if tint := _tint(material):
            part, reference, factor = tint
            row = {"own": _code(np.multiply(factor, reference)), "named": NAMED[part], "materials": []}
            table.setdefault(part, row)["materials"].append({"material": index, "reference": reference})
    return table


def recoloured(document: Json, colours: Mapping[str, str], *, name: str) -> Json:
    """A copy of the document."""
    table, materials = colour_table(document), copy.deepcopy(document.get("materials", []))
    for part, colour in colours.items():
        wanted = linear(part, colour)
        if part not in table:
            raise InputError(f"{name}: has no {part} colour to set; use built-in or built-in-2, or leave it out")
        for row in table[part]["materials"]:
            surface = materials[row["material"]].setdefault("pbrMetallicRoughness", {})
            alpha = surface.get("baseColorFactor", [1] * 4)[3:]
            surface["baseColorFactor"] = [*base_factor(wanted, row["reference"]), *alpha]
    return document | {"materials": materials}


def base_factor(wanted: Array, reference: ArrayLike) -> list[float]:
    """glTF allows no factor above 1, so a colour that is lighter than the reference is dimmed and keeps its hue."""
    ratio = wanted / np.asarray(reference)
    return [round(float(share), 5) for share in ratio / max(1, ratio.max())]


def _tint(material: Json) -> tuple[str, list[float], list[float]] | None:
    """Other tools put what they like in `extras`, so anything else there is passed over."""
    try:
        given = material["extras"]["colour"]
        reference = [float(share) for share in given["reference"]]
        factor = [
            float(share) for share in material.get("pbrMetallicRoughness", {}).get("baseColorFactor", [1] * 3)[:3]
        ]
        is_valid = len(reference) == len(factor) == 3 and all(0 < share <= 1 for share in reference)
        return (
            (given["part"], reference, factor)
            if is_valid and given["part"] in PARTS and math.isfinite(sum(factor))
            else None
        )
    except (AttributeError, LookupError, TypeError, ValueError):
        return None


def _code(rgb: Array) -> str:
    rgb = rgb.clip(0, 1)
    srgb = np.where(rgb <= 0.0031308, 12.92 * rgb, 1.055 * rgb ** (1 / 2.4) - 0.055)
    return "#" + np.round(255 * srgb).astype(np.uint8).tobytes().hex()
