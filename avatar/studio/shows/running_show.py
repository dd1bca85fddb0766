"""The show that is open. Each change takes effect, and is then saved."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Protocol

import visemes

from .library import FIRST_SHOW, Library
from .show import Show


class Configure(Protocol):
    def __call__(self, show: Show, name: str, *, is_new: bool) -> None: ...


@dataclass(eq=False)
class _Copy:
    """A show in memory. `stored` is what its file held when it was last read or written."""

    name: str
    settings: Show
    stored: Show


class RunningShow:
    """Other servers may change the same file. Only what was changed here is saved, on top of what the file holds.

    `unsaved` says why the disk lacks some changes. The methods then raise OSError, and `sync` tries again.
    """

    def __init__(self, library: Library, configure: Configure, tell: Callable[[str], None]) -> None:
        self._library, self._configure, self._tell = library, configure, tell
        self._lock = threading.RLock()
        self.unsaved = ""
        # The shows that have changes to save, which need not be open any more.
        self._pending: list[_Copy] = []
        self._is_remembered = True
        last = library.last_open()
        self._open = _Copy(last or FIRST_SHOW, Show(), Show())
        if last:
            try:
                self._open.settings = self._open.stored = library.show(last)
            except visemes.InputError as error:
                # The new show gets another name, so that the unreadable file is not overwritten.
                self._open.name = library.shows.free_name(FIRST_SHOW)
                tell(f"{error} A new show is open in its place.")
        configure(self.settings, self.name, is_new=True)

    @property
    def name(self) -> str:
        return self._open.name

    @property
    def settings(self) -> Show:
        return self._open.settings

    def change(self, changes: object) -> None:
        with self._lock:
            with suppress(visemes.InputError):
                self._merge_file(self._open)
            self._open.settings = self.settings.changed(changes)
            self._configure(self.settings, self.name, is_new=False)
            self._mark_pending()
            self._save()

    def open(self, name: str) -> None:
        with self._lock:
            if name != self.name:
                pending = next((copy for copy in self._pending if copy.name == name), None)
                self._switch(pending or _Copy(name, show := self._library.show(name), show))

    def add(self, name: str, show: Show) -> None:
        """Opens it as a further show."""
        with self._lock:
            taken = [copy.name for copy in (self._open, *self._pending)]
            self._switch(_Copy(self._library.shows.add(name, [show.to_file()], taken=taken), show, show))

    def remove(self, name: str) -> None:
        with self._lock:
            if name == self.name:
                raise visemes.InputError(f"{name!r} is open. Open another show first.")
            self._library.shows.find(name).unlink()
            self._pending = [copy for copy in self._pending if copy.name != name]

    def sync(self) -> None:
        """Loads the changes that other programs have saved, and retries any save that failed."""
        with self._lock:
            with suppress(visemes.InputError):
                self._merge_file(self._open)
            with suppress(OSError):
                self._save()

    def _switch(self, copy: _Copy) -> None:
        # A show that was never changed has no file yet, and would leave the list.
        if self.name not in self._library.shows.names():
            self._mark_pending()
        self._open, self._is_remembered = copy, False
        self._configure(self.settings, self.name, is_new=True)
        self._save()

    def _mark_pending(self) -> None:
        if self._open not in self._pending:
            self._pending.append(self._open)

    def _merge_file(self, copy: _Copy) -> None:
        """Raises InputError if the file is gone or cannot be read."""
        if (found := self._library.show(copy.name)) != copy.stored:
            copy.settings, copy.stored = found.changed(copy.settings.changes_from(copy.stored)), found
            if copy is self._open:
                self._configure(copy.settings, self.name, is_new=False)
                self._tell("This show's file was changed by another server or program. Its changes are on air.")

    def _save(self) -> None:
        try:
            while self._pending:
                self._write(self._pending[0])
                del self._pending[0]
            if not self._is_remembered:
                self._library.remember_open(self.name)
            self.unsaved, self._is_remembered = "", True
        except OSError as error:
            self.unsaved = error.strerror or "the disk refused"
            raise

    def _write(self, copy: _Copy) -> None:
        shows = self._library.shows
        with shows.locked():
            try:
                self._merge_file(copy)
            except visemes.InputError as error:
                self._is_remembered = False
                # The file may be from a newer version, or half edited by hand, so it is left as it is.
                if copy.name in shows.names():
                    copy.name = shows.free_name(copy.name)
                    self._configure(self.settings, self.name, is_new=False)
                    self._tell(f"{error} The show is now saved as {copy.name!r}.")
            shows.write(copy.name, [copy.settings.to_file()])
        copy.stored = copy.settings
