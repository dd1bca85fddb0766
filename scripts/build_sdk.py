"""Cross-compiles the core for games and pages, and writes it to dist/sdk with its model and the plugins."""

import argparse
import shutil
import tempfile
from pathlib import Path
from typing import NamedTuple

from build_core import LIBRARY_FLAGS, ROOT, sources, zig_cc
from platforms import TRIPLES
from unity_package import write_package


class Library(NamedTuple):
    file: str
    flags: tuple[str, ...]


_LINUX = ("-shared", "-Wl,-soname,libvisemes.so")
_MACOS = ("-shared", "-Wl,-install_name,@rpath/libvisemes.dylib", "-Wl,-headerpad_max_install_names")
# The module has no imports. JavaScript needs malloc and free to pass it arrays.
_WASM = ("-msimd128", "-mexec-model=reactor", "-rdynamic", "-Wl,--export=malloc,--export=free,-z,stack-size=262144")
_LIBRARIES = {
    "linux": Library("libvisemes.so", _LINUX),
    "windows": Library("visemes.dll", ("-shared",)),
    "macos": Library("libvisemes.dylib", _MACOS),
    "wasm32": Library("visemes.wasm", _WASM),
}
_STAND_IN = ROOT / "plugins/ovrlipsync"
_COPIED = {
    "include/visemes.h": "visemes/core/visemes.h",
    "include/OVRLipSync.h": "plugins/ovrlipsync/OVRLipSync.h",
    "visemes.model": "assets/recognizer/visemes.model",
    "jaw.c": "demos/jaw.c",
    "ovr_visemes.c": "demos/ovr_visemes.c",
    "README.md": "docs/reference/c-library.md",
    "LICENSE": "LICENSE",
    "NOTICE": "NOTICE",
}


def _library(target: str) -> Library:
    return _LIBRARIES[target.partition("-")[0]]


def build_library(name: str, folder: Path, *more: str | Path, stem: str = "visemes") -> None:
    """`more` adds sources and flags, and `stem` renames the library, as for the OVRLipSync stand-in."""
    kind = _library(name)
    library, *flags = (text.replace("visemes", stem) for text in (kind.file, *kind.flags))
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        built, import_library = Path(temporary, library), Path(temporary, f"{stem}.lib")
        windows = [f"-Wl,--out-implib,{import_library}"] if name.startswith("windows") else []
        zig_cc("-target", TRIPLES[name], *LIBRARY_FLAGS, *flags, *windows, *sources(), *more, "-o", built)
        for path in (built, import_library) if windows else (built,):
            shutil.copy(path, folder)


def build_stand_in(name: str, folder: Path) -> None:
    exports = [f"-Wl,--version-script,{_STAND_IN / 'exports.map'}"] if name.startswith("linux") else []
    build_library(name, folder, *sorted(_STAND_IN.glob("*.c")), *exports, stem="OVRLipSync")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"some of {', '.join(TRIPLES)}; all by default")
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "dist/sdk")
    args = parser.parse_args()
    if unknown := [name for name in args.targets if name not in TRIPLES]:
        parser.error(f"there is no target {unknown[0]}; use {', '.join(TRIPLES)}")
    (args.output / "include").mkdir(parents=True, exist_ok=True)
    for name, source in _COPIED.items():
        shutil.copyfile(ROOT / source, args.output / name)
    for name in args.targets or TRIPLES:
        build_library(name, args.output / name)
        print(args.output / name / _library(name).file)
        if name != "wasm32":
            build_stand_in(name, args.output / name)
    print(write_package(args.output))


if __name__ == "__main__":
    main()
