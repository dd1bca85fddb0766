"""Starts the server's other processes. Ctrl-C reaches all those of a terminal, but these end when the server does."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess
from typing import TypeVar

Line = TypeVar("Line")


def start_child(work: Callable[[Line], None], line: Line, *, name: str | None = None) -> BaseProcess:
    """`line` is the child's end of a pipe or a socket pair."""
    process = multiprocessing.get_context("spawn").Process(target=_run, name=name, args=(work, line), daemon=True)
    with _deaf_to_ctrl_c():
        process.start()
    return process


def _run(work: Callable[[Line], None], line: Line) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    work(line)


@contextmanager
def _deaf_to_ctrl_c() -> Iterator[None]:
    """A child inherits this, which spares a traceback while it is still importing. Windows has no such mask."""
    if sys.platform == "win32":
        yield
        return
    # Its first start would lift the mask.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
