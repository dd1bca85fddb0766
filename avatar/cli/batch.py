"""What the commands that take AUDIO... share: workers, skipping what is finished, and going on after a bad file."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TypeVar

from ..track_formats import Format, Result
from . import messages, options
from .progress import Progress

Given = TypeVar("Given")

# A worker takes as long to start as this many lines of dialogue take to animate.
_RECORDINGS_PER_WORKER = 40
# Unless more are asked for. Each holds its own copy of the engine.
_MOST_WORKERS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="+", type=Path, metavar="AUDIO", help="audio or video files, or folders of them")
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write one result here, not to standard output"
    )
    where.add_argument("--out-dir", type=Path, metavar="DIR", help="write each result here, named after its recording")
    parser.add_argument("--force", action="store_true", help="also redo the results in --out-dir that are up to date")
    options.add_workers(parser, default=None, without="the cores, if there are many recordings")


def run(
    args: argparse.Namespace,
    read: Callable[[Path], Given],
    process: Callable[[Path, Given], Result],
    file_format: Format[Result],
) -> int:
    """Write `process(recording, read(recording))` for each recording. The exit status is 1 if any failed.

    `read` runs here, and gives what else belongs to the recording, such as its script. Its repr must show all of that.
    `process` runs in the workers, and must pickle.
    """
    from ..jobs import run_jobs
    from .destinations import destinations
    from .finished import Finished
    from .recordings import find_recordings
    from .tasks import Maker, Task, store

    failures = skipped = 0

    def fail(problem: Exception, about: Path | str | None = None) -> None:
        nonlocal failures
        failures += 1
        messages.report(problem, about=about)

    recordings = find_recordings(args.audio, fail)
    places = destinations(args, recordings, file_format.suffix)

    def tasks() -> Iterator[Task[Given]]:
        nonlocal skipped
        for recording, destination in zip(recordings, places, strict=True):
            try:
                given = read(recording.path)
                place = recording.path.absolute() if file_format.names_recording else None
                key = finished.key(recording.path, given, file_format.contents, place)
                if not (destination and finished.has(destination, key)):
                    yield Task.of(recording.path, given, destination, key, is_remote=bool(args.cluster))
                    continue
                skipped += 1
            except Exception as problem:
                fail(problem, recording.path)
            progress.advance()

    outcomes = run_jobs(
        Maker(process, file_format),
        tasks(),
        workers=max(1, min(args.workers, len(recordings))) if args.workers else _usual_workers(len(recordings)),
        cluster=args.cluster,
        ordered=not args.out_dir,
    )
    with Finished(args) as finished, Progress(len(recordings), "files") as progress, closing(outcomes):
        for task, outcome in outcomes:
            if isinstance(outcome, Exception):
                fail(outcome, task.recording)
            elif task.destination is None:
                messages.status("")
                sys.stdout.buffer.write(outcome or b"")
                sys.stdout.buffer.flush()
            else:
                try:
                    store(task.destination, outcome)
                    finished.add(task.destination, task.key)
                except OSError as problem:
                    fail(problem, task.destination)
            progress.advance(label=task.recording.name)
    if skipped:
        messages.note(f"{skipped} of {len(recordings)} results were up to date, and were kept; --force redoes them")
    return 1 if failures else 0


def _usual_workers(recordings: int) -> int:
    from ..jobs import cores

    return max(1, min(cores(), _MOST_WORKERS, recordings // _RECORDINGS_PER_WORKER))
