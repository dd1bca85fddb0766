"""avatar export: saved or edited tracks to any format."""

import argparse
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from .. import batch
from ..arguments import formats

if TYPE_CHECKING:
    from visemes import Track


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", type=Path, metavar="TRACK", help="tracks in JSON, or folders of them")
    batch.add_destination(parser)
    formats.add_track_format(parser)


def run(args: argparse.Namespace) -> int:
    from ..batch.recordings import find_tracks

    file_format = formats.track_format(args)
    if file_format.names_recording:
        file_format = replace(file_format, write=partial(_write_for_recording, file_format.write))
    return batch.run(
        args, lambda _: None, _unchanged, file_format, side_file=lambda _: None, find=find_tracks, opener=_loaded
    )


@contextmanager
def _loaded(path: Path) -> Iterator["Track"]:
    from visemes import CURVES, InputError, Track

    from ...inputs import AUDIO_SUFFIXES

    if path.suffix.lower() in AUDIO_SUFFIXES:
        raise InputError(f"{path}: is a recording, not a track; give it to `avatar animate` or `avatar align`")
    track = Track.load(path)
    if unknown := sorted(track.curves.keys() - CURVES):
        warnings.warn(f"{path}: only JSON keeps the unknown curves {', '.join(unknown)[:200]}", stacklevel=1)
    yield track


def _unchanged(track: "Track", _: None) -> "Track":
    return track


def _write_for_recording(write: Callable[..., None], track: "Track", path: Path, file: BinaryIO) -> None:
    """Rhubarb's files name the recording, and a track does not."""
    from ..batch.recordings import with_audio_suffix

    write(track, with_audio_suffix(path.with_suffix("")) or path.with_suffix(".wav"), file)
