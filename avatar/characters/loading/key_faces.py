"""Builds a model from plain meshes: a face at rest, and one more for each morph."""

import posixpath
import re
import warnings
from itertools import takewhile
from pathlib import PurePosixPath

import numpy as np

from visemes import InputError

from .. import limits
from ..mapping.names import read_name
from .container import INDICES, VERTICES, Array, Json, Writer, media_type
from .folders import Folder
from .mesh_files import Submesh, read_submeshes
from .model import Model
from .unpacking import encode_image

_AT_REST = re.compile(r"(?<![a-z])(neutral|rest|basis|base|default|idle|sil|silence)(?![a-z])")
_SEPARATORS = "_-. "
_CLAY = (214, 190, 172, 255)


def read_key_faces(folder: Folder, files: list[str], *, given: str | None = None) -> Model:
    """`files` are the meshes in the folder. Those that do not fit the face at rest are left out."""
    limits.check_limit(folder.name, "meshes in its folder", len(files), limits.MAX_KEY_FACES)
    rest_file = _rest_file(files, given, folder.name)

    def read(file: str) -> list[Submesh]:
        data = folder.file(posixpath.join(folder.base, file)) or b""
        return read_submeshes(file, data, folder, with_materials=file == rest_file)

    rest = read(rest_file)
    sizes = [len(submesh.corners) for submesh in rest]
    limits.check_limit(folder.name, "bytes when unpacked", 48 * sum(sizes) * len(files), limits.MAX_UNPACKED_BYTES)
    keys = {}
    for file in files:
        if file != rest_file:
            try:
                submeshes = read(file)
                if [len(submesh.corners) for submesh in submeshes] != sizes:
                    raise InputError(
                        f"{folder.name}: {file!r} has other triangles than {rest_file!r}; export both alike"
                    )
                keys[_stem(file)] = [submesh.corners.astype(np.float32) for submesh in submeshes]
            except InputError as error:
                if not given or read_name(_stem(file)):
                    warnings.warn(f"{error}. It is left out", stacklevel=2)
    return _assemble(rest, _without_prefix(keys, _stem(rest_file)), folder.name)


def _rest_file(files: list[str], given: str | None, name: str) -> str:
    marked = [file for file in files if _AT_REST.search(re.sub("(?<=[a-z])(?=[A-Z])", "_", _stem(file)).lower())]
    leading = [file for file in files if all(_stem(other).startswith(_stem(file)) for other in files)]
    unknown = [file for file in files if not read_name(_stem(file))]
    if given and (given in marked or (given in unknown and not marked)):
        return given
    if choices := marked or leading or (unknown if len(unknown) == 1 else []):
        return max(choices, key=lambda file: len(_shared_start(file, given or "")))
    raise InputError(f"{name}: none of the key faces is known as the one at rest; call it neutral{files[0][-4:]}")


def _without_prefix(keys: dict[str, list[Array]], rest: str) -> dict[str, list[Array]]:
    """From `anna_neutral` and `anna_aa`, the morph `aa`."""
    shared = _shared_start(rest + "_", *keys)
    length = max(map(shared.rfind, _SEPARATORS)) + 1 if shared != rest else len(rest)
    return {stem[length:].lstrip(_SEPARATORS) or stem: corners for stem, corners in keys.items()}


def _shared_start(*texts: str) -> str:
    return "".join(row[0] for row in takewhile(lambda row: len(set(row)) == 1, zip(*texts, strict=False)))


def _assemble(rest: list[Submesh], keys: dict[str, list[Array]], name: str) -> Model:
    points = np.concatenate([submesh.corners for submesh in rest])
    # A head turns about the top of its neck.
    pivot = points.min(axis=0) + np.ptp(points, axis=0) * [0.5, 0.3, 0.45]
    writer = Writer(
        {"asset": {"version": "2.0", "generator": "talking-avatar"}, "scene": 0, "scenes": [{"nodes": [0]}]}
    )
    primitives = [
        _primitive(writer, submesh, [corners[index] for corners in keys.values()], pivot)
        for index, submesh in enumerate(rest)
    ]
    mesh = writer.add("meshes", {"name": "Model", "primitives": primitives, "extras": {"targetNames": list(keys)}})
    writer.add("nodes", {"name": "Model", "mesh": mesh, "translation": pivot.tolist()})
    return Model(*writer.finish(), name=name, kind="key faces")


def _primitive(writer: Writer, submesh: Submesh, keys: list[Array], pivot: Array) -> Json:
    rest = submesh.corners.astype(np.float32)
    # Corners are merged only if they coincide in every key face. So closed lips stay separate, and a seam is shaded
    # smoothly.
    point = _unique_rows(rest, *keys)[1]
    first, vertex = _unique_rows(point[:, None], *(part for part in (submesh.uv, submesh.colours) if part is not None))

    def normals(corners: Array) -> Array:
        faces = np.cross(corners[1::3] - corners[::3], corners[2::3] - corners[::3]).repeat(3, axis=0)
        sums = np.stack([np.bincount(point, axis) for axis in faces.T], axis=1)[point[first]]
        lengths = np.linalg.norm(sums, axis=1, keepdims=True)
        return np.where(lengths > 0, sums / np.maximum(lengths, 1e-300), [0, 0, 1])

    def columns(rows: dict[str, Array], *, sparse: bool = False) -> dict[str, int]:
        return {
            key: writer.accessor(part.astype(np.float32), target=VERTICES, bounds=key == "POSITION", sparse=sparse)
            for key, part in rows.items()
        }

    attributes = {"POSITION": rest[first] - pivot, "NORMAL": normals(rest)}
    if submesh.uv is not None:
        attributes["TEXCOORD_0"] = submesh.uv[first]
    if submesh.colours is not None:
        attributes["COLOR_0"] = _linear(submesh.colours[first])
    shifts = ({"POSITION": (key - rest)[first], "NORMAL": normals(key) - attributes["NORMAL"]} for key in keys)
    return {
        "attributes": columns(attributes),
        "indices": writer.accessor(vertex.astype(np.uint32), target=INDICES),
        "material": _material(writer, submesh),
        **({"targets": [columns(rows, sparse=True) for rows in shifts]} if keys else {}),
    }


def _material(writer: Writer, submesh: Submesh) -> int:
    surface: Json = {"metallicFactor": 0, "roughnessFactor": 0.7}
    if submesh.image is not None:
        data = encode_image(submesh.image)
        image = writer.add("images", {"bufferView": writer.view(data), "mimeType": media_type(data)})
        surface["baseColorTexture"] = {"index": writer.add("textures", {"source": image})}
    elif submesh.colours is None:
        surface["baseColorFactor"] = [
            *_linear(np.array(_CLAY if submesh.colour is None else submesh.colour)).tolist(),
            1,
        ]
    cut_out = submesh.image is not None and submesh.image[..., 3].min() < 128
    material = {"pbrMetallicRoughness": surface, "doubleSided": True, "alphaMode": "MASK" if cut_out else "OPAQUE"}
    return writer.add("materials", material)


def _unique_rows(*columns: Array) -> tuple[Array, Array]:
    """The index of each distinct row's first occurrence, and for each row the number of its distinct row."""
    rows = np.ascontiguousarray(np.hstack(columns)) + 0
    whole = rows.view(np.dtype((np.void, rows.strides[0]))).ravel()
    _, first, kinds = np.unique(whole, return_index=True, return_inverse=True)
    return first, kinds


def _linear(colours: Array) -> Array:
    return np.asarray((colours[..., :3] / 255) ** 2.2)


def _stem(file: str) -> str:
    return PurePosixPath(file).stem
