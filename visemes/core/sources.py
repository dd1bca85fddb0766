"""The C sources. The build script reads this file too, so it imports nothing of the package."""

import hashlib
from pathlib import Path

FOLDER = Path(__file__).parent
LIBRARY = FOLDER / "core.bin"


def sources(*, for_python: bool) -> list[Path]:
    """Python's library also has single stages, and the inner loops of alignment."""
    return [path for path in sorted(FOLDER.rglob("*.c")) if for_python or path.parent.name != "python"]


def digest() -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in sorted(FOLDER.rglob("*.[ch]")))).hexdigest()
