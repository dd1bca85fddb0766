"""What the commands that take AUDIO... share: workers, skipping what is finished, and going on after a bad file."""

import argparse
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ...track_formats import Format, Result
from .. import messages, options
from ..progress import Progress

if TYPE_CHECKING:
    from visemes import AudioFile

Given = TypeVar("Given")

# A worker takes as long to start as this many lines of dialogue take to animate.
_RECORDINGS_PER_WORKER = 40
# Unless more are asked for. Each holds its own copy of the engine.
_MOST_WORKERS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("audio", nargs="+", type=Path, metavar="AUDIO", help="audio or video files, or folders of them")
    options.add_channel(parser)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write one result here, not to standard output"
    )
    where.add_argument("--out-dir", type=Path, metavar="DIR", help="write each result here, named after its recording")
    parser.add_argument(
        "--force", action="store_true", help="also redo results in --out-dir that are up to date or edited"
    )
    options.add_workers(parser, default=None, without="the cores, if there are many recordings")


def run(
    args: argparse.Namespace,
    read: Callable[[Path], Given],
    process: Callable[["AudioFile", Given], Result],
    file_format: Format[Result],
    *,
    side_file: Callable[[Path], Path | None],
) -> int:
    """Write `process(audio, read(recording))` for each recording. The exit status is 1 if any failed.

    `read` runs here, and gives what else belongs to the recording, such as its script. Its repr must show all of that.
    `side_file` gives the file that `read` would find for a recording, which no result may replace.
    `process` runs in the workers, and must pickle.
    """
    from ...inputs import protect_inputs
    from ...jobs import run_jobs
    from .destinations import destinations
    from .manifest import Manifest, State
    from .recordings import find_recordings
    from .tasks import Task, TaskFunction, store

    failures = skipped = 0

    def fail(problem: Exception, about: Path | str | None = None) -> None:
        nonlocal failures
        failures += 1
        messages.report(problem, about=about)

    recordings = find_recordings(args.audio, fail)
    places = destinations(args, recordings, suffix := file_format.suffix)

    def inputs() -> Iterable[Path | None]:
        yield from (*options.files_named(args), *file_format.inputs)
        for recording in recordings:
            yield from (recording.path, side_file(recording.path))

    protect_inputs(inputs(), places)
    if args.output and not vars(args).get("format") and args.output.suffix.lower() not in ("", suffix.lower()):
        messages.warning(f"{args.output}: is written as JSON, since this command has no format of that suffix")

    def tasks() -> Iterator[Task[Given]]:
        nonlocal skipped
        for recording, destination in zip(recordings, places, strict=True):
            try:
                given = read(recording.path)
                place = recording.path.absolute() if file_format.names_recording else None
                key = manifest.key(recording.path, given, file_format.contents, place)
                state = manifest.state(destination, key)
                if state is State.UP_TO_DATE:
                    skipped += 1
                elif state is State.EDITED:
                    _warn_kept(destination)
                else:
                    how = {"may_replace": state is State.REPLACEABLE, "is_remote": bool(args.cluster)}
                    yield Task.of(recording.path, given, destination, key, **how)
                    continue
            except Exception as problem:
                fail(problem, recording.path)
            progress.advance()

    outcomes = run_jobs(
        TaskFunction(process, file_format, args.channel),
        tasks(),
        workers=max(1, min(args.workers, len(recordings))) if args.workers else _usual_workers(len(recordings)),
        cluster=args.cluster,
        ordered=not args.out_dir,
    )
    with Manifest(args) as manifest, Progress(len(recordings), "files") as progress, closing(outcomes):
        for task, outcome in outcomes:
            if isinstance(outcome, Exception):
                fail(outcome, task.recording)
            elif task.destination is None:
                messages.status("")
                sys.stdout.buffer.write(outcome or b"")
                sys.stdout.buffer.flush()
            else:
                try:
                    if task.may_replace or task.destination.read_bytes() == outcome:
                        store(task.destination, outcome)
                        manifest.add(task.destination, task.key)
                    else:
                        _warn_kept(task.destination)
                except OSError as problem:
                    fail(problem, task.destination)
            progress.advance(label=task.recording.name)
    if skipped:
        messages.note(f"{skipped} of {len(recordings)} results were up to date, and were kept; --force redoes them")
    return 1 if failures else 0


def _warn_kept(result: Path | None) -> None:
    messages.warning(f"{result}: was edited, or was not made here, so it is kept; --force replaces it")


def _usual_workers(recordings: int) -> int:
    from ...jobs import cores

    return max(1, min(cores(), _MOST_WORKERS, recordings // _RECORDINGS_PER_WORKER))
