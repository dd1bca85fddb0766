"""What a listener gives back: nods, tilts of the head, raised brows, and a trace of the speaker's emotion."""

import math
from collections.abc import Mapping
from random import Random
from typing import NamedTuple

import numpy as np

from visemes import CURVES

from ..phrasing import TICK
from ..quaternions import Array
from .floor import Floor


class _Nod(NamedTuple):
    degrees: float
    cycles: int
    cycle_seconds: float


# One slow nod, two, and a run of small ones.
_AT_PHRASE_ENDS = (_Nod(5.5, 1, 0.7), _Nod(4.5, 2, 0.42), _Nod(3.2, 3, 0.33))
_AT_ACCENTS = (_Nod(2.4, 1, 0.45), _Nod(2.0, 2, 0.34))
# Each cycle is this share of the one before.
_DECAY = 0.65
_PHRASE_END_ODDS, _BROW_ODDS, _TILT_ODDS = 0.7, 0.2, 0.4
# In seconds: a phrase that is worth a nod, the delay of a nod, and the stillness after one.
_SHORTEST_PHRASE, _DELAY, _STILLNESS = 0.8, (0.03, 0.25), (0.8, 2.6)
_BROW_SECONDS, _BROW_SPACING = (0.9, 1.6), 4.0
_MOST_TILT = math.radians(4)
_TILT_SECONDS, _MOOD_SECONDS = 0.45, 0.5


def _face(**weights: float) -> list[float]:
    return [weights.get(name.removesuffix("Left").removesuffix("Right"), 0.0) for name in CURVES]


_RAISED_BROWS = np.array(_face(browInnerUp=0.3, browOuterUp=0.28, eyeWide=0.08))
# The listener's face for each of the speaker's emotions, with the lips shut. Anger gets a look of concern.
_RESPONSES = {
    "happy": _face(mouthSmile=0.3, cheekSquint=0.2, eyeSquint=0.08),
    "sad": _face(browInnerUp=0.4, browDown=0.12, mouthFrown=0.18, mouthPress=0.12),
    "angry": _face(browDown=0.28, browInnerUp=0.15, mouthPress=0.2),
    "fear": _face(browInnerUp=0.38, browDown=0.1, eyeWide=0.12),
    "surprised": _face(browInnerUp=0.3, browOuterUp=0.35, eyeWide=0.18),
    "disgust": _face(browDown=0.22, noseSneer=0.18, mouthFrown=0.15),
}
_RESPONSE_FACES = np.array(list(_RESPONSES.values()))
_HAPPY, _SAD = list(_RESPONSES).index("happy"), list(_RESPONSES).index("sad")
_SHARED_INTENSITY, _FAINTEST = 0.35, 0.005


class Backchannel:
    """`pitch` and `roll` are the head's, in radians."""

    def __init__(self, random: Random) -> None:
        self.pitch = self.roll = 0.0
        self._random = random
        self._nod, self._since_nod = _Nod(0, 1, 1), math.inf
        self._brow_seconds, self._since_brows = 1.0, math.inf
        self._still = self._tilt = self._tilting = 0.0
        self._moods = np.zeros((2, len(_RESPONSES)))

    def step(self, floor: Floor, style: Mapping[str, float], nods: float) -> None:
        """`style` is the speaker's."""
        listens = floor.holder == "partner" and not floor.own.speaking
        self._since_nod += TICK
        self._since_brows += TICK
        self._still -= TICK
        if listens:
            self._respond(floor)
        else:
            self._tilt = 0.0
        self._tilting += (self._tilt - self._tilting) * TICK / _TILT_SECONDS
        self.roll += (nods * self._tilting - self.roll) * TICK / _TILT_SECONDS
        cycles = self._since_nod / self._nod.cycle_seconds
        self.pitch = 0.0
        if 0 < cycles < self._nod.cycles:
            self.pitch = nods * math.radians(self._nod.degrees) * math.sin(math.pi * cycles) ** 2 * _DECAY**cycles

        heard = [min(style.get(name, 0.0), 1.0) * listens for name in _RESPONSES]
        self._moods += (np.array([heard, self._moods[0]]) - self._moods) * (TICK / _MOOD_SECONDS)
        if self._moods.max() < _FAINTEST / 10:
            self._moods[:] = 0

    def face(self) -> Array:
        """Weights that follow CURVES."""
        raised = (
            math.sin(math.pi * (self._since_brows / self._brow_seconds) ** 0.7)
            if self._since_brows < self._brow_seconds
            else 0
        )
        return np.asarray(self._moods[1] @ _RESPONSE_FACES + raised**2 * _RAISED_BROWS)

    def style(self) -> dict[str, float]:
        """The listener's own style.

        It takes on some of the speaker's happiness and sadness, which then change its posture.
        """
        shared = {"happy": float(self._moods[1, _HAPPY]), "sad": float(self._moods[1, _SAD])}
        return {name: _SHARED_INTENSITY * mood for name, mood in shared.items() if _SHARED_INTENSITY * mood > _FAINTEST}

    def _respond(self, floor: Floor) -> None:
        voice, random = floor.partner, self._random
        if voice.ends and voice.phrase > _SHORTEST_PHRASE:
            if random.random() < _TILT_ODDS:
                self._tilt = random.uniform(-_MOST_TILT, _MOST_TILT)
            is_nodding = self._since_nod < self._nod.cycles * self._nod.cycle_seconds
            if not is_nodding and self._still < _STILLNESS[0] and random.random() < _PHRASE_END_ODDS:
                self._begin(random.choice(_AT_PHRASE_ENDS))
        elif voice.emphasis is not None and floor.held > _SHORTEST_PHRASE:
            if self._still < 0 and random.random() < 0.08 + 0.3 * voice.emphasis:
                self._begin(random.choice(_AT_ACCENTS))
            elif self._since_brows > _BROW_SPACING and random.random() < _BROW_ODDS * 2 * voice.emphasis:
                self._brow_seconds, self._since_brows = random.uniform(*_BROW_SECONDS), 0.0

    def _begin(self, nod: _Nod) -> None:
        random = self._random
        slowness = random.uniform(0.85, 1.2) * (1 + 0.4 * float(self._moods[1, _SAD]))
        self._nod = _Nod(nod.degrees * random.uniform(0.8, 1.3) / _DECAY**0.5, nod.cycles, nod.cycle_seconds * slowness)
        self._since_nod = -random.uniform(*_DELAY)
        self._still = nod.cycles * self._nod.cycle_seconds + random.uniform(*_STILLNESS)
