"""Quick items in groups, since a trip through Dask's scheduler costs about as much as animating a line."""

import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_SECONDS, _MOST_ITEMS, _ENOUGH_BYTES = 0.4, 16, 4_000_000


def outcome_of(function: Callable[[Item], Result], item: Item) -> Result | Exception:
    try:
        return function(item)
    except Exception as error:
        return error


@dataclass(frozen=True)
class ForEach(Generic[Item, Result]):
    function: Callable[[Item], Result]

    def __call__(self, group: list[Item]) -> tuple[list[Result | Exception], float]:
        """The outcomes, and the seconds that they took."""
        started = time.perf_counter()
        return [outcome_of(self.function, item) for item in group], time.perf_counter() - started


class Groups(Generic[Item]):
    """Groups start with one item, and grow while the items prove quick.

    So a few slow items are still spread over the workers.
    """

    def __init__(self, items: Iterable[Item]) -> None:
        self._items, self._size = items, 1

    def note(self, count: int, seconds: float) -> None:
        self._size = max(1, min(int(_SECONDS * count / max(seconds, 1e-6)), 2 * self._size, _MOST_ITEMS))

    def __iter__(self) -> Iterator[list[Item]]:
        group, size = [], 0
        for item in self._items:
            group.append(item)
            size += len(pickle.dumps(item))
            if len(group) >= self._size or size >= _ENOUGH_BYTES:
                yield group
                group, size = [], 0
        if group:
            yield group
