"""Outputs that other packages add through an entry point."""

import logging
import threading
from dataclasses import replace
from importlib.metadata import EntryPoint, entry_points

from visemes import Frame, InputError

from .address import Address
from .output import Output
from .transport.backlog import MAX_WAIT, Backlog

_log = logging.getLogger(__name__)

GROUP = "avatar.outputs"


def installed() -> dict[str, EntryPoint]:
    """By scheme. None is imported until its scheme is used."""
    return {entry.name.lower(): entry for entry in entry_points(group=GROUP)}


class PluginOutput(Output):
    """Feeds a plug-in from a thread of its own, so that one that fails or hangs holds up no other output."""

    def __init__(self, entry: EntryPoint, address: Address) -> None:
        self._name = f"the {address.scheme}:// plug-in {entry.value}"
        try:
            self._output = entry.load()(address.remainder())
            if not isinstance(self._output, Output):
                raise TypeError("it gave no avatar.outputs.Output")
        except InputError:
            raise
        except (Exception, SystemExit) as error:
            raise address.error(f"{self._name} failed ({error!r}); update or reinstall its package") from error
        self._has_failed = False
        self._backlog = Backlog()
        self._thread = threading.Thread(target=self._feed, name=f"{address.scheme} output", daemon=True)
        self._thread.start()

    def send(self, frame: Frame) -> None:
        # The other outputs read the same array.
        self._backlog.put(replace(frame, values=frame.values.copy()))

    def close(self) -> None:
        self._backlog.close()
        self._thread.join(2 * MAX_WAIT)

    def _feed(self) -> None:
        while frames := self._backlog.take(1):
            try:
                self._output.send(*frames)
            except Exception as error:
                self._warn(error)
        try:
            self._output.close()
        except Exception as error:
            self._warn(error)

    def _warn(self, error: Exception) -> None:
        if not self._has_failed:
            _log.warning("%s failed (%r); the other outputs go on", self._name, error)
        self._has_failed = True
