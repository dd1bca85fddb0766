"""Runs long jobs in other processes, where they cannot hold the GIL against live voices or crash the server."""

import contextlib
import multiprocessing
import os
import queue
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar, cast

import visemes

from .children import start_child

Result = TypeVar("Result")
# Live voices come first, but a job still gets on beside a busy browser.
_NICENESS = 5


class WorkerLostError(Exception):
    """The job's process crashed, ran out of time or was stopped."""


class Workers:
    """Unlike a ProcessPoolExecutor, it can end one job, and a crash spares the other jobs."""

    def __init__(self, count: int, *, timeout: float) -> None:
        self._timeout = timeout
        self._all = [_Worker() for _ in range(count)]
        # Last in, first out: a second process starts only when two jobs overlap.
        self._free: queue.LifoQueue[_Worker] = queue.LifoQueue()
        for worker in self._all:
            self._free.put(worker)
        self._all[-1].start()

    def run(self, job: Callable[[], Result]) -> Result:
        """Waits for a free process and for the job, and raises what the job raised."""
        worker = self._free.get()
        try:
            return worker.run(job, self._timeout)
        finally:
            self._free.put(worker)

    def close(self) -> None:
        for worker in self._all:
            worker.close()


class _Worker:
    def __init__(self) -> None:
        self._process: multiprocessing.process.BaseProcess | None = None
        self._lock = threading.Lock()
        self._is_closed = False

    def start(self) -> None:
        with self._lock:
            if self._is_closed:
                raise WorkerLostError
            if self._process is None or not self._process.is_alive():
                self._pipe, theirs = multiprocessing.Pipe()
                self._process = start_child(_work, theirs)
                theirs.close()

    def run(self, job: Callable[[], Result], timeout: float) -> Result:
        self.start()
        try:
            self._pipe.send(job)
            if not self._pipe.poll(timeout):
                raise TimeoutError
            outcome = self._pipe.recv()
        except (EOFError, OSError):
            self._kill()
            raise WorkerLostError from None
        if isinstance(outcome, Exception):
            raise outcome
        return cast(Result, outcome)

    def close(self) -> None:
        self._is_closed = True
        self._kill()

    def _kill(self) -> None:
        with self._lock:
            if self._process is not None:
                self._process.kill()
                self._process.join()


def _work(pipe: Connection) -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            job = pipe.recv()
            try:
                outcome = job()
            except (visemes.InputError, OSError) as error:
                outcome = error
            pipe.send(outcome)
