"""Compiles visemes/core for Python. The C compiler is in the `ziglang` wheel, so a machine needs none of its own."""

import platform
import runpy
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
# The package cannot be imported before this has run.
_CORE = runpy.run_path(str(ROOT / "visemes/core/sources.py"))

# Without fused multiply-adds, every processor rounds alike.
FLAGS = ("-std=c11", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math", "-Wall", "-Wextra", "-Werror")
LIBRARY_FLAGS = ("-O3", "-s", "-fvisibility=hidden", "-DVISEMES_BUILD")


def sources(*, for_python: bool = False) -> list[Path]:
    return list(_CORE["sources"](for_python=for_python))


def zig_cc(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "ziglang", "cc", *FLAGS, *arguments], check=True)


def build(triple: str | None = None, library: Path = _CORE["LIBRARY"]) -> None:
    """`triple` is the compiler's name for a platform. Without it, the library is for this machine."""
    system = triple.split("-")[1] if triple else platform.system().lower()
    suffix = {"windows": ".dll", "macos": ".dylib", "darwin": ".dylib"}.get(system, ".so")
    # Any processor of the family must run it. Faster kernels are chosen at run time.
    target = ("-target", triple) if triple else ("-mcpu=baseline",)
    with tempfile.TemporaryDirectory() as folder:
        built, digest = Path(folder, f"core{suffix}"), Path(folder, "digest.c")
        # In a file of its own, the digest does not spoil the compiler's cache of the others.
        digest.write_text(f'const char SOURCE_DIGEST[] = "{_CORE["digest"]()}";\n')
        zig_cc(*target, *LIBRARY_FLAGS, "-shared", *sources(for_python=True), digest, "-o", built)
        # A process that has the old one loaded keeps it.
        library.unlink(missing_ok=True)
        shutil.copy(built, library)


if __name__ == "__main__":
    build()
