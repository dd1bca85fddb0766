"""Workers on a Dask cluster. Nothing is read from or written to its disks but temporary files."""

import logging
import time
import uuid
import warnings
from concurrent.futures import Future
from contextlib import ExitStack, suppress

from visemes import InputError, require_extra
from visemes.util.processes.workers import WorkerLostError

from .. import __version__
from . import cluster_tasks

distributed = require_extra("cluster", "distributed")

_CONNECT_SECONDS = 10
_COUNT_EVERY_SECONDS = 2
# More items wait than in a local pool, to hide the latency of the scheduler.
_ITEMS_PER_THREAD = 4


class ClusterPool:
    def __init__(self, function: bytes, address: str) -> None:
        self._address = address
        self._job = uuid.uuid4().hex
        self._threads = 0
        self._counted_at = -float("inf")
        self._has_warned = False
        with ExitStack() as stack:
            # Dask logs tracebacks for what is reported here in a line.
            for log in map(logging.getLogger, ("distributed", "distributed.client")):
                stack.callback(log.setLevel, log.level)
                log.setLevel(logging.CRITICAL + 1)
            try:
                self._client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            except (OSError, ValueError, TypeError, RuntimeError) as error:
                raise InputError(
                    f"{address}: no Dask scheduler answers there; give the address that `dask scheduler` prints, "
                    "such as tcp://HOST:8786"
                ) from error
            stack.callback(self._client.close, timeout=_CONNECT_SECONDS)
            self._executor = self._client.get_executor(pure=False)
            # As a task, and not scattered: the scheduler can make it again when the workers that held it are gone.
            with _large_tasks():
                self._function = self._client.submit(bytes, function, key=f"function-{self._job}")
            self._cleanup = stack.pop_all()

    def capacity(self) -> int:
        """Workers may come and go."""
        if time.monotonic() - self._counted_at > _COUNT_EVERY_SECONDS:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost() from error
            self._counted_at = time.monotonic()
            if not self._threads and not self._has_warned:
                self._has_warned = True
                warnings.warn(f"{self._address}: the cluster has no workers; waiting for one", stacklevel=2)
        return _ITEMS_PER_THREAD * max(1, self._threads)

    def submit(self, item: bytes) -> Future[bytes]:
        try:
            with _large_tasks():
                future: Future[bytes] = self._executor.submit(
                    cluster_tasks.run, self._job, __version__, self._function, item
                )
        except Exception as error:
            raise self._lost() from error
        return future

    def reply(self, future: Future[bytes]) -> bytes:
        try:
            return future.result()
        except WorkerLostError:
            raise
        except distributed.KilledWorker as error:
            raise WorkerLostError("on the cluster") from error
        except Exception as error:
            if future.cancelled() or self._client.status != "running":
                raise self._lost() from error
            raise InputError(
                f"{self._address}: the cluster cannot run this job ({error.__cause__ or error!r:.200}); "
                f"install talking-avatar {__version__} for its scheduler and every worker"
            ) from error

    def close(self) -> None:
        with self._cleanup, suppress(Exception):
            self._client.run(cluster_tasks.finish, self._job, on_error="ignore", callback_timeout=2)

    def _lost(self) -> InputError:
        return InputError(f"{self._address}: the scheduler has gone; start it, and run this again to do the rest")


def _large_tasks() -> ExitStack:
    """Dask advises scattering large arguments, but what is scattered dies with its worker."""
    stack = ExitStack()
    stack.enter_context(warnings.catch_warnings())
    warnings.filterwarnings("ignore", "Sending large graph")
    return stack
