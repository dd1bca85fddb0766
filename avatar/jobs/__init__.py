"""Running one function over many items: here, in several processes, or on a Dask cluster."""

from visemes.util.processes.workers import WorkerLostError

from .local import cores
from .running import run_jobs

__all__ = ["WorkerLostError", "cores", "run_jobs"]
