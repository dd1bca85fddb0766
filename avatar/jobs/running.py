"""Handing items to workers a few at a time, and again if a worker dies."""

import itertools
import pickle
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

from visemes.util.processes.workers import WorkerLostError, unpack

from .groups import ForEach, Groups, outcome_of
from .local import LocalPool

Item = TypeVar("Item")
Result = TypeVar("Result")

_ATTEMPTS = 3
# On Windows, Ctrl-C cannot interrupt a wait.
_WAIT_SECONDS = 0.2


class Pool(Protocol):
    """Items and replies cross as pickles, so that only the process that does the work need import its code."""

    def capacity(self) -> int:
        """How many items to hand over at once, so that no worker waits for its next."""

    def submit(self, item: bytes) -> Future[bytes]: ...

    def reply(self, future: Future[bytes]) -> bytes:
        """Raises WorkerLostError if the item should be tried again."""

    def close(self) -> None: ...


def run_jobs(
    function: Callable[[Item], Result],
    items: Iterable[Item],
    *,
    workers: int = 1,
    cluster: str | None = None,
    ordered: bool = True,
) -> Generator[tuple[Item, Result | Exception], None, None]:
    """Give each item with `function(item)`, or with the exception that it raised. Closing this stops the workers.

    One worker means this process. Otherwise `function`, items and results must pickle, and not come from `__main__`.
    Each process gets `function` once, so it may keep what is slow to load. Its warnings are given again here.
    An item whose worker dies goes to another, and gets a WorkerLostError only after the third death.
    `cluster` is the address of a Dask scheduler. Unless `ordered`, a slow item does not hold up those after it.
    """
    if cluster is not None:
        yield from _in_groups(function, items, cluster, ordered)
    elif workers > 1:
        yield from _in_pool(function, items, workers, None, ordered)
    else:
        yield from ((item, outcome_of(function, item)) for item in items)


def _in_groups(
    function: Callable[[Item], Result], items: Iterable[Item], cluster: str, ordered: bool
) -> Generator[tuple[Item, Result | Exception], None, None]:
    groups = Groups(items)
    with closing(_in_pool(ForEach(function), groups, 1, cluster, ordered)) as replies:
        for group, reply in replies:
            if not isinstance(reply, Exception):
                groups.note(len(group), reply[1])
                yield from zip(group, reply[0], strict=True)
            elif len(group) == 1:
                yield group[0], reply
            else:
                # An item that kills its worker must not take the rest of its group with it.
                yield from _in_pool(function, group, 1, cluster, ordered)


def _in_pool(
    function: Callable[[Item], Result], items: Iterable[Item], workers: int, cluster: str | None, ordered: bool
) -> Generator[tuple[Item, Result | Exception], None, None]:
    with closing(_open_pool(pickle.dumps(function), workers, cluster)) as pool:
        waiting = iter(items)
        jobs: list[_Job[Item]] = []
        while True:
            room = max(0, pool.capacity() - len(jobs))
            jobs += [_Job(item, pool.submit(pickle.dumps(item))) for item in itertools.islice(waiting, room)]
            if not jobs:
                return
            due = jobs[:1] if ordered else jobs
            done, _ = wait([job.future for job in due], _WAIT_SECONDS, FIRST_COMPLETED)
            for job in [job for job in due if job.future in done]:
                try:
                    outcome: Result | Exception = unpack(pool.reply(job.future))
                except WorkerLostError as error:
                    if job.attempts < _ATTEMPTS:
                        job.future, job.attempts = pool.submit(pickle.dumps(job.item)), job.attempts + 1
                        continue
                    outcome = WorkerLostError(f"its worker died {_ATTEMPTS} times ({error}); check the free memory")
                jobs.remove(job)
                yield job.item, outcome


@dataclass(eq=False)
class _Job(Generic[Item]):
    item: Item
    future: Future[bytes]
    attempts: int = 1


def _open_pool(function: bytes, workers: int, cluster: str | None) -> Pool:
    if cluster is None:
        return LocalPool(function, workers)
    from .cluster import ClusterPool

    return ClusterPool(function, cluster)
