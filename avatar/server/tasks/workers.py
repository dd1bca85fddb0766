"""Runs long jobs in other processes, where they cannot hold the GIL against live voices or crash the server."""

from collections.abc import Callable
from typing import TypeVar, cast

# A worker imports this module as it starts, so the engine is loaded before the first job.
from visemes import align, animate  # noqa: F401
from visemes.util.processes.workers import WorkerLostError, WorkerPool

__all__ = ["WorkerLostError", "Workers"]

Result = TypeVar("Result")


class Workers:
    def __init__(self, count: int, *, timeout: float) -> None:
        # Live voices come first.
        self._pool = WorkerPool(_call, size=count, timeout=timeout, low_priority=True)
        self.start_one, self.close = self._pool.start_one, self._pool.close

    def run(self, job: Callable[[], Result]) -> Result:
        """Waits for a free process and for the job, and raises what the job raised."""
        return cast(Result, self._pool.run(job))


def _call(job: Callable[[], Result]) -> Result:
    return job()
