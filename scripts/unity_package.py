"""Assembles the Unity package from plugins/unity, the model and the libraries of an SDK."""

import hashlib
import json
import runpy
import shutil
import struct
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]


class Plugin(NamedTuple):
    """`player`, `editor_os` and `cpu` are Unity's names."""

    libraries: tuple[str, ...]
    player: str
    editor_os: str
    cpu: str


_PLUGINS = {
    "Linux": Plugin(("linux-x86_64/libvisemes.so",), "Linux64", "Linux", "x86_64"),
    "Windows": Plugin(("windows-x86_64/visemes.dll",), "Win64", "Windows", "x86_64"),
    "macOS": Plugin(("macos-x86_64/libvisemes.dylib", "macos-arm64/libvisemes.dylib"), "OSXUniversal", "OSX", "AnyCPU"),
}
_IMPORTER = """\
PluginImporter:
  serializedVersion: 2
  platformData:
  - first:
      Any:
    second:
      enabled: 0
      settings: {{}}
  - first:
      Editor: Editor
    second:
      enabled: 1
      settings:
        CPU: {cpu}
        DefaultValueInitialized: true
        OS: {editor_os}
  - first:
      Standalone: {player}
    second:
      enabled: 1
      settings:
        CPU: {cpu}
"""
_FAT_MAGIC, _PAGE_BITS = 0xCAFEBABE, 14


def _universal(libraries: list[bytes]) -> bytes:
    """One Mach-O file for several processors, as Apple's `lipo` makes it."""
    page = 1 << _PAGE_BITS
    header, body = struct.pack(">II", _FAT_MAGIC, len(libraries)), b""
    for library in libraries:
        cpu, subtype = struct.unpack_from("<II", library, 4)
        header += struct.pack(">5I", cpu, subtype, page + len(body), len(library), _PAGE_BITS)
        body += library + bytes(-len(library) % page)
    return header.ljust(page, b"\0") + body


def write_package(sdk: Path) -> Path:
    """Writes the package to `sdk/unity`, with whichever libraries have been built in `sdk`."""
    package = sdk / "unity"
    shutil.rmtree(package, ignore_errors=True)
    shutil.copytree(ROOT / "plugins/unity", package)
    (package / "Runtime/Resources").mkdir()
    shutil.copyfile(sdk / "visemes.model", package / "Runtime/Resources/visemes-model.bytes")
    documents = {"README.md": "docs/reference/unity.md", "LICENSE.md": "LICENSE", "NOTICE.md": "NOTICE"}
    for name, source in documents.items():
        shutil.copyfile(ROOT / source, package / name)
    manifest = json.loads((package / "package.json").read_bytes())
    manifest["version"] = runpy.run_path(str(ROOT / "avatar/__init__.py"))["__version__"]
    (package / "package.json").write_text(json.dumps(manifest, indent=2) + "\n", "utf-8")

    importers = {}
    for system, plugin in _PLUGINS.items():
        if libraries := [(sdk / name).read_bytes() for name in plugin.libraries if (sdk / name).exists()]:
            path = package / "Plugins" / system / Path(plugin.libraries[0]).name
            path.parent.mkdir(parents=True)
            path.write_bytes(_universal(libraries) if system == "macOS" else libraries[0])
            importers[path] = _IMPORTER.format_map(plugin._asdict())

    # Unity ignores a packaged file that has no .meta. Scenes refer to its GUID, so that depends only on the path.
    for path in list(package.rglob("*")):
        guid = hashlib.sha256(f"{manifest['name']}/{path.relative_to(package).as_posix()}".encode()).hexdigest()[:32]
        kind = "folderAsset: yes\n" if path.is_dir() else importers.get(path, "")
        Path(f"{path}.meta").write_text(f"fileFormatVersion: 2\nguid: {guid}\n{kind}", "utf-8")
    return package
