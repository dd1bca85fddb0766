"""Rewrites a model without compression, since few engines read all of its kinds."""

import io
from copy import deepcopy

import numpy as np

from ..errors import MissingDecoderError
from .container import DRACO, INDICES, MESHOPT, VERTICES, Array, Json, Writer, media_type
from .model import IMAGE_EXTENSIONS, Model

_UNDONE = {*MESHOPT, DRACO, "KHR_mesh_quantization", *IMAGE_EXTENSIONS}
_JPEG_QUALITY = 92


def unpacked(model: Model, *, sparse: set[int]) -> Writer:
    """Everything but the buffer views keeps its index, so extensions still hold. `sparse` are accessors."""
    document: Json = deepcopy(model.document) | {"accessors": [], "bufferViews": [], "buffers": []}
    writer = Writer(document)
    geometry = _geometry(model)
    for index, accessor in enumerate(model.document["accessors"]):
        if index in geometry:
            role, rows = geometry.pop(index)
            rows = model.accessor(index).astype(np.float32) if rows is None else rows
            target = INDICES if role == "indices" else VERTICES
            writer.accessor(rows, target=target, bounds=role.endswith("POSITION"), sparse=index in sparse)
        else:
            writer.accessor(model.accessor(index), bounds="min" in accessor)
        document["accessors"][-1] |= {key: accessor[key] for key in ("name", "type") if key in accessor}
    for mesh in document["meshes"]:
        for primitive in mesh["primitives"]:
            _drop_extensions(primitive, {DRACO})

    undone = _UNDONE if _copy_images(model, writer) else _UNDONE - {"KHR_texture_basisu"}
    for index, texture in enumerate(document.get("textures", [])):
        _drop_extensions(texture, undone)
        if not texture.get("extensions") and (image := model.texture_image(index)) is not None:
            texture["source"] = image
    for key in ("extensionsUsed", "extensionsRequired"):
        document[key] = [name for name in document.get(key, []) if name not in undone]
    return writer


def _geometry(model: Model) -> dict[int, tuple[str, Array | None]]:
    """The role and the rows of each accessor that a mesh uses. Morphs are many, so their rows are read later."""
    found: dict[int, tuple[str, Array | None]] = {}
    for mesh in range(len(model.document["meshes"])):
        for primitive in model.primitives(mesh):
            source, attributes = primitive.source, dict(primitive.attributes)
            # Quantised directions and weights come back slightly off the unit.
            for key in attributes.keys() & {"NORMAL", "TANGENT"}:
                attributes[key] = np.hstack(
                    [_unit(attributes[key][:, :3]), np.where(attributes[key][:, 3:] < 0, -1, 1)]
                )
                attributes[key] = attributes[key].astype(np.float32)
            weights = [key for key in attributes if key.startswith("WEIGHTS")]
            total = sum((attributes[key].sum(axis=1, keepdims=True) for key in weights), np.float32(1e-30))
            attributes |= {key: attributes[key] / total for key in weights}
            found |= {index: (key, attributes[key]) for key, index in source["attributes"].items()}
            found |= {
                index: ("morph " + key, None) for target in source.get("targets", []) for key, index in target.items()
            }
            if "indices" in source:
                short = primitive.indices.max(initial=0) < 0xFFFF
                found[source["indices"]] = ("indices", primitive.indices.astype(np.uint16 if short else np.uint32))
    return found


def _unit(vectors: Array) -> Array:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    return np.where(lengths > 0, vectors / np.maximum(lengths, 1e-30), [0, 0, 1])


def _copy_images(model: Model, writer: Writer) -> bool:
    """False if KTX2 images were left as they are, for want of their decoder."""
    complete = True
    for index, image in enumerate(writer.document.get("images", [])):
        data = model.view(image["bufferView"])
        if media_type(data) in ("image/webp", "image/ktx2"):
            try:
                data = memoryview(encode_image(model.image(index)))
            except MissingDecoderError:
                complete = False
        image |= {"bufferView": writer.view(data), "mimeType": media_type(data) or image.get("mimeType")}
    return complete


def encode_image(pixels: Array) -> bytes:
    """RGBA bytes as JPEG, or as PNG if any are transparent."""
    from PIL import Image

    file = io.BytesIO()
    if pixels[..., 3].min() == 255:
        Image.fromarray(pixels[..., :3]).save(file, "JPEG", quality=_JPEG_QUALITY, subsampling=0)
    else:
        Image.fromarray(pixels).save(file, "PNG", compress_level=3)
    return file.getvalue()


def _drop_extensions(owner: Json, names: set[str]) -> None:
    kept = {name: value for name, value in owner.pop("extensions", {}).items() if name not in names}
    if kept:
        owner["extensions"] = kept
