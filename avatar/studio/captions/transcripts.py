"""What a show's captions have said, kept on disk word by word, so that its subtitles outlive the server."""

import os
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec
from filelock import FileLock

import visemes
from visemes import WordSpan
from visemes.util.storage import jsonio

from ...file_store import FileStore

FORMAT, VERSION = "talking-avatar-captions", 1
# After a shorter break, as when the server is restarted, a show's transcript goes on.
_RESUME_SECONDS = 600


class _Head(msgspec.Struct):
    format: str
    version: int
    show: str
    started: float


class _Word(msgspec.Struct, tag="word"):
    start: float
    end: float
    word: str
    speaker: str
    lang: str | None
    row: int


class _Blank(msgspec.Struct, tag="blank"):
    row: int
    blanked: bool


class Transcripts(FileStore):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder, "transcript", [".jsonl"])

    def listing(self) -> list[dict[str, object]]:
        """The newest first. Times are Unix seconds."""
        found = []
        for name, path in self.files().items():
            with suppress(visemes.InputError, OSError):
                found.append((_head(path), name, path.stat().st_mtime))
        found.sort(key=lambda item: -item[0].started)
        return [{"name": name, "show": it.show, "started": it.started, "ended": at} for it, name, at in found]

    def words(self, name: str, *, start: float = 0, end: float = float("inf")) -> list[WordSpan]:
        """The words between two times, without the rows that were blanked. Their times count from `start`."""
        entries = _entries(self.find(name))
        blanked = {entry.row: entry.blanked for entry in entries if isinstance(entry, _Blank)}
        words = [
            WordSpan(max(it.start - start, 0), min(it.end, end) - start, it.word, it.speaker, it.lang)
            for it in entries
            if isinstance(it, _Word) and not blanked.get(it.row) and start <= (it.start + it.end) / 2 < end
        ]
        if len({word.speaker for word in words}) == 1:
            words = [replace(word, speaker=None) for word in words]
        return _one_after_another(words)

    def remove(self, name: str) -> None:
        path = self.find(name)
        try:
            with _lock_of(path):
                path.unlink()
        except TimeoutError:
            raise visemes.InputError(f"“{name}” is being written. Start a new transcript first.") from None
        with suppress(OSError):
            Path(_lock_of(path).lock_file).unlink()


class Transcript:
    """A transcript that one thread is writing. It has no file, and no `name`, until its first word is saved."""

    def __init__(self, store: Transcripts, show: str, now: float, *, resume: bool) -> None:
        self.name = ""
        # Its start, on the caller's clock.
        self.since = now
        self.speakers: list[str] = []
        self.last_row = 0
        self._store, self._head = store, _Head(FORMAT, VERSION, show, time.time())
        self._path: Path | None = None
        self._lock: FileLock | None = None
        self._size = 0
        self._unsaved = bytearray()
        if resume:
            with suppress(visemes.InputError, OSError):
                self._resume()

    def add(self, word: WordSpan, row: int) -> None:
        start, end = (round(max(at - self.since, 0), 3) for at in (word.start, word.end))
        self._unsaved += jsonio.encode(_Word(start, end, word.word, word.speaker or "", word.lang, row)) + b"\n"

    def blank(self, row: int, blanked: bool) -> None:
        self._unsaved += jsonio.encode(_Blank(row, blanked)) + b"\n"

    def save(self) -> None:
        """Raises OSError or InputError if the disk refuses. The words are then kept for the next call."""
        if not self._unsaved:
            return
        if self._path is None:
            head = jsonio.encode(self._head) + b"\n"
            when = time.strftime("%Y-%m-%d %H.%M", time.localtime(self._head.started))
            self._open(self._store.add(f"{self._head.show[:40]} {when}", [head]))
        assert self._path
        # Writing starts at the end of the last complete write, since a full disk may have left a partial one after it.
        with self._path.open("r+b") as file:
            file.seek(self._size)
            file.write(self._unsaved)
            file.flush()
            os.fsync(file.fileno())
        self._size += len(self._unsaved)
        self._unsaved.clear()

    def close(self) -> None:
        """Saves it and touches the file, since the modification time decides whether the transcript can be resumed."""
        with suppress(visemes.InputError, OSError):
            self.save()
            if self._path:
                os.utime(self._path)
        if self._lock:
            self._lock.release()

    def _open(self, name: str) -> None:
        path = self._store.find(name)
        # Another server may have the same show open.
        (lock := _lock_of(path)).acquire()
        self.name, self._path, self._lock = name, path, lock
        self._size = path.read_bytes().rfind(b"\n") + 1

    def _resume(self) -> None:
        last = next((it for it in self._store.listing() if it["show"] == self._head.show), None)
        if last is None:
            return
        path = self._store.find(name := str(last["name"]))
        if 0 <= self._head.started - path.stat().st_mtime < _RESUME_SECONDS:
            head, words = _head(path), [entry for entry in _entries(path) if isinstance(entry, _Word)]
            self._open(name)
            self.since -= self._head.started - head.started
            self.speakers = list(dict.fromkeys(word.speaker for word in words))
            self.last_row = max((word.row for word in words), default=0)


def _lock_of(path: Path) -> FileLock:
    return FileLock(path.with_name(f".{path.stem}.lock"), timeout=0, thread_local=False)


def _head(path: Path) -> _Head:
    with path.open("rb") as file, suppress(jsonio.JsonError):
        head: _Head = jsonio.decode(file.readline(10_000), _Head)
        if (head.format, head.version) == (FORMAT, VERSION):
            return head
    raise visemes.InputError(f"{path.name}: is not version {VERSION} of a transcript. Update talking-avatar.")


def _entries(path: Path) -> list[_Word | _Blank]:
    """A line that a crash has cut short is left out."""
    _head(path)
    entries = []
    for line in path.read_bytes().splitlines()[1:]:
        with suppress(jsonio.JsonError):
            entries.append(jsonio.decode(line, _Word | _Blank))
    return entries


def _one_after_another(words: list[WordSpan]) -> list[WordSpan]:
    """Subtitles need words that do not overlap. Those said at once keep the order in which they were on air."""
    ordered: list[WordSpan] = []
    for word in words:
        start = max(word.start, ordered[-1].end if ordered else 0)
        ordered.append(replace(word, start=start, end=max(word.end, start + 0.02)))
    return ordered
