"""Reads .gltf and .glb files into one document and one buffer, and writes .glb files."""

import base64
import struct
from typing import Any
from urllib.parse import unquote_to_bytes

import numpy as np
from numpy.typing import NDArray

from visemes import InputError, decode_text
from visemes.util.storage import jsonio

from ..errors import broken
from ..limits import MAX_JSON_VALUES, check_limit
from .folders import Folder

Json = dict[str, Any]
Array = NDArray[Any]

MESHOPT = ("EXT_meshopt_compression", "KHR_meshopt_compression")
DRACO = "KHR_draco_mesh_compression"
COMPONENTS = {5120: "<i1", 5121: "<u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT2": 4, "MAT3": 9, "MAT4": 16}
VERTICES, INDICES = 34962, 34963
# Far more than any model needs. A deeper document could not be copied or written again.
_MAX_DEPTH = 200
_SIGNATURES = {b"\x89PNG": "image/png", b"\xff\xd8": "image/jpeg", b"RIFF": "image/webp", b"\xabKTX": "image/ktx2"}


class Writer:
    """Adds data to a document whose buffer 0 is `binary`."""

    def __init__(self, document: Json, binary: bytes = b"") -> None:
        self.document = document
        self.binary = bytearray(binary)

    def add(self, kind: str, item: Json) -> int:
        """Append to one of the document's lists, and give the index."""
        items = self.document.setdefault(kind, [])
        items.append(item)
        return len(items) - 1

    def store(self, data: bytes | memoryview) -> int:
        """Appends the data to the buffer, and returns its offset."""
        self.binary += bytes(-len(self.binary) % 4)
        offset = len(self.binary)
        self.binary += data
        return offset

    def view(self, data: bytes | memoryview, **properties: int) -> int:
        view = {"buffer": 0, "byteOffset": self.store(data), "byteLength": len(data)}
        return self.add("bufferViews", view | properties)

    def accessor(self, rows: Array, *, target: int | None = None, bounds: bool = False, sparse: bool = False) -> int:
        """`sparse` stores only the rows that are not zero, if they are few."""
        rows = rows.reshape(len(rows), -1)
        component = next(code for code, dtype in COMPONENTS.items() if rows.dtype == dtype)
        shape = next(shape for shape, width in WIDTHS.items() if width == rows.shape[1])
        accessor: Json = {"componentType": component, "count": len(rows), "type": shape}
        if bounds:
            accessor |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        # The format allows no empty list, so the first row is always stored.
        if sparse and len(moved := np.union1d(np.flatnonzero(rows.any(axis=1)), [0])) < len(rows) / 2:
            indices = {"bufferView": self.view(moved.astype("<u4").tobytes()), "componentType": 5125}
            values = {"bufferView": self.view(rows[moved].tobytes())}
            accessor["sparse"] = {"count": len(moved), "indices": indices, "values": values}
        else:
            accessor["bufferView"] = self.view(rows.tobytes(), **({"target": target} if target else {}))
        return self.add("accessors", accessor)

    def finish(self) -> tuple[Json, bytes]:
        self.store(b"")
        self.document["buffers"] = [{"byteLength": len(self.binary)}, *self.document.get("buffers", [])[1:]]
        return self.document, bytes(self.binary)


def write_glb(document: Json, binary: bytes) -> bytes:
    text = jsonio.encode(document)
    text += b" " * (-len(text) % 4)
    header = struct.pack("<4sIII4s", b"glTF", 2, 28 + len(text) + len(binary), len(text), b"JSON")
    return b"".join([header, text, struct.pack("<I4s", len(binary), b"BIN"), binary])


def read_gltf(data: bytes, folder: Folder) -> tuple[Json, bytes]:
    """The result refers to no other file. A second buffer, if any, is the empty one that meshopt unpacks into."""
    name = folder.name
    text, chunk = _chunks(data, name) if data.startswith(b"glTF") else (data, b"")
    # Embedded buffers are long strings, which cost no more than their size.
    structure = text.count(b",") + text.count(b"[") + text.count(b"{")
    check_limit(name, "values in its JSON", structure, MAX_JSON_VALUES)
    document = _parse(text, name)
    if not str(document["asset"]["version"]).startswith("2"):
        raise InputError(f"{name}: is not glTF 2; export it again as glTF 2.0")
    return _embed(document, chunk, folder)


