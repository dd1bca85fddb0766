"""A glTF document, and readers that undo every kind of compression."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import reading
from . import decoders
from .checks import check_document
from .container import COMPONENTS, DRACO, WIDTHS, Array, Json, item, meshopt_of, write_glb

TRIANGLES, STRIP, FAN = 4, 5, 6
IMAGE_EXTENSIONS = ("EXT_texture_webp", "KHR_texture_basisu")


@dataclass(frozen=True)
class Primitive:
    """Attributes are (vertices, width) float32, except that joints are integers. `source` is the glTF object."""

    attributes: dict[str, Array]
    indices: Array
    source: Json

    @property
    def triangles(self) -> Array:
        """(triangles, 3), also from a strip or a fan. Points and lines have none."""
        indices, mode = self.indices, self.source.get("mode", TRIANGLES)
        if mode == TRIANGLES:
            return indices[: len(indices) // 3 * 3].reshape(-1, 3)
        first = np.arange(len(indices) - 2 if mode in (STRIP, FAN) else 0)
        odd = first % 2
        corners = (0 * first, first + 1, first + 2) if mode == FAN else (first, first + 1 + odd, first + 2 - odd)
        return indices[np.stack(corners, axis=1)]


class Model:
    """`document` is glTF's JSON, with all data in `binary`. A reader raises InputError if its part is damaged."""

    def __init__(self, document: Json, binary: bytes, *, name: str, kind: str = "glTF") -> None:
        self.document, self.binary, self.name, self.kind = document, binary, name, kind
        self._unpacked: dict[int, bytes] = {}
        with reading(name):
            check_document(document, binary, name=name)

    def glb(self) -> bytes:
        return write_glb(self.document, self.binary)

    def view(self, index: int) -> memoryview:
        view = item(self.document["bufferViews"], index)
        stored = meshopt_of(view) or view
        data = memoryview(self.binary)[stored["byteOffset"] :][: stored["byteLength"]]
        if stored is view:
            return data
        if index not in self._unpacked:
            self._unpacked[index] = decoders.unpack_meshopt(data, stored)
        return memoryview(self._unpacked[index])

    def accessor(self, index: int) -> Array:
        """(count, width), which may be read-only. Normalised integers become float32, and others keep their type."""
        with reading(self.name):
            accessor = item(self.document["accessors"], index)
            dtype, shape = COMPONENTS[accessor["componentType"]], (accessor["count"], WIDTHS[accessor["type"]])
            rows = self._rows(accessor, dtype, shape) if "bufferView" in accessor else np.zeros(shape, dtype)
            if sparse := accessor.get("sparse"):
                places = self._rows(
                    sparse["indices"], COMPONENTS[sparse["indices"]["componentType"]], (sparse["count"], 1)
                )
                rows = rows.copy()
                rows[places[:, 0]] = self._rows(sparse["values"], dtype, (sparse["count"], shape[1]))
            return _normalised(rows, accessor)

    def primitives(self, mesh: int) -> list[Primitive]:
        with reading(self.name):
            return [self._primitive(source) for source in item(self.document["meshes"], mesh)["primitives"]]

    def morph(self, primitive: Json, target: int, attribute: str = "POSITION") -> Array | None:
        """(vertices, 3) float32: what a morph target adds to the attribute of a primitive's `source`, if anything."""
        targets = primitive.get("targets", [])
        if target >= len(targets) or attribute not in targets[target]:
            return None
        return self.accessor(targets[target][attribute]).astype(np.float32, copy=False)

    def image(self, index: int) -> Array:
        """(height, width, 4) RGBA bytes, the top row first."""
        with reading(self.name):
            return decoders.unpack_image(self.view(item(self.document["images"], index)["bufferView"]), name=self.name)

    def texture_image(self, texture: int) -> int | None:
        """The index of a texture's image: the plain one if it has one, else the WebP or KTX2."""
        with reading(self.name):
            found = item(self.document["textures"], texture)
            places = [found, *(found.get("extensions", {}).get(name, {}) for name in IMAGE_EXTENSIONS)]
            return next((place["source"] for place in places if "source" in place), None)

    def _rows(self, place: Json, dtype: str, shape: tuple[int, int]) -> Array:
        size = np.dtype(dtype).itemsize
        stride = item(self.document["bufferViews"], place["bufferView"]).get("byteStride") or size * shape[1]
        return np.ndarray(shape, dtype, self.view(place["bufferView"]), place.get("byteOffset", 0), (stride, size))

    def _primitive(self, source: Json) -> Primitive:
        attributes: dict[str, Any] = {}
        if draco := source.get("extensions", {}).get(DRACO):
            stored, indices = decoders.unpack_draco(self.view(draco["bufferView"]), draco["attributes"])
            for key, rows in stored.items():
                attributes[key] = _normalised(rows, self.document["accessors"][source["attributes"][key]])
        for key, index in source["attributes"].items():
            rows = attributes[key] if key in attributes else self.accessor(index)
            attributes[key] = rows.astype(np.uint16 if key.startswith("JOINTS") else np.float32, copy=False)
        count = min(map(len, attributes.values()), default=0)
        if not draco:
            indices = self.accessor(source["indices"]).ravel() if "indices" in source else np.arange(count)
        if indices.max(initial=0) >= max(count, 1):
            raise ValueError("a triangle refers to a vertex that is not there")
        return Primitive(attributes, indices.astype(np.uint32, copy=False), source)


def _normalised(rows: Array, accessor: Json) -> Array:
    if accessor.get("normalized") and rows.dtype.kind in "iu":
        # Draco's decoder gives wider integers than the accessor has.
        dtype = np.dtype(COMPONENTS[accessor["componentType"]])
        scaled: Array = np.maximum(rows.astype(dtype).astype(np.float32) / np.iinfo(dtype).max, -1)
        return scaled
    return rows
