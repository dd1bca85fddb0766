"""Finds the model and its mapping in whatever is given: a file, a folder or a zip archive."""

import posixpath
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath

from visemes import InputError

from ..errors import broken
from ..mapping.mapping_file import SUFFIX, mapping_path, read_mapping_file
from .container import read_gltf
from .folders import DiskFolder, Folder, ZipFolder, read_file
from .key_faces import read_key_faces
from .mesh_files import MESH_SUFFIXES
from .model import Model

# Reads the bytes and the name of a model's own mapping file, if it has one.
MappingBeside = Callable[[], tuple[bytes, str] | None]

_GLTF_SUFFIXES = (".vrm", ".glb", ".gltf")
_TO_CONVERT = (".fbx", ".blend", ".dae", ".usd", ".usda", ".usdc", ".usdz", ".pmx", ".pmd", ".max", ".ma", ".mb")
_WANTED = "give a .glb, .gltf or .vrm file, or key faces as .obj, .ply, .stl or .off"


def open_source(path: Path, *, name: str, files_read: list[Path]) -> tuple[Model, MappingBeside]:
    """The files that are read beside `path`, or inside it, are added to `files_read`."""
    suffix = path.suffix.lower()
    if path.is_dir():
        return _open_bundle(DiskFolder(path, name=name, files_read=files_read), path)
    data = read_file(path, name=name)
    folder = DiskFolder(path.parent, name=name, files_read=files_read)
    if not data:
        raise broken(name, "it is empty")
    if data.startswith(b"PK") and suffix not in _TO_CONVERT:
        return _open_bundle(ZipFolder(data, name=name), path)
    if suffix in MESH_SUFFIXES:
        others = sorted(other.name for other in path.parent.iterdir() if other.suffix.lower() == suffix)
        model = read_key_faces(
            folder, [other for other in others if other[0] != "." or other == path.name], given=path.name
        )
    else:
        model = _read_model(data, suffix, folder)
    beside = mapping_path(path)
    return model, partial(_read_mapping, folder, beside.name, str(beside))


def _open_bundle(folder: Folder, path: Path) -> tuple[Model, MappingBeside]:
    """A mapping beside a folder or a zip, where the page saves it, outranks one inside."""
    model, inside = _open_folder(folder)
    beside = mapping_path(path)
    return model, partial(read_mapping_file, beside) if beside.is_file() else inside


def _open_folder(folder: Folder) -> tuple[Model, MappingBeside]:
    paths = folder.paths()
    for suffixes in (_GLTF_SUFFIXES, MESH_SUFFIXES, _TO_CONVERT):
        if found := [path for path in paths if path.lower().endswith(suffixes)]:
            break
    else:
        raise InputError(f"{folder.name}: holds no model; {_WANTED}")
    main = PurePosixPath(
        min(found, key=lambda path: (path.count("/"), suffixes.index(path[path.rfind(".") :].lower())))
    )
    folder.base = posixpath.dirname(main)
    beside = [path for path in found if posixpath.dirname(path) == folder.base]
    if suffixes is MESH_SUFFIXES:
        model = read_key_faces(folder, [posixpath.basename(path) for path in beside])
    elif len({PurePosixPath(path).stem for path in beside}) > 1:
        raise InputError(f"{folder.name}: holds {len(beside)} models, {main.name!r} among them; give one of them")
    else:
        folder.name = f"{folder.name}/{main}"
        model = _read_model(folder.file(str(main)) or b"", main.suffix.lower(), folder)

    own = str(main.with_name(main.stem + SUFFIX))
    mapping = own if own in paths else next((path for path in paths if path.lower().endswith(SUFFIX)), own)
    return model, partial(_read_mapping, folder, mapping, mapping)


def _read_mapping(folder: Folder, path: str, name: str) -> tuple[bytes, str] | None:
    return None if (data := folder.file(path)) is None else (data, name)


def _read_model(data: bytes, suffix: str, folder: Folder) -> Model:
    """Recognizes the format by the file's content. The suffix only chooses the error message."""
    name = folder.name
    if data.startswith(b"version https://git-lfs"):
        raise InputError(f"{name}: is a Git LFS pointer in place of the model; run `git lfs pull`")
    if not data.startswith(b"glTF"):
        if suffix in _TO_CONVERT:
            raise InputError(f"{name}: {suffix} files are not read; open it in Blender and export it as glTF (.glb)")
        # JSON, after any byte-order mark.
        if not data[:256].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{"):
            if suffix in _GLTF_SUFFIXES:
                raise broken(name, "it does not begin as glTF does")
            raise InputError(f"{name}: is not a character; {_WANTED}")
    return Model(*read_gltf(data, folder), name=name)
