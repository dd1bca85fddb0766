"""One run of a batch: from its inputs to tasks, and from their outcomes to files."""

import argparse
import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, closing
from pathlib import Path
from typing import Any, Generic, TypeVar

from visemes import InputError

from ...inputs import protect_inputs
from ...jobs import cores, run_jobs
from ...track_formats import Format, Result, clip_name
from ..arguments import options
from ..terminal import messages
from ..terminal.progress import Progress
from .destinations import destinations
from .lines import Lines
from .manifest import Manifest, State
from .recordings import Recording, result_names
from .tasks import Given, Task, TaskFunction, content_of, created, store

Outcome = TypeVar("Outcome")

# A worker takes as long to start as this many lines of dialogue take to animate.
_RECORDINGS_PER_WORKER = 40
# Unless more are asked for. Each holds its own copy of the engine.
_MOST_WORKERS = 8


class Batch(Generic[Given, Result]):
    def __init__(
        self,
        args: argparse.Namespace,
        read: Callable[[Recording], Given],
        file_format: Format[Result],
        lines: Lines | None,
    ) -> None:
        self._args, self._read, self._lines = args, read, lines
        self._format = file_format
        # A sheet's lines may each have a character, and so a format. Equal ones are kept once, by their `contents`.
        self._formats: dict[str, Format[Any]] = {file_format.contents: file_format}
        self._recordings: list[Recording] = []
        self._format_of: dict[Recording, Format[Any]] = {}
        self._is_one_file = True
        self._fail, self._skipped = messages.Failures(), 0

    @property
    def exit_status(self) -> int:
        return self._fail.exit_status

    def find(self, find: Callable[[list[Path], Callable[[Exception], None]], list[Recording]]) -> None:
        found = find(self._args.inputs, self._fail)
        self._is_one_file = [recording.path for recording in found] == self._args.inputs and len(found) == 1
        for recording in found:
            try:
                file_format = (self._lines and self._lines.own_format(recording)) or self._format
            except InputError as problem:
                self._fail(InputError(f"{recording.row and recording.row.place}: {problem}"))
                continue
            self._recordings.append(recording)
            self._format_of[recording] = self._formats.setdefault(file_format.contents, file_format)

    def run(
        self,
        opener: Callable[[Path], AbstractContextManager[Any]],
        process: Callable[..., Result],
        side_file: Callable[[Path], Path | None],
    ) -> None:
        args, recordings, suffix = self._args, self._recordings, self._format.suffix
        is_joined = args.output not in (None, Path("-")) and len(recordings) > 1 and self._format.write_all
        places = destinations(args, recordings[:1] if is_joined else recordings, suffix)

        def inputs() -> Iterable[Path | None]:
            yield from options.files_named(args)
            yield from (path for file_format in self._formats.values() for path in file_format.inputs)
            for recording in recordings:
                yield from (recording.path, side_file(recording.path))

        protect_inputs(inputs(), places)
        if args.output and not vars(args).get("format") and args.output.suffix.lower() not in ("", suffix.lower()):
            messages.warning(f"{args.output}: is written as JSON, since this command has no format of that suffix")
        function: TaskFunction[Given, Result] = TaskFunction(opener, process, {} if is_joined else self._formats)
        with Manifest(args) as manifest, Progress(len(recordings), "files") as progress:
            if is_joined:
                self._write_joined(function, manifest, progress)
            else:
                with closing(self._outcomes(function, places, manifest, progress)) as outcomes:
                    for task, outcome in outcomes:
                        self._deliver(task, outcome, manifest)
        if self._skipped:
            messages.note(
                f"{self._skipped} of {len(recordings)} results were up to date, and were kept; --force redoes them"
            )

    def _write_joined(self, function: TaskFunction[Given, Result], manifest: Manifest, progress: Progress) -> None:
        """One file, in which each result has the name that it would have in --out-dir."""
        output, recordings = self._args.output, self._recordings
        if len({file_format.contents for file_format in self._format_of.values()}) > 1:
            raise InputError(f"{output}: holds one character, but the lines have several; use --out-dir")
        names = dict(zip(recordings, result_names(recordings, ""), strict=True))
        with closing(self._outcomes(function.result, [None] * len(recordings), manifest, progress)) as outcomes:
            results = {clip_name(names[task.recording].as_posix()): result for task, result in outcomes}
        if results and (write_all := self._format_of[recordings[0]].write_all):
            with created(output) as file:
                write_all(results, file)

    def _outcomes(
        self,
        function: Callable[[Task[Given]], Outcome],
        places: list[Path | None],
        manifest: Manifest,
        progress: Progress,
    ) -> Generator[tuple[Task[Given], Outcome], None, None]:
        """Runs the tasks, reports those that fail, and yields the others with their outcomes."""
        args, count = self._args, len(self._recordings)
        usual = min(cores(), _MOST_WORKERS, count // _RECORDINGS_PER_WORKER)
        workers = max(1, min(args.workers, count) if args.workers else usual)
        tasks = self._tasks(places, manifest, progress)
        outcomes = run_jobs(function, tasks, workers=workers, cluster=args.cluster, ordered=not args.out_dir)
        with closing(outcomes):
            for task, outcome in outcomes:
                if isinstance(outcome, Exception):
                    self._fail(task.recording.problem(outcome), task.recording.path)
                else:
                    yield task, outcome
                progress.advance(label=task.recording.path.name)

    def _tasks(self, places: list[Path | None], manifest: Manifest, progress: Progress) -> Iterator[Task[Given]]:
        is_batch = bool(self._args.out_dir) or not self._is_one_file
        for recording, destination in zip(self._recordings, places, strict=True):
            path, file_format = recording.path, self._format_of[recording]
            try:
                settings = self._lines.settings(recording, is_batch=is_batch) if self._lines else {}
                given = self._read(recording)
                place = path.absolute() if file_format.names_recording else None
                key = manifest.key(path, given, file_format.contents, place, settings)
                state = manifest.state(destination, key)
                if state is State.UP_TO_DATE:
                    self._skipped += 1
                elif state is State.EDITED:
                    _warn_kept(destination)
                else:
                    yield Task(
                        recording=recording,
                        absolute=path.absolute(),
                        given=given,
                        settings=settings,
                        format_contents=file_format.contents,
                        destination=destination,
                        key=key,
                        may_replace=state is State.REPLACEABLE,
                        content=content_of(path) if self._args.cluster else None,
                    )
                    continue
            except Exception as problem:
                self._fail(recording.problem(problem), path)
            progress.advance()

    def _deliver(self, task: Task[Given], outcome: bytes | None, manifest: Manifest) -> None:
        if task.destination is None:
            messages.status("")
            sys.stdout.buffer.write(outcome or b"")
            sys.stdout.buffer.flush()
            return
        try:
            if task.may_replace or task.destination.read_bytes() == outcome:
                store(task.destination, outcome)
                manifest.add(task.destination, task.key)
            else:
                _warn_kept(task.destination)
        except OSError as problem:
            self._fail(problem, task.destination)


def _warn_kept(result: Path | None) -> None:
    messages.warning(f"{result}: was edited, or was not made here, so it is kept; --force replaces it")
