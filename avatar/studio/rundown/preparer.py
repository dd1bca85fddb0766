"""Makes the speech and the animation of lines and recordings before they are taken, and keeps them on disk."""

import pickle
import sqlite3
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import visemes

from ..performance.lines import Line, Notify

_POLL_SECONDS = 0.1
_USUAL_GESTURES = visemes.Gestures()


class Recording(NamedTuple):
    """`version` tells a file from an earlier one of its name."""

    name: str
    version: object
    emotion: str
    speaker: visemes.Profile | None
    gestures: visemes.Gestures
    articulation: float


Material = Line | Recording
Make = Callable[[Material, Notify], Iterator[visemes.Speech]]


@dataclass(eq=False)
class Prepared:
    """`note` says why it failed, or how it differs from what was asked for."""

    rows: list[int] = field(default_factory=list)
    seconds: float = 0.0
    note: str = ""
    has_failed: bool = False
    readers: int = 0


def _content(material: Material) -> Material:
    """The material without its gestures and articulation.

    If only those change, the earlier preparation can go on air until the new one is ready.
    """
    return material._replace(gestures=_USUAL_GESTURES, articulation=1.0)


class Preparer:
    """One thread works through what is wanted, in order. Any thread may call it."""

    def __init__(self, make: Make, on_change: Callable[[], None]) -> None:
        self._make, self._on_change = make, on_change
        self._changed = threading.Condition()
        self._wanted: dict[Material, None] = {}
        self._done: dict[Material, Prepared] = {}
        self._latest_by_content: dict[Material, Prepared] = {}
        self._has_thread = False
        # SQLite's unnamed database is a temporary file that reuses its space, and is gone even after a kill.
        self._store = sqlite3.connect("", check_same_thread=False, isolation_level=None)
        self._store.execute("PRAGMA journal_mode = MEMORY")
        self._store.execute("CREATE TABLE passages (speech BLOB)")
        self._storing = threading.Lock()

    def want(self, materials: Sequence[Material]) -> None:
        """Sets what to prepare, most urgent first. Anything already prepared that is not in the list is discarded."""
        with self._changed:
            self._wanted = dict.fromkeys(materials)
            if (self._wanted or self._done) and not self._has_thread:
                self._has_thread = True
                threading.Thread(target=self._work, name="rundown", daemon=True).start()

    def close(self) -> None:
        self.want([])
        with self._storing:
            self._store.close()

    def find(self, material: Material) -> Prepared | None:
        with self._changed:
            return self._done.get(material) or self._latest_by_content.get(_content(material))

    def passages(self, material: Material, tell: Notify) -> Iterator[visemes.Speech | None]:
        """The passages for an `Utterance`.

        A line that is not ready is synthesized as it plays, and a recording is waited for.
        """
        with self._changed:
            # Material that failed is tried again, since the cause may have been fixed.
            if material in self._done and self._done[material].has_failed:
                del self._done[material]
                self.want(list(self._wanted))
        while not (prepared := self._borrow(material)):
            if isinstance(material, Line):
                yield from self._make(material, tell)
                return
            with self._changed:
                self.want([material, *self._wanted])
                self._changed.wait(_POLL_SECONDS)
            yield None
        try:
            if prepared.has_failed:
                raise visemes.InputError(prepared.note)
            for row in prepared.rows:
                with self._storing:
                    (data,) = self._store.execute("SELECT speech FROM passages WHERE rowid = ?", (row,)).fetchone()
                yield pickle.loads(data)
        finally:
            with self._changed:
                prepared.readers -= 1

    def _borrow(self, material: Material) -> Prepared | None:
        with self._changed:
            if prepared := self.find(material):
                prepared.readers += 1
            return prepared

    def _work(self) -> None:
        while True:
            self._forget_unwanted()
            with self._changed:
                material = next((it for it in self._wanted if it not in self._done), None)
                if material is None:
                    self._has_thread = False
                    return
            if prepared := self._prepare(material):
                with self._changed:
                    self._done[material] = prepared
                    if not prepared.has_failed:
                        self._latest_by_content[_content(material)] = prepared
                    self._changed.notify_all()
                self._on_change()

    def _prepare(self, material: Material) -> Prepared | None:
        """Makes and stores the passages. Returns None if the material stops being wanted meanwhile."""
        prepared = Prepared()
        try:
            for speech in self._make(material, lambda note: setattr(prepared, "note", note)):
                if material not in self._wanted:
                    self._erase(prepared)
                    return None
                data = pickle.dumps(speech)
                with self._storing:
                    prepared.rows.append(self._store.execute("INSERT INTO passages VALUES (?)", (data,)).lastrowid or 0)
                prepared.seconds += len(speech.samples) / speech.sample_rate
        except Exception as error:  # whatever becomes of one item, the next is prepared
            self._erase(prepared)
            return Prepared(note=str(error) or "the voice stopped", has_failed=True)
        return prepared

    def _forget_unwanted(self) -> None:
        with self._changed:
            kept = {self.find(material) for material in self._wanted}
            unwanted = {it for it in self._done.values() if it not in kept and not it.readers}
            self._done = {key: it for key, it in self._done.items() if it not in unwanted}
            self._latest_by_content = {_content(key): it for key, it in self._done.items() if not it.has_failed}
        for prepared in unwanted:
            self._erase(prepared)

    def _erase(self, prepared: Prepared) -> None:
        for row in prepared.rows:
            with self._storing, suppress(sqlite3.Error):
                self._store.execute("DELETE FROM passages WHERE rowid = ?", (row,))
