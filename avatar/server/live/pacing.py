"""A token bucket that slows a fast sender down instead of dropping what it sent."""

import asyncio
import time

# In seconds of audio. Giving way after every message would double the turns of the event loop.
_TURN = 0.04


class Pacer:
    def __init__(self, *, rate: float, burst: float) -> None:
        self.rate = rate
        self._burst = burst
        self._credit = burst
        self._updated = time.monotonic()
        self._spent_this_turn = 0.0

    async def spend(self, cost: float) -> None:
        """Gives way to the event loop after each turn, so that one socket's backlog cannot hold up the others."""
        now = time.monotonic()
        self._credit = min(self._burst, self._credit + (now - self._updated) * self.rate) - cost
        self._updated = now
        self._spent_this_turn += cost
        if self._credit < 0 or self._spent_this_turn >= _TURN:
            self._spent_this_turn = 0.0
            await asyncio.sleep(max(0.0, -self._credit / self.rate))
