"""What runs in a Dask worker.

The work itself is done in a child process for each of its threads. So threads do not contend for the GIL, and an
item that crashes its process cannot bring down one Dask worker after another.
"""

import threading

from visemes.util.processes.workers import WorkerPool

from .. import __version__

# A client that was killed never calls `finish`.
_JOBS_KEPT = 4

_pools: dict[str, WorkerPool] = {}
_lock = threading.Lock()


def run(job: str, clients_version: str, function: bytes, item: bytes) -> bytes:
    with _lock:
        # The job that was used last goes to the end.
        pool = _pools[job] = _pools.pop(job) if job in _pools else _new_pool(clients_version, function)
        if len(_pools) > _JOBS_KEPT:
            _pools.pop(next(iter(_pools))).close()
    return pool.exchange(item)


def finish(job: str) -> None:
    with _lock:
        if pool := _pools.pop(job, None):
            pool.close()


def _new_pool(clients_version: str, function: bytes) -> WorkerPool:
    from distributed import get_worker

    if __version__ != clients_version:
        raise ImportError(f"a worker has version {__version__}")
    # Dask clears this folder, also after a worker was killed.
    return WorkerPool(function, environment={"TMPDIR": get_worker().local_directory})
