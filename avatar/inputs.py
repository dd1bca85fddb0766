"""The files that users name: which are recordings, which names mean one file, and which a result must not replace."""

import os
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from visemes import InputError

AUDIO_SUFFIXES = frozenset(
    """.aac .ac3 .aif .aifc .aiff .amr .ape .au .awb .bwf .caf .dts .eac3 .ec3 .flac .m4a .m4b .mka .mp2 .mp3 .oga .ogg
    .opus .ra .spx .w64 .wav .weba .wma .wv
    .3g2 .3gp .asf .avi .dv .f4v .flv .m2t .m2ts .m4v .mkv .mov .mp4 .mpe .mpeg .mpg .mxf .ogv .rm .rmvb .trp .vob .webm
    .wmv .wtv""".split()  # noqa: SIM905
)

# It is equal for all the paths that lead to one file or folder.
Identity = tuple[int, int] | str


def identity(path: str | os.PathLike[str]) -> Identity | None:
    """Follows links, and ignores case where the disk does. None if there is no such file."""
    try:
        # A result's folders are made before it is written, so "new/../a.wav" is "a.wav".
        status = Path(real := os.path.realpath(path)).stat()
    except (OSError, ValueError):
        return None
    # Some network drives report an inode number of 0 for every file.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.normcase(real)


def file_key(name: str | Path) -> str:
    """On Windows and macOS, names that differ only in case or in the coding of accents are one file."""
    return unicodedata.normalize("NFC", str(name)).casefold()


def refuse_folder(output: Path) -> None:
    if output.is_dir():
        raise InputError(f"{output}: this is a folder; give -o the name of a file")


def protect_inputs(inputs: Iterable[str | os.PathLike[str] | None], results: Iterable[Path | None]) -> None:
    """Raises InputError if a result is one of the inputs, under any name."""
    existing = {found: result for result in results if result and (found := identity(result))}
    for path in filter(None, inputs if existing else ()):
        if (found := identity(path)) in existing:
            other_name = "" if existing[found] == Path(path) else f" (as {existing[found]})"
            raise InputError(f"{path}: a result{other_name} would overwrite this input; write it somewhere else")
