"""Beat gestures: the hands leave their rest, strike on a few accents, hold, and go back to be still for a while."""

import math
from collections.abc import Iterable, Mapping
from random import Random

import numpy as np

from visemes import FPS, Frame

from ..kinematics.arms import PLACEMENT, Arm, HandPose
from ..phrasing import TICK, Forecast, Phrasing
from ..quaternions import Array
from .repertoire import APART, FORMS, REST, WAITING, GestureForm
from .submovements import Submovements

# Seconds by which each part of an arm's pose trails the wrist: the elbow leads, and the fingers close one by one.
_FINGER_LAGS = np.array([0.03, 0.02, 0.04, 0.055, 0.07])
_LAGS = np.concatenate([[0.02, 0, 0, 0, 0.04, 0.045, 0.03], _FINGER_LAGS.repeat(3), _FINGER_LAGS.repeat(12)])
# In seconds, at a pace of 1.
_STROKE, _LIVE_STROKE, _REBOUND, _RETRACTION = (0.2, 0.27), 0.17, 0.3, (0.75, 1.05)
_SHORTEST_PREPARATION, _PREPARATION_PER_ARM = 0.22, 0.95
_HOLDING, _LIVE_WAITING, _RESTING = (0.15, 0.6), (2.2, 3.2), (0.2, 2.0)
# The hands slide apart a little before they rise, and together when this share of their way back is done.
_PARTING, _PARTING_LEAD, _CLASPING, _CLASPING_AT = 0.36, 0.16, 0.55, 0.6
# Live, the hands wait as for an accent of this emphasis, and go back after a pause of so many seconds.
_LIVE_READINESS, _LIVE_PAUSE = -0.1, 0.55
# A stroke is planned this long before its accent, or as late as the second figure when the hand is already up.
_LOOKAHEAD, _SHORTEST_LOOKAHEAD = 1.2, 0.42
# Seconds by which the strongest accent cuts a rest short.
_EAGERNESS = 1.6
# The second hand is a little late and a little smaller, since two hands never move as one.
_SECOND_LAG, _SECOND_SIZE = 0.03, (0.75, 0.95)
# How many strokes follow each other before the hands rest, and the odds of that.
_STROKES, _STROKE_ODDS = (1, 2, 3, 4, 5), (1, 3, 4, 3, 1)
_SAME_FORM_ODDS, _RIGHT_HAND_ODDS = 0.5, 0.62
# The share of a stroke that the hand springs back.
_SPRING = 0.14
# How a held hand sinks and loosens, as a change of HandPlacement, and the seconds that this takes.
_SETTLING, _SETTLING_SECONDS = np.array([-0.012, -0.022, -0.015, 0, 4, -4, -4]), 1.3
# The largest random change to a gesture's HandPlacement.
_VARIATION = np.array([0.045, 0.025, 0.03, 4, 6, 5, 8])


def rest_poses(arm: Arm) -> tuple[Array, Array]:
    return arm.clasped(*REST) if arm.can_clasp else (arm.pose(*APART), arm.pose(*APART))


