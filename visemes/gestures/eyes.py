"""Blinks and gaze."""

from math import cos, radians, sin, tau
from random import Random

from ..util.timing import FPS
from .timeline import Channel, Timeline, stroke

SACCADE_SECONDS = 0.04


class Blinks:
    """The urge to blink grows with time. Speech holds it back a little, and a pause lets it out early.

    People blink 17 times a minute at rest and 26 in conversation (Bentivoglio et al., 1997).
    """

    def __init__(self, timeline: Timeline, random: Random) -> None:
        self._timeline, self._random = timeline, random
        self._urge = 0.0
        self._limit = random.uniform(1.0, 2.5)

    def wait(self, seconds: float, *, speaking: bool) -> None:
        self._urge += seconds
        if self._urge > self._limit + (0.8 if speaking else 0.0):
            self._blink()

    def on_pause(self) -> None:
        if self._urge > 1.0 and self._random.random() < 0.85:
            self._blink()

    def _blink(self) -> None:
        random = self._random
        self._urge = 0.0
        self._limit = min(0.8 + random.lognormvariate(0.85, 0.6), 9.0)
        # Shut for long enough that a picture at 25 frames a second shows it. The last of the opening is slow.
        rise, fall = random.uniform(0.07, 0.09), random.uniform(0.13, 0.18)
        self._timeline.add(stroke(rise=rise, fall=fall), Channel.BLINK, 0.7)
        self._timeline.add(stroke(rise=rise, fall=2 * fall), Channel.BLINK, 0.3)


class Gaze:
    """Holds the camera, with the small jumps of eyes that scan a face, and now and then glances away."""

    def __init__(self, timeline: Timeline, random: Random) -> None:
        self._timeline, self._random = timeline, random
        self._last_glance = 0.0

    def fixate(self, time: float, *, speaking: bool) -> int:
        """Jump to a new point, and return the frames for which to hold it."""
        random = self._random
        # People look away between phrases, to plan the next, far more than within one.
        if time - self._last_glance > 5.0 and random.random() < (0.06 if speaking else 0.2):
            self._last_glance = time
            yaw = random.choice((-1, 1)) * random.uniform(3.5, 7.0)
            pitch, hold = random.uniform(-2.0, 4.0), random.uniform(0.35, 0.8)
        else:
            reach, direction = random.uniform(0.3, 1.4), random.uniform(0.0, tau)
            yaw, pitch, hold = reach * cos(direction), 0.6 * reach * sin(direction), random.uniform(0.5, 2.2)
        # Each jump begins as the last point is let go, and takes as long, so the two make one straight saccade.
        shape = stroke(rise=SACCADE_SECONDS, hold=hold, fall=SACCADE_SECONDS)
        self._timeline.add(shape, Channel.GAZE_YAW, radians(yaw), radians(pitch))
        return len(shape) - round(SACCADE_SECONDS * FPS)
