"""Compressed geometry and images. Each library is imported when a file needs it."""

import io
import struct
import warnings

import numpy as np

from visemes import InputError, require_extra

from ..errors import MissingDecoderError
from .container import Array, Json, media_type


def unpack_meshopt(data: memoryview, settings: Json) -> bytes:
    import meshopt

    count, stride, mode = settings["count"], settings["byteStride"], settings["mode"]
    try:
        rows = meshopt.decode_gltf_buffer(bytes(data), count, stride, mode, settings.get("filter", "NONE"))
    except RuntimeError as error:
        raise ValueError("its meshopt data is damaged") from error
    return bytes(rows.tobytes())


def unpack_draco(data: memoryview, ids: dict[str, int]) -> tuple[dict[str, Array], Array]:
    """Attributes as they are stored, and indices."""
    import DracoPy

    try:
        mesh = DracoPy.decode(bytes(data))
        attributes = {key: np.asarray(mesh.get_attribute_by_unique_id(id_)["data"]) for key, id_ in ids.items()}
        return attributes, np.asarray(mesh.faces, np.uint32).ravel()
    except Exception as error:
        raise ValueError("its Draco data is damaged") from error


def draco_triangles(data: memoryview) -> int:
    """The number of triangles in Draco's header, or a third of its number of points if that is larger."""
    magic, major, minor, kind, method, flags = struct.unpack_from("<5s4BH", data)
    if magic != b"DRACO" or (major, minor, kind) != (2, 2, 1):
        raise ValueError("its Draco data is not a mesh of version 2.2")
    file = io.BytesIO(data[11:])
    if flags & 0x8000:
        for _ in range(_varint(file)):
            _varint(file)
            _skip_metadata(file)
        _skip_metadata(file)
    if method:
        file.read(1)
        points, triangles = _varint(file), _varint(file)
    else:
        triangles, points = _varint(file), _varint(file)
    return max(triangles, points // 3)


def _skip_metadata(file: io.BytesIO) -> None:
    for _ in range(_varint(file)):
        file.read(file.read(1)[0])
        file.read(_varint(file))
    for _ in range(_varint(file)):
        file.read(file.read(1)[0])
        _skip_metadata(file)


def _varint(file: io.BytesIO) -> int:
    number = 0
    for shift in range(0, 35, 7):
        byte = file.read(1)[0]
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number


def image_size(data: memoryview) -> tuple[int, int]:
    """The width and height in the image's header. They are (0, 0) for a format that glTF does not have."""
    from PIL import JpegImagePlugin

    match media_type(data):
        case "image/png":
            return struct.unpack_from(">II", data, 16)
        case "image/ktx2":
            return struct.unpack_from("<II", data, 20)
        case "image/webp":
            return _webp_size(data)
        case "image/jpeg":
            try:
                width, height = JpegImagePlugin.JpegImageFile(io.BytesIO(data)).size
            except (OSError, SyntaxError) as error:
                raise ValueError("one of its JPEG images is damaged") from error
            return width, height
    return 0, 0


def _webp_size(data: memoryview) -> tuple[int, int]:
    # Pillow would allocate the whole picture to tell this.
    kind = bytes(data[12:16])
    if kind == b"VP8X":
        return int.from_bytes(data[24:27], "little") + 1, int.from_bytes(data[27:30], "little") + 1
    if kind == b"VP8L":
        bits = int.from_bytes(data[21:25], "little")
        return (bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1
    width, height = struct.unpack_from("<HH", data, 26)
    return width & 0x3FFF, height & 0x3FFF


def unpack_image(data: memoryview, *, name: str) -> Array:
    """(height, width, 4) bytes, the top row first."""
    from PIL import Image

    if media_type(data) == "image/ktx2":
        return _unpack_ktx2(data, name)
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            return np.asarray(Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "WEBP"]).convert("RGBA"))
    except (OSError, SyntaxError, Image.DecompressionBombError) as error:
        raise ValueError("one of its images is damaged, or is not PNG, JPEG, WebP or KTX2") from error


def _unpack_ktx2(data: memoryview, name: str) -> Array:
    try:
        opengl_basisu = require_extra("render", "opengl_basisu")
    except InputError as error:
        raise MissingDecoderError(f"{name}: has KTX2 textures, and {error}") from error
    try:
        return np.asarray(opengl_basisu.open(data).transcode(opengl_basisu.Target.RGBA8).data)
    except Exception as error:
        raise ValueError("one of its KTX2 images is damaged") from error
