"""Chooses what to look at in a conversation.

As Kendon (1967) found, a listener looks at the speaker for long spells, and a speaker often looks away as a turn begins
and back at the listener as it ends. A presenter also has the camera to address.
"""

from random import Random
from typing import Literal

from ..phrasing import TICK
from .floor import YIELDED, Floor, Holder

Target = Literal["camera", "partner", "away"]

# The shortest and the longest look, in seconds.
_SPEAKING: dict[Target, tuple[float, float]] = {"camera": (2.5, 5.0), "partner": (2.5, 5.0), "away": (0.7, 1.3)}
_LISTENING: dict[Target, tuple[float, float]] = {"camera": (1.3, 2.0), "partner": (5.0, 11.0), "away": (0.6, 1.1)}
_REACTION = (0.1, 0.35)
# The odds that an answer begins with a look away, and that a listener's glance is at the camera.
_THINKING_ODDS, _CAMERA_ODDS = 0.5, 0.3
# A speaker's change of look waits this many seconds for a pause, and as many again for an accent.
_OVERDUE = 1.0
# No look at the camera is shorter, since a head that turns back at once seems to shake.
_SHORTEST = 1.0


class Attention:
    def __init__(self, random: Random) -> None:
        self.target: Target = "camera"
        self._random = random
        self._holder: Holder | None = None
        self._next: Target | None = None
        self._left = self._lasted = 0.0

    def step(self, floor: Floor, handing_over: bool | None) -> None:
        """`handing_over` is None where the future is not known. Then a long pause is taken for the end of a turn."""
        self._left -= TICK
        self._lasted += TICK
        if floor.holder != self._holder:
            self._begin_turn(floor.holder)
        if self._next:
            if self._left <= 0:
                self._look(self._next)
        elif floor.holder == "own":
            self._speak(floor, floor.own.pause > YIELDED - 0.2 if handing_over is None else handing_over)
        elif floor.holder == "partner" and self._left <= 0:
            glance: Target = "camera" if self._random.random() < _CAMERA_ODDS else "away"
            if self.target != "partner" or floor.partner.speaking:
                self._look(glance if self.target == "partner" else "partner")

    def _begin_turn(self, holder: Holder | None) -> None:
        answers, self._holder = self._holder == "partner", holder
        self._left = self._random.uniform(*_REACTION)
        if holder == "own" and answers:
            self._next = "away" if self._random.random() < _THINKING_ODDS else "partner"
        else:
            self._next = "partner" if holder == "partner" else "camera"

    def _speak(self, floor: Floor, yields: bool) -> None:
        if yields:
            if self.target == "partner":
                self._left = max(self._left, _SHORTEST + _OVERDUE)
            elif self._lasted > _SHORTEST:
                self._look("partner")
        elif self._left <= 0 and self.target == "away":
            self._look("partner")
        elif self._left <= (0 if floor.own.ends else -_OVERDUE if floor.own.emphasis is not None else -2 * _OVERDUE):
            self._look("camera" if self.target == "partner" else "partner")

    def _look(self, target: Target) -> None:
        if target != self.target:
            self._lasted = 0.0
        self.target, self._next = target, None
        self._left = self._random.uniform(*(_SPEAKING if self._holder == "own" else _LISTENING)[target])
