"""Reads OBJ, PLY, STL and OFF through trimesh."""

import io
import logging
import posixpath
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from visemes import InputError, decode_text

from .. import limits
from ..errors import broken
from .container import Array
from .folders import Folder

MESH_SUFFIXES = (".obj", ".ply", ".stl", ".off")
_IMAGE_FORMATS = ["PNG", "JPEG", "WEBP", "BMP", "TIFF", "TGA"]
# It would print tracebacks about files that it reads well.
logging.getLogger("trimesh").addHandler(logging.NullHandler())


@dataclass(frozen=True)
class Submesh:
    """The triangles of one material. The first three have a row for each corner. Colours are RGBA bytes."""

    corners: Array
    uv: Array | None = None
    colours: Array | None = None
    colour: Array | None = None
    image: Array | None = None


def read_submeshes(file: str, data: bytes, folder: Folder, *, with_materials: bool) -> list[Submesh]:
    import trimesh

    kind = posixpath.splitext(file)[1][1:].lower()
    # trimesh makes objects of every line before anything can be counted.
    limits.check_limit(folder.name, f"lines in {file!r}", data.count(b"\n"), limits.MAX_MESH_LINES)
    if kind in ("obj", "off"):
        data = decode_text(data, name=file).encode()
    side_files = _SideFiles(folder)
    try:
        scene = trimesh.load_scene(io.BytesIO(data), kind, side_files, process=False, skip_materials=not with_materials)
        meshes = [mesh for mesh in scene.geometry.values() if len(getattr(mesh, "faces", ()))]
        submeshes = [_submesh(mesh) if with_materials else Submesh(mesh.triangles.reshape(-1, 3)) for mesh in meshes]
    except Exception as error:
        raise broken(folder.name, f"{file!r} cannot be read as {kind.upper()}") from error
    if not submeshes or not all(np.isfinite(submesh.corners).all() for submesh in submeshes):
        raise broken(folder.name, f"{file!r} has no valid triangles")
    for problem in side_files.problems:
        warnings.warn(f"{problem}; it is shown without that", stacklevel=2)
    return submeshes


def _submesh(mesh: Any) -> Submesh:
    order, visual = mesh.faces.ravel(), mesh.visual
    corners = np.asarray(mesh.vertices)[order]
    if visual.kind != "texture":
        return Submesh(corners, colours=np.asarray(visual.vertex_colors)[order] if visual.kind else None)
    image = getattr(visual.material, "image", None)
    # trimesh makes up an image of 2 by 2 where there is none.
    if image is None or image.size == (2, 2) or visual.uv is None or len(visual.uv) != len(mesh.vertices):
        return Submesh(corners, colour=visual.material.main_color if image is None else None)
    return Submesh(corners, uv=np.asarray(visual.uv)[order] * [1, -1] + [0, 1], image=np.asarray(image.convert("RGBA")))


class _SideFiles:
    """The resolver through which trimesh reads materials and textures.

    trimesh ignores a failure, so it is recorded here.
    """

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._pixels = 0
        self.problems: list[str] = []

    def get(self, reference: str) -> bytes:
        from PIL import Image

        name = self._folder.name
        try:
            data = self._folder.read(reference.strip())
            if reference.strip().lower().endswith(".mtl"):
                return decode_text(data, name=reference).encode()
            width, height = Image.open(io.BytesIO(data), formats=_IMAGE_FORMATS).size
            self._pixels += width * height
            limits.check_limit(name, "pixels in its images", self._pixels, limits.MAX_PIXELS)
        except InputError as error:
            self.problems.append(str(error).rpartition("; ")[0])
            raise
        except (OSError, Image.DecompressionBombError):
            self.problems.append(f"{name}: {reference[:200]!r} is not an image that can be read")
            raise
        return data

    __getitem__ = get
