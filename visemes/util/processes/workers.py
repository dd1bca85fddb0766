"""The one way to run work in another process: a worker calls one function for each item that it is sent.

Workers are plain child processes. Those of `multiprocessing` would import the user's main module again, and cannot be
started from a Dask worker. One death also breaks a whole ProcessPoolExecutor, without telling which item caused it.
"""

import operator
import os
import pickle
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any, cast

# A function, or its pickle. With the pickle, only the worker has to import the function's code.
Function = Callable[[Any], object] | bytes

_LOW_PRIORITY_NICENESS = 5


class WorkerLostError(ChildProcessError):
    """The process crashed, was killed or ran out of time. The message says which, in a few words."""


class WorkerTimeoutError(WorkerLostError):
    """The process ran out of time, and was killed."""


class Worker:
    """A process for one thread at a time. Ctrl-C does not reach it, and it ends when this process does.

    With the default function, each item is itself a function of no arguments. A `quiet` worker's output and warnings
    are dropped.
    """

    def __init__(
        self,
        function: Function = operator.call,
        *,
        environment: Mapping[str, str] | None = None,
        low_priority: bool = False,
        quiet: bool = False,
    ) -> None:
        self._unsent: list[object] = [sys.path, function if isinstance(function, bytes) else pickle.dumps(function)]
        self._quiet = quiet
        flags, group = 0, None
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | (subprocess.BELOW_NORMAL_PRIORITY_CLASS if low_priority else 0)
        else:
            # Not a new session, since Linux weighs priorities only within one.
            group = 0
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(__file__).with_name("worker_main.py")],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL if quiet else None,
            # The cores are shared out already, so a pool of BLAS threads in each process would only spin.
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, **(environment or {})},
            process_group=group,
            creationflags=flags,
        )
        self.pid = self._process.pid
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        if low_priority and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.pid, os.nice(0) + _LOW_PRIORITY_NICENESS)

    @property
    def is_running(self) -> bool:
        # This is false in a forked copy of this process too, since the worker is not its child.
        return self._process.poll() is None

    def run(self, item: object, *, timeout: float | None = None) -> Any:
        """Returns what the function returns, or raises what it raises. After a WorkerLostError the worker is closed."""
        return _returned(unpack(self.exchange(pickle.dumps(item), timeout=timeout), warn=not self._quiet))

    def exchange(self, item: bytes, *, timeout: float | None = None) -> bytes:
        """As `run`, from a pickled item to a reply for `unpack`."""
        with self._time_limit(timeout):
            self.send(item)
            with self._closed_on_failure():
                return cast(bytes, pickle.load(self._replies))

    def send(self, *items: bytes) -> None:
        """Does not wait for replies. Without items, it only has the worker load its function."""
        requests, self._unsent = [*self._unsent, *items], []
        with self._closed_on_failure():
            for request in requests:
                pickle.dump(request, self._requests)
            self._requests.flush()

    def kill(self) -> None:
        """Any thread may call this."""
        self._process.kill()

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._replies.close()
        with suppress(OSError):
            self._requests.close()

    @contextmanager
    def _closed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            self.close()
            status = self._process.returncode
            raise WorkerLostError(f"signal {-status}" if status < 0 else f"exit status {status}") from None
        except BaseException:
            # After Ctrl-C, a message may be half sent or half read.
            self.close()
            raise

    @contextmanager
    def _time_limit(self, seconds: float | None) -> Iterator[None]:
        """By a timer, since Windows cannot wait on a pipe with a time limit."""
        if seconds is None:
            yield
            return
        expired = threading.Event()

        def expire() -> None:
            expired.set()
            self.kill()

        timer = threading.Timer(seconds, expire)
        timer.daemon = True
        timer.start()
        try:
            yield
        except WorkerLostError:
            if expired.is_set():
                raise WorkerTimeoutError(f"no answer in {seconds:g} s") from None
            raise
        finally:
            timer.cancel()


class WorkerPool:
    """Starts a worker for each thread that calls at the same time, up to `size`, and keeps it for later items."""

    def __init__(
        self,
        function: Function = operator.call,
        *,
        size: int | None = None,
        timeout: float | None = None,
        environment: Mapping[str, str] | None = None,
        low_priority: bool = False,
    ) -> None:
        self._new_worker = partial(Worker, function, environment=environment, low_priority=low_priority)
        self._timeout = timeout
        self._slot = threading.Semaphore(size) if size else nullcontext()
        self._lock = threading.Lock()
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._is_closed = False

    def start_one(self) -> None:
        """Spares the first item the wait for a process."""
        with self._borrowed() as worker:
            worker.send()

    def run(self, item: object) -> Any:
        """Waits for a free worker, then does as `Worker.run`."""
        return _returned(unpack(self.exchange(pickle.dumps(item))))

    def exchange(self, item: bytes) -> bytes:
        with self._borrowed() as worker:
            return worker.exchange(item, timeout=self._timeout)

    def close(self) -> None:
        """Items that are running or waiting get a WorkerLostError."""
        with self._lock:
            self._is_closed = True
            for worker in self._busy:
                worker.kill()
            while self._idle:
                self._idle.pop().close()

    @contextmanager
    def _borrowed(self) -> Iterator[Worker]:
        with self._slot:
            with self._lock:
                if self._is_closed:
                    raise WorkerLostError("stopped")
                while self._idle and not self._idle[-1].is_running:
                    self._idle.pop().close()
                worker = self._idle.pop() if self._idle else self._new_worker()
                self._busy.add(worker)
            try:
                yield worker
            finally:
                with self._lock:
                    self._busy.remove(worker)
                    if worker.is_running and not self._is_closed:
                        self._idle.append(worker)
                    else:
                        worker.close()


def unpack(reply: bytes, *, warn: bool = True) -> Any:
    """The result, or the exception that was raised. The function's warnings are given again here."""
    outcome, warned = pickle.loads(reply)
    for message in warned if warn else ():
        warnings.warn(message, stacklevel=3)
    return outcome


def _returned(outcome: object) -> object:
    if isinstance(outcome, Exception):
        raise outcome
    return outcome
