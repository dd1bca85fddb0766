"""Messages in the forms that Rhubarb's plug-ins parse."""

import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from visemes.util.storage import jsonio

from ..terminal import messages

LEVELS = ("Trace", "Debug", "Info", "Warn", "Error", "Fatal")


class Log:
    def __init__(self, *, is_machine_readable: bool) -> None:
        self.console_level = "Warn"
        self.is_quiet = False
        self._is_machine_readable = is_machine_readable
        self._file: TextIO | None = None
        self._file_level = "Debug"
        self._percent = -1

    def copy_to(self, file: TextIO, level: str) -> None:
        self._file, self._file_level = file, level

    def start(self, recording: Path) -> None:
        self._emit("start", "Info", f"Animating {recording}.", file=str(recording))

    def progress(self, share: float) -> None:
        if (percent := int(100 * share)) > self._percent:
            self._percent = percent
            self._emit("progress", "Trace", f"Progress: {percent}%", value=percent / 100)
            if not (self.is_quiet or self._is_machine_readable):
                messages.status(f"{percent}%" if percent < 100 else "")

    def warning(self, text: str) -> None:
        self._emit("log", "Warn", text)

    def success(self) -> None:
        self._emit("success", "Info", "Done.")

    def failure(self, reason: str) -> None:
        self._emit("failure", "Fatal", reason, reason=reason)

    def _emit(self, kind: str, level: str, text: str, **fields: object) -> None:
        if self._file and LEVELS.index(level) >= LEVELS.index(self._file_level):
            with suppress(OSError):
                self._file.write(f"[{time.strftime('%Y-%m-%d %H:%M:%S')}] 0 [{level}] {messages.printable(text)}\n")
        is_shown = LEVELS.index(level) >= LEVELS.index(self.console_level)
        if self._is_machine_readable and not self.is_quiet:
            if is_shown or kind != "log":
                event = {"type": kind, **fields, "log": {"level": level, "message": text}}
                print(jsonio.encode(event, indent=0, ascii_only=True).decode(), file=sys.stderr, flush=True)
        elif is_shown:
            {"Warn": messages.warning, "Fatal": messages.error}.get(level, messages.note)(text)
