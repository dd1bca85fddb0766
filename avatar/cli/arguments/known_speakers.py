"""The options that say who may be speaking in a recording, and how many people do."""

import argparse
import unicodedata
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from visemes import Profile


def add_arguments(parser: argparse._ActionsContainer, *, without: str) -> None:
    parser.add_argument(
        "--speakers",
        type=Path,
        nargs="+",
        action="extend",
        metavar="PROFILE",
        help=f"profiles from `avatar calibrate`, or folders of them; named by their files (default: {without})",
    )
    parser.add_argument(
        "--speaker-count", type=_count, metavar="N", help="how many people speak (default: as many as are heard)"
    )


def _count(text: str) -> int:
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of people; give a whole number from 1")
    return int(text)


def load(paths: list[Path] | None) -> "dict[str, Profile]":
    """The profiles in these files and folders, each under its file's stem."""
    from visemes import InputError, Profile

    files: dict[str, Path] = {}
    for path in paths or ():
        found = _profiles_in(path) if path.is_dir() else [path]
        if not found:
            raise InputError(f"{path}: has no profiles; make one with `avatar calibrate`")
        for file in found:
            if (other := files.setdefault(unicodedata.normalize("NFC", file.stem), file)).resolve() != file.resolve():
                raise InputError(f"{file}: has the same name as {other}; rename one of them")
    return {name: Profile.load(file) for name, file in files.items()}


def _profiles_in(folder: Path) -> list[Path]:
    from ..batch.recordings import is_json_of

    files = sorted(folder.iterdir())
    return [path for path in files if not path.name.startswith(".") and is_json_of("visemes-profile", path)]