def media_type(data: bytes | memoryview) -> str | None:
    return next((kind for start, kind in _SIGNATURES.items() if data[: len(start)] == start), None)


def meshopt_of(view: Json) -> Json | None:
    extensions = view.get("extensions", {})
    return next((extensions[name] for name in MESHOPT if name in extensions), None)


def item(items: list[Any], index: object) -> Any:
    """Python would take a negative index from the end."""
    if type(index) is not int or not 0 <= index < len(items):
        raise ValueError(f"it refers to item {index!r} in a list of {len(items)}")
    return items[index]


def _chunks(data: bytes, name: str) -> tuple[bytes, bytes]:
    if len(data) < 20:
        raise broken(name, "it is cut short")
    version, length, text_length, kind = struct.unpack_from("<III4s", data, 4)
    if version == 1:
        raise InputError(f"{name}: is glTF 1; export it again as glTF 2.0")
    if length > len(data):
        raise broken(name, f"it is cut short, at {len(data):,} of {length:,} bytes")
    if kind != b"JSON":
        raise broken(name, "it does not begin with its JSON")
    end = 20 + text_length
    size, kind = struct.unpack_from("<I4s", data, end) if end + 8 <= len(data) else (0, b"")
    return data[20:end].rstrip(b"\0"), data[end + 8 : end + 8 + size] if kind == b"BIN\0" else b""


def _parse(text: bytes, name: str) -> Json:
    try:
        document = jsonio.decode(text)
    except jsonio.JsonError:
        # Some exporters write a byte-order mark, a legacy code page, or NaN among their extras.
        try:
            document = jsonio.decode(decode_text(text, name=name), lenient=True, not_finite="0")
        except ValueError as error:
            raise broken(name, "its JSON is damaged") from error
    if not isinstance(document, dict) or "asset" not in document:
        raise InputError(f"{name}: is JSON, but not a glTF model; give a .glb, .gltf or .vrm file")
    if _is_deeper(document, _MAX_DEPTH):
        raise broken(name, "its JSON is nested too deeply")
    return document


def _is_deeper(value: Json | list[Any], depth: int) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return depth == 0 or any(_is_deeper(item, depth - 1) for item in items if isinstance(item, dict | list))


def _embed(document: Json, chunk: bytes, folder: Folder) -> tuple[Json, bytes]:
    writer = Writer(document)
    places = []
    for index, buffer in enumerate(document.get("buffers", [])):
        data = _read_uri(buffer["uri"], folder) if "uri" in buffer else b"" if index else chunk
        places.append((writer.store(data), len(data)))

    unpacked = 0
    for view in document.get("bufferViews", []):
        stored = meshopt_of(view) or view
        start, size = item(places, stored["buffer"])
        offset = stored.get("byteOffset", 0)
        if not 0 <= offset <= offset + stored["byteLength"] <= size:
            raise broken(folder.name, "its data is shorter than it says")
        stored |= {"buffer": 0, "byteOffset": start + offset}
        if stored is not view:
            view |= {"buffer": 1, "byteOffset": unpacked}
            unpacked += view["byteLength"] + -view["byteLength"] % 4

    document["buffers"] = [{}]
    if unpacked:
        extension = next((name for name in MESHOPT if name in document.get("extensionsUsed", [])), MESHOPT[0])
        document["buffers"].append({"byteLength": unpacked, "extensions": {extension: {"fallback": True}}})
        document["extensionsRequired"] = sorted({*document.get("extensionsRequired", []), extension})
    for image in document.get("images", []):
        if "uri" in image:
            data = _read_uri(image.pop("uri"), folder)
            image |= {"bufferView": writer.view(data), "mimeType": media_type(data) or "image/png"}
    return writer.finish()


def _read_uri(uri: str, folder: Folder) -> bytes:
    if uri[:5].lower() != "data:":
        return folder.read(uri)
    header, _, payload = uri.partition(",")
    return base64.b64decode(payload + "==") if header.endswith(";base64") else unquote_to_bytes(payload)
