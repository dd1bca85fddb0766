"""What the commands that take AUDIO... share: workers, skipping what is finished, and going on after a bad file."""

import argparse
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ...track_formats import Format, Result
from ..arguments import options

if TYPE_CHECKING:
    from .recordings import Recording

Given = TypeVar("Given")

_USUAL_WORKERS = "the cores, if there are many recordings"


def add_arguments(parser: argparse.ArgumentParser, *, sheets: bool = False, workers: str = _USUAL_WORKERS) -> None:
    kinds = "audio or video files, or folders of them" + ", or a CSV or XLSX sheet of lines" * sheets
    parser.add_argument("inputs", nargs="+", type=Path, metavar="AUDIO", help=kinds)
    options.add_channel(parser)
    add_destination(parser, workers=workers)


def add_destination(parser: argparse.ArgumentParser, *, workers: str = _USUAL_WORKERS) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write one result here, not to standard output"
    )
    where.add_argument("--out-dir", type=Path, metavar="DIR", help="write each result here, named after its recording")
    parser.add_argument(
        "--force", action="store_true", help="also redo results in --out-dir that are up to date or edited"
    )
    options.add_workers(parser, without=workers)


def run(
    args: argparse.Namespace,
    read: Callable[["Recording"], Given],
    process: Callable[..., Result],
    file_format: Format[Result],
    *,
    side_file: Callable[[Path], Path | None],
    lines: bool = False,
    find: Callable[[list[Path], Callable[[Exception], None]], list["Recording"]] | None = None,
    opener: Callable[[Path], AbstractContextManager[Any]] | None = None,
) -> int:
    """Write `process(audio, read(recording))` for each recording. The exit status is 1 if any failed.

    `read` runs here, and gives what else belongs to the recording, such as its script. Its repr must show all of that.
    `side_file` gives the file that `read` would find for a recording, which no result may replace.
    `process` runs in the workers, and must pickle. With `lines`, an input may be a sheet, and `process` also gets each
    line's own `seed`, `lang` and `style`. `find` and `opener` are for inputs that are not audio.
    """
    from visemes import open_audio

    from .lines import Lines
    from .recordings import find_lines, find_recordings
    from .running import Batch

    batch = Batch(args, read, file_format, Lines(args) if lines else None)
    batch.find(find or (find_lines if lines else find_recordings))
    batch.run(opener or partial(open_audio, channel=args.channel), process, side_file)
    return batch.exit_status
