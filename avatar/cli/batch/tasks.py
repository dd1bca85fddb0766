"""One recording of a batch, as a worker does it."""

import io
import tempfile
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Generic, TypeVar

from visemes import InputError, atomic_write, open_audio

from ...track_formats import Format, Result
from .recordings import Recording

Given = TypeVar("Given")

# A recording is held in memory while it is sent to a cluster, and several are sent at once.
_MOST_REMOTE_BYTES = 500_000_000


@dataclass(frozen=True, kw_only=True)
class Task(Generic[Given]):
    recording: Recording
    absolute: Path
    given: Given
    # Keyword arguments for this recording alone.
    settings: dict[str, Any]
    # Which of the batch's formats it is written in.
    format_contents: str
    destination: Path | None
    key: str | None
    # False if the destination may hold the user's work.
    may_replace: bool
    # The recording's file, for a worker that does not share our disk.
    content: bytes | None


@dataclass(frozen=True)
class TaskFunction(Generic[Given, Result]):
    opener: Callable[[Path], AbstractContextManager[Any]]
    process: Callable[..., Result]
    formats: Mapping[str, Format[Result]]

    def __call__(self, task: Task[Given]) -> bytes | None:
        """Writes the result if this process can reach its destination and may replace it.

        Otherwise returns its bytes.
        """
        result, file_format = self.result(task), self.formats[task.format_contents]
        if task.destination and task.may_replace and task.content is None:
            with created(task.destination) as file:
                file_format.write(result, task.absolute, file)
            return None
        file_format.write(result, task.absolute, buffer := io.BytesIO())
        return buffer.getvalue()

    def result(self, task: Task[Given]) -> Result:
        path = task.recording.path
        place = nullcontext(path) if task.content is None else _copy_of(path, task.content)
        with place as path, self.opener(path) as opened:
            return self.process(opened, task.given, **task.settings)


def store(destination: Path, outcome: bytes | None) -> None:
    """Writes the bytes that a TaskFunction returned. None means that it has written the file itself."""
    if outcome is not None:
        with created(destination) as file:
            file.write(outcome)


@contextmanager
def created(destination: Path) -> Iterator[BinaryIO]:
    destination.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(destination) as file:
        yield file


def content_of(recording: Path) -> bytes:
    if not recording.is_file():
        # This raises the usual error for a recording that is missing or cannot be read.
        open_audio(recording).close()
    if recording.stat().st_size > _MOST_REMOTE_BYTES:
        raise InputError(
            f"{recording}: is over the limit of {_MOST_REMOTE_BYTES // 10**6} MB for a cluster; "
            "save it as FLAC, or leave out --cluster"
        )
    return recording.read_bytes()


@contextmanager
def _copy_of(recording: Path, content: bytes) -> Iterator[Path]:
    """A temporary file. Errors and warnings about it name the user's file instead."""
    with tempfile.TemporaryDirectory(prefix="avatar-") as folder:
        copy = Path(folder, "recording")
        copy.write_bytes(content)
        try:
            with warnings.catch_warnings(record=True) as caught:
                yield copy
        except InputError as error:
            raise InputError(str(error).replace(str(copy), str(recording))) from error
    for warning in caught:
        warnings.warn(str(warning.message).replace(str(copy), str(recording)), stacklevel=1)
