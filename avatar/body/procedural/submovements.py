"""Movement as a sum of overlapping minimum-jerk submovements (Flash and Henis, 1991).

Each ends exactly when it was planned to, and one can begin before another has ended without any jump in speed.
"""

from typing import TypeVar

import numpy as np

from ..quaternions import Array

Share = TypeVar("Share", float, Array)


def ease(share: Share) -> Share:
    """The minimum-jerk curve, from 0 to 1."""
    return share * share * share * (10 + share * (6 * share - 15))


class Submovements:
    """`goal` is where the values will be once all have ended. Each value trails the plan by its `lags`, in seconds."""

    def __init__(self, values: Array, lags: Array) -> None:
        self.goal, self._lags, self._end = values, lags, 0.0
        self._ends, self._rates, self._skews = np.zeros((0, len(values))), np.zeros((0, 1)), np.zeros((0, 1))
        self._changes = np.zeros((0, len(values)))

    def add(self, now: float, goal: Array, start: float, seconds: float, *, skew: float = 1) -> None:
        """A `skew` above 1 starts more gently and stops more sharply."""
        going = self._ends.max(axis=1) > now
        self._ends = np.vstack([self._ends[going], start + seconds + self._lags])
        self._rates = np.vstack([self._rates[going], 1 / seconds])
        self._skews = np.vstack([self._skews[going], skew])
        self._changes = np.vstack([self._changes[going], goal - self.goal])
        self.goal, self._end = goal, float(self._ends.max())

    def at(self, time: float) -> Array:
        if time >= self._end:
            return self.goal
        done = (1 + (time - self._ends) * self._rates).clip(0, 1) ** self._skews
        return np.asarray(self.goal - ((1 - ease(done)) * self._changes).sum(axis=0))
