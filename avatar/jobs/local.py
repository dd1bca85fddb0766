"""Workers on this machine."""

import os
from concurrent.futures import Future, ThreadPoolExecutor

from visemes.util.processes.workers import WorkerPool

_ITEMS_PER_WORKER = 3


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    def __init__(self, function: bytes, workers: int) -> None:
        self._workers = workers
        self._pool = WorkerPool(function)
        self._threads = ThreadPoolExecutor(workers)

    def capacity(self) -> int:
        return _ITEMS_PER_WORKER * self._workers

    def submit(self, item: bytes) -> Future[bytes]:
        return self._threads.submit(self._pool.exchange, item)

    def reply(self, future: Future[bytes]) -> bytes:
        return future.result()

    def close(self) -> None:
        self._pool.close()
        self._threads.shutdown(cancel_futures=True)
