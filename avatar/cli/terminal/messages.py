"""One-line messages on standard error."""

import logging
import os
import sys
import traceback
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress

_WIDEST_STATUS = 79


def note(text: str) -> None:
    # This goes back over a level meter or a progress count.
    start = f"\r{' ' * _status_width()}\r" if sys.stderr.isatty() else ""
    sys.stderr.write(f"{start}avatar: {printable(text)}\n")
    sys.stderr.flush()


def warning(text: str) -> None:
    note(f"warning: {text}")


def error(text: str) -> None:
    note(f"error: {text}")


def status(text: str) -> None:
    """In a terminal, show a short line in place of the last one. An empty one clears it."""
    if sys.stderr.isatty():
        width = _status_width()
        sys.stderr.write(f"\r{printable(text):{width}.{width}}\r")
        sys.stderr.flush()


def _status_width() -> int:
    """A line that wraps could not be replaced."""
    with suppress(OSError, ValueError):
        if columns := os.get_terminal_size(sys.stderr.fileno()).columns:
            return min(columns - 1, _WIDEST_STATUS)
    return _WIDEST_STATUS


def report(problem: Exception, *, about: object = None) -> None:
    """Print an exception as one line that names the file it is `about`."""
    if os.environ.get("AVATAR_DEBUG"):
        traceback.print_exception(problem)
    error(describe(problem, about=about))


class Failures:
    """Reports each problem that it is called with, and counts them, for a command that goes on after a bad file."""

    def __init__(self) -> None:
        self.count = 0

    def __call__(self, problem: Exception, about: object = None) -> None:
        self.count += 1
        report(problem, about=about)

    @property
    def exit_status(self) -> int:
        return 1 if self.count else 0


def describe(problem: Exception, *, about: object = None) -> str:
    try:
        from visemes import InputError

        # The engine loads on first use, and its libraries may then fail with any error.
        if not isinstance(problem, InputError):
            from visemes import Animator, open_audio  # noqa: F401
    except Exception as cause:
        return f"the engine does not load ({cause}); `avatar doctor` says what to install"

    if isinstance(problem, InputError):
        text = str(problem)
    elif isinstance(problem, ImportError):
        text = f"a library does not load ({problem}); `avatar doctor` says what to install"
    elif isinstance(problem, MemoryError):
        text = "there is not enough memory; use a shorter input or fewer workers"
    elif isinstance(problem, OSError):
        text = problem.strerror or str(problem)
        if problem.filename:
            text, about = f"{text}; check the path, its permissions and the free space", problem.filename
    else:
        text = f"unexpected {type(problem).__name__}: {problem}; set AVATAR_DEBUG=1 to see where"
    return text if about is None or str(about) in text else f"{about}: {text}"


class _LogLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        (warning if record.levelno >= logging.WARNING else note)(record.getMessage())


@contextmanager
def log_shown() -> Iterator[None]:
    """Print what the package logs, such as a lost microphone."""
    logger, handler = logging.getLogger("avatar"), _LogLines()
    logger.setLevel(logging.INFO)
    logger.addHandler(handler)
    try:
        yield
    finally:
        logger.removeHandler(handler)


@contextmanager
def drivers_silenced() -> Iterator[None]:
    """Hide the dozens of harmless lines that ALSA and JACK print straight to descriptor 2. Ours still show."""
    if sys.platform == "win32" or os.environ.get("AVATAR_DEBUG"):
        yield
        return
    with os.fdopen(os.dup(2), "w", buffering=1, errors="backslashreplace") as kept, redirect_stderr(kept):
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 2)
        os.close(nowhere)
        try:
            yield
        finally:
            os.dup2(kept.fileno(), 2)


def printable(text: str) -> str:
    """Spell out control characters, so that a file name cannot break the line or drive the terminal."""
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") else c for c in text)
