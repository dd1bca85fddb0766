"""One recording of a batch, as a worker does it."""

import io
import tempfile
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Generic, TypeVar

from visemes import AudioFile, InputError, atomic_write, open_audio

from ...track_formats import Format, Result

Given = TypeVar("Given")

# A recording crosses to a cluster in memory, and several are under way at once.
_MOST_REMOTE_BYTES = 500_000_000


@dataclass(frozen=True)
class Task(Generic[Given]):
    recording: Path
    absolute: Path
    given: Given
    destination: Path | None
    key: str | None
    # False if the destination may hold the user's work.
    may_replace: bool
    # The recording's file, for a worker that does not share our disk.
    content: bytes | None

    @staticmethod
    def of(
        recording: Path, given: Given, destination: Path | None, key: str | None, *, may_replace: bool, is_remote: bool
    ) -> "Task[Given]":
        content = _content(recording) if is_remote else None
        return Task(recording, recording.absolute(), given, destination, key, may_replace, content)


@dataclass(frozen=True)
class TaskFunction(Generic[Given, Result]):
    process: Callable[[AudioFile, Given], Result]
    file_format: Format[Result]
    channel: int | None

    def __call__(self, task: Task[Given]) -> bytes | None:
        """Writes the result if its destination is within reach and may be replaced, and otherwise gives it."""
        place = nullcontext(task.recording) if task.content is None else _copy_of(task.recording, task.content)
        with place as path, open_audio(path, channel=self.channel) as audio:
            result = self.process(audio, task.given)
        if task.destination and task.may_replace and task.content is None:
            with _created(task.destination) as file:
                self.file_format.write(result, task.absolute, file)
            return None
        self.file_format.write(result, task.absolute, buffer := io.BytesIO())
        return buffer.getvalue()


def store(destination: Path, outcome: bytes | None) -> None:
    """Write what a Maker gave, unless it has done so itself."""
    if outcome is not None:
        with _created(destination) as file:
            file.write(outcome)


@contextmanager
def _created(destination: Path) -> Iterator[BinaryIO]:
    destination.parent.mkdir(parents=True, exist_ok=True)
    with atomic_write(destination) as file:
        yield file


def _content(recording: Path) -> bytes:
    if not recording.is_file():
        # This raises, with the usual words for what is wrong.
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