class Beats:
    """Where the accents are known beforehand, each stroke is prepared and lands on its accent.

    Live, the hands come up when a phrase begins, and strike as soon as an accent is heard.
    """

    def __init__(self, random: Random, arm: Arm) -> None:
        self._random = random
        self.fit(arm)
        self._forecast = Forecast((), _LOOKAHEAD)
        self._size = self._pace = 1.0
        self._style: Mapping[str, float] = {}
        self._form: GestureForm | None = None
        self._leader, self._sizes, self._variations = 1, [0.0, 1.0], np.zeros((2, len(_VARIATION)))
        self._strokes_left = 0
        # In seconds: the present, and when the last stroke lands, the retraction starts, the retraction ends, and the
        # rest ends.
        self._now = self._landing = self._retracting = self._retracted = self._rested = 0.0

    def fit(self, arm: Arm) -> None:
        self._arm, self._waiting = arm, arm.pose(*(WAITING if arm.can_clasp else APART))
        self.rest = rest_poses(arm)
        self._hands = [Submovements(pose, _LAGS) for pose in self.rest]
        self._clasp = Submovements(np.ones(1), np.zeros(1))
        self._is_up = False

    def expect(self, frames: Iterable[Frame]) -> None:
        self._forecast = Forecast(frames, _LOOKAHEAD)

    def step(self, voice: Phrasing, style: Mapping[str, float], size: float, pace: float) -> None:
        self._now += TICK
        self._style, self._size, self._pace = style, size, pace
        self._forecast.advance()
        if size > 0:
            self._follow(voice) if self._forecast.over else self._plan()
        if self._is_up and self._now >= self._retracting:
            self._retract()

    def poses(self) -> list[Array]:
        """The poses of the left and the right arm. The right one is mirrored, so that both are poses of a left arm."""
        return [hand.at(self._now) for hand in self._hands]

    def clasp(self) -> float:
        """1 while one hand lies over the other."""
        return float(self._clasp.at(self._now)[0])

    def _plan(self) -> None:
        """Takes the strongest accent of those that it is time to prepare for."""
        forecast = self._forecast
        if not forecast.accents or (self._is_up and not self._strokes_left) or self._now < self._landing - _STROKE[0]:
            return
        coming = [(emphasis, self._now + (step - forecast.step) / FPS) for step, emphasis in forecast.accents]
        earliest = max(self._now, self._landing) + _SHORTEST_LOOKAHEAD if self._is_up else self._now + 0.72 * _LOOKAHEAD
        possible = [(emphasis, time) for emphasis, time in coming if time >= earliest]
        emphasis, landing = max(possible, default=(0.0, 0.0))
        if not possible or self._now < max(self._retracted, self._rested - _EAGERNESS * emphasis):
            return
        seconds = self._random.uniform(*_STROKE) / math.sqrt(self._pace)
        free = max(self._now, self._landing + 0.05)
        is_new = self._choose(may_change=landing - free > 0.7 * _LOOKAHEAD)
        self._prepare(emphasis if is_new else 0.6 * emphasis - 0.1, free, landing - 0.75 * seconds)
        self._strike(emphasis, landing - seconds, seconds)
        self._retracting = landing + _REBOUND + self._random.uniform(*_HOLDING) / self._pace

    def _follow(self, voice: Phrasing) -> None:
        now, random = self._now, self._random
        if not self._is_up:
            if voice.speaking and now >= self._rested:
                self._choose(may_change=True)
                self._wait(now)
        elif voice.emphasis is not None and self._strokes_left and now > self._landing:
            self._strike(voice.emphasis, now - TICK, _LIVE_STROKE)
            self._retracting = self._landing + _REBOUND + random.uniform(*_HOLDING) / self._pace
            if self._strokes_left:
                self._choose(may_change=True)
                self._wait(self._landing + 0.1)
        elif voice.pause > _LIVE_PAUSE:
            self._retracting = now

    def _wait(self, earliest: float) -> None:
        """Holds the hands ready for an accent that may come at any time."""
        ready = self._prepare(_LIVE_READINESS, earliest, None)
        self._landing, self._retracting = ready - 0.15, ready + self._random.uniform(*_LIVE_WAITING)
        self._settle(ready, -1)

    def _choose(self, *, may_change: bool) -> bool:
        """Picks the form and the hands for the next stroke, and tells whether they are new."""
        random, was_up = self._random, self._is_up
        self._is_up = True
        if not was_up:
            self._strokes_left = max(1, round(random.choices(_STROKES, _STROKE_ODDS)[0] * min(self._size, 1.3)))
            self._leader = int(random.random() < _RIGHT_HAND_ODDS)
        elif not may_change or random.random() < _SAME_FORM_ODDS:
            self._variations += 0.35 * (self._random_variation() - self._variations)
            return False
        forms = [form for form in FORMS.values() if form is not self._form]
        odds = [
            form.odds * math.prod(form.moods.get(name, 1) ** intensity for name, intensity in self._style.items())
            for form in forms
        ]
        self._form = form = random.choices(forms, odds)[0]
        self._sizes[self._leader] = 1.0
        self._sizes[1 - self._leader] = random.uniform(*_SECOND_SIZE) * (random.random() < form.both)
        self._variations = self._random_variation()
        return True

    def _random_variation(self) -> Array:
        """A random change of placement for each hand. Part of it is common to both."""
        shared, left, right = np.reshape([self._random.uniform(-1, 1) for _ in range(3 * len(_VARIATION))], (3, -1))
        return np.asarray(_VARIATION * (0.7 * shared + 0.5 * np.array([left, right])))

    def _prepare(self, emphasis: float, earliest: float, end: float | None) -> float:
        """Brings the hands to where the stroke begins, by `end` or else as soon as they can. Gives that time."""
        assert self._form
        depth = min((0.75 + 0.6 * emphasis) * self._size**0.7, 1.5)
        goals = [self._shaped(side, depth * self._sizes[side], self._form.ready) for side in range(2)]
        way = max(np.linalg.norm((goal - hand.goal)[:3]) for goal, hand in zip(goals, self._hands, strict=True))
        seconds = (_SHORTEST_PREPARATION + _PREPARATION_PER_ARM * float(way)) / math.sqrt(self._pace)
        parts = bool(self._clasp.goal[0])
        earliest += parts * _PARTING_LEAD
        start = earliest if end is None else max(earliest, end - seconds)
        end = end or start + seconds
        if parts:
            self._clasp.add(self._now, np.zeros(1), start - _PARTING_LEAD, _PARTING)
        for side, goal in enumerate(goals):
            if self._sizes[side]:
                self._hands[side].add(self._now, goal, start + self._lag(side), end - start)
            else:
                self._hands[side].add(self._now, goal, start + self._lag(side), _RETRACTION[0])
        return end

    def _strike(self, emphasis: float, start: float, seconds: float) -> None:
        assert self._form
        self._strokes_left -= 1
        self._landing = start + seconds
        for side, hand in enumerate(self._hands):
            if self._sizes[side]:
                ready, apex = hand.goal, self._shaped(side, 0, self._form.apex)
                hand.add(self._now, apex, start + self._lag(side), seconds, skew=1.3)
                sprung = apex.copy()
                sprung[PLACEMENT] += _SPRING * (0.6 + emphasis) * (ready - apex)[PLACEMENT]
                hand.add(self._now, sprung, self._landing + self._lag(side) - 0.03, _REBOUND)
        self._settle(self._landing, 1)

    def _settle(self, start: float, way: int) -> None:
        """Adds a slow drift to each gesturing hand, since one that is held perfectly still looks frozen."""
        for hand, size in zip(self._hands, self._sizes, strict=True):
            if size:
                settled = hand.goal.copy()
                settled[PLACEMENT] += way * _SETTLING
                hand.add(self._now, settled, start, _SETTLING_SECONDS)

    def _retract(self) -> None:
        seconds = self._random.uniform(*_RETRACTION) / math.sqrt(self._pace)
        for side, hand in enumerate(self._hands):
            hand.add(self._now, self.rest[side], self._now + 2 * self._lag(side), seconds, skew=0.8)
        self._clasp.add(self._now, np.ones(1), self._now + _CLASPING_AT * seconds, _CLASPING)
        self._is_up = False
        self._retracted = self._now + seconds
        self._rested = self._retracted + self._random.uniform(*_RESTING) / max(self._size, 0.25) ** 1.5

    def _shaped(self, side: int, depth: float, hand_pose: HandPose) -> Array:
        """The pose that is `depth` of the way from the form's apex to where it is ready, with that hold's fingers."""
        assert self._form
        if not self._sizes[side]:
            return self._waiting
        ready, apex = np.array(self._form.ready.placement), np.array(self._form.apex.placement)
        placement = apex + depth * (ready - apex) + self._variations[side]
        # A quiet gesture stays near the rest, and a large one goes beyond its form.
        extent = np.interp(self._size, (0, 0.5, 1, 2), (0.25, 0.55, 1, 1.2)) * (0.75 + 0.25 * self._sizes[side])
        waiting = self._waiting[PLACEMENT]
        return self._arm.pose((waiting + extent * (placement - waiting)).tolist(), hand_pose.fingers)

    def _lag(self, side: int) -> float:
        return _SECOND_LAG * (side != self._leader)
