"""Where each result of a batch goes."""

import argparse
from pathlib import Path

from visemes import InputError

from ..terminal import messages
from .recordings import Recording, result_names


def destinations(args: argparse.Namespace, recordings: list[Recording], suffix: str) -> list[Path | None]:
    """A file for each recording, or None for standard output."""
    if args.out_dir:
        if args.out_dir.exists() and not args.out_dir.is_dir():
            raise InputError(f"{args.out_dir}: this is a file; give --out-dir a folder")
        names = result_names(recordings, suffix)
        for recording, name in zip(recordings, names, strict=True):
            if name.name != recording.relative.stem + suffix:
                messages.warning(f"{recording.path}: another input has the same stem, so its result is {name}")
        return [args.out_dir / name for name in names]
    if not args.output or args.output == Path("-"):
        return [None] * len(recordings)
    if len(recordings) > 1:
        raise InputError(f"{args.output}: -o takes one result, but there are {len(recordings)}; use --out-dir")
    if args.output.is_dir():
        raise InputError(f"{args.output}: this is a folder; use --out-dir")
    return [args.output] * len(recordings)
