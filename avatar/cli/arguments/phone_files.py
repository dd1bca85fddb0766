"""--phones: finding the file of timed phones that belongs to a recording."""

import argparse
import os
from pathlib import Path

from visemes import InputError

from ..batch.recordings import find_lines

# In order of preference. A .txt comes last, since it is more often a script.
_SUFFIXES = (".TextGrid", ".textgrid", ".json", ".jsonl", ".csv", ".tsv", ".txt")


def check(args: argparse.Namespace) -> None:
    if not args.phones.exists():
        raise InputError(f"{args.phones}: no such file or folder; check the name")
    if not args.phones.is_dir() and len(find_lines(args.inputs, lambda _: None)) > 1:
        raise InputError(f"{args.phones}: one file cannot time several recordings; give --phones a folder")


def find(args: argparse.Namespace, recording: Path) -> Path | None:
    """In a folder it has the recording's stem, and lies in the same subfolder as the recording or at the top."""
    phones: Path | None = args.phones
    if not (phones and phones.is_dir()):
        return phones
    folders = (path for path in args.inputs if path != recording and recording.is_relative_to(path))
    relative = recording.relative_to(next(folders, recording.parent))
    places = phones / relative, phones / relative.name
    return next(filter(os.path.isfile, (place.with_suffix(suffix) for place in places for suffix in _SUFFIXES)), None)


def require(args: argparse.Namespace, recording: Path) -> Path:
    if found := find(args, recording):
        return found
    raise InputError(f"{recording}: {args.phones} has no {recording.stem}.TextGrid or .json for it; add one")
