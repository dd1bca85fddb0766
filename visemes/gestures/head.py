"""Head movements: nods on accents, and idle sway."""

from math import radians
from random import Random

from ..util.timing import FPS
from .strengths import Vigour
from .timeline import Channel, Timeline, stroke


class Nods:
    """Beats of the head on accents, and a new pose for some phrases."""

    def __init__(self, timeline: Timeline, random: Random) -> None:
        self._timeline, self._random = timeline, random
        self._last_nod = self._pose_end = -10.0
        self._side = random.choice((-1, 1))

    def on_accent(self, time: float, emphasis: float, vigour: Vigour) -> None:
        """`emphasis` runs from 0 to 1."""
        random, rested = self._random, time - self._last_nod
        if rested * vigour.pace < 0.45 or random.random() > 0.25 + 0.5 * emphasis + 0.2 * rested:
            return
        self._last_nod = time
        size = vigour.size * radians(1.3 + 2.7 * emphasis) * random.uniform(0.75, 1.25)
        yaw, roll = random.gauss(0, 0.25), random.gauss(0, 0.15)
        kind = random.random()
        if kind < 0.7:
            pitch = 1.0
        elif kind < 0.85:
            pitch = -0.6  # A lift of the chin.
        else:
            self._side = -self._side
            yaw, pitch, roll = 0.8 * self._side, 0.4, -0.4 * self._side
        rise, fall = random.uniform(0.18, 0.24) / vigour.pace, random.uniform(0.35, 0.55) / vigour.pace
        self._timeline.add(stroke(rise=rise, fall=fall), Channel.NOD_YAW, size * yaw, size * pitch, size * roll)
        # The head comes back a little past where it began.
        rebound = stroke(rise=fall, fall=0.6)
        self._timeline.add(rebound, Channel.NOD_PITCH, -size * pitch * random.uniform(0.1, 0.3), after=rise)

    def on_phrase(self, time: float) -> None:
        random = self._random
        if time < self._pose_end or random.random() > 0.75:
            return
        self._side = -self._side
        hold = random.uniform(0.5, 1.8)
        self._pose_end = time + hold + 0.8
        self._timeline.add(
            stroke(rise=random.uniform(0.5, 0.8), hold=hold, fall=random.uniform(1.2, 1.8)),
            Channel.NOD_YAW,
            self._side * radians(random.uniform(0.8, 2.6)),
            -radians(random.uniform(0.0, 1.2)),
            radians(random.uniform(-1.4, 1.4)),
        )


class Idle:
    """Overlapping slow leans of random size and length, and breathing. There is no period to notice."""

    def __init__(self, timeline: Timeline, random: Random) -> None:
        self._timeline, self._random = timeline, random

    def lean(self) -> int:
        """Start a lean, and return the frames until the next."""
        random = self._random
        shape = stroke(rise=random.uniform(1.0, 3.0), hold=random.uniform(0.0, 1.5), fall=random.uniform(2.0, 4.0))
        angles = (radians(random.uniform(-most, most)) for most in (1.5, 0.8, 0.9))
        self._timeline.add(shape, Channel.IDLE_YAW, *angles)
        return round(random.uniform(0.8, 2.6) * FPS)

    def breathe(self) -> int:
        """Start a breath, and return the frames until the next."""
        length = self._random.uniform(3.2, 5.2)
        shape = stroke(rise=0.4 * length, fall=0.6 * length)
        self._timeline.add(shape, Channel.IDLE_PITCH, -radians(self._random.uniform(0.2, 0.45)))
        return len(shape)
