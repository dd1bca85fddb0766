"""How actors change a neutral sentence to give it an emotion. assets/recipes/prosody fits the figures."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from numbers import Real
from typing import NamedTuple

import numpy as np

from ...util.arrays import Doubles
from ...util.dependencies.shipped import shipped
from ...util.errors import InputError
from ...util.storage import jsonio

EMOTIONS = ("neutral", "happy", "sad", "angry", "fear")
MAX_INTENSITY = 2
STRESSED, WEAK = "X", "."
BANDS_HZ = (250, 500, 1000, 2000, 4000, 7000)


class Change(IntEnum):
    """What changes in a syllable: three log durations, the vowel's semitones early and late, and its decibels."""

    ONSET = 0
    VOWEL = 1
    CODA = 2
    EARLY_PITCH = 3
    LATE_PITCH = 4
    LOUDNESS = 5


PLACES = ("any", "stressed", "opening", "closing", "first stress", "last stress", "tail", "last")


def places(pattern: str) -> Doubles:
    """(syllables, PLACES): how far each syllable is in each place. `pattern` has STRESSED or WEAK for each."""
    number = np.arange(len(pattern))
    progress = (number + 0.5) / len(pattern)
    last_stress = pattern.rfind(STRESSED)
    columns = (
        np.ones(len(pattern)),
        np.array(list(pattern)) == STRESSED,
        np.maximum(1 - 2 * progress, 0),
        np.maximum(2 * progress - 1, 0),
        (number == pattern.find(STRESSED)) & (number != last_stress),
        number == last_stress,
        (number > last_stress) & (last_stress >= 0),
        number == len(pattern) - 1,
    )
    return np.column_stack(columns)


@dataclass(frozen=True)
class Delivery:
    """An emotion, against the same actors' neutral takes.

    `length`, `pauses` and `spread` are log ratios: of the time spent speaking, of pauses, and of the pitch range.
    `height` is the semitones of the median pitch, and `timbre` decibels at BANDS_HZ. `rules` is (PLACES, Change), and
    each of `templates` is (syllables, Change) for one recorded pattern. Both say where in a sentence the change falls.
    """

    length: float
    pauses: float
    height: float
    spread: float
    timbre: Doubles
    rules: Doubles
    templates: dict[str, Doubles]

    def changes(self, pattern: str, *, is_question: bool) -> Doubles:
        """(syllables, Change)"""
        if not is_question:
            return self.templates.get(pattern, places(pattern) @ self.rules)
        # The actors made statements, whose last fall would undo the rise of a question.
        changes = places(pattern) @ self.rules
        changes[:, Change.EARLY_PITCH : Change.LATE_PITCH + 1] = 0
        return changes


class Emotion(NamedTuple):
    name: str
    intensity: float

    @classmethod
    def checked(cls, emotion: str, intensity: float) -> "Emotion":
        if emotion not in EMOTIONS:
            raise InputError(f"emotion is {repr(emotion)[:40]}; give one of {', '.join(EMOTIONS)}")
        if not (isinstance(intensity, Real) and 0 <= float(intensity) <= MAX_INTENSITY):
            raise InputError(f"intensity is {repr(intensity)[:40]}; give a number from 0 to {MAX_INTENSITY}")
        return cls(emotion, 0.0 if emotion == "neutral" else float(intensity))

    @property
    def style(self) -> dict[str, float]:
        """What the face shows."""
        return {self.name: self.intensity} if self.intensity else {}


@cache
def delivery_of(emotion: str) -> Delivery:
    entry = jsonio.decode(shipped("prosody/emotions.json").read_bytes())["emotions"][emotion]
    return Delivery(
        entry["length"],
        entry["pauses"],
        entry["height"],
        entry["spread"],
        np.array(entry["timbre"]),
        np.array([entry["rules"][place] for place in PLACES]),
        {pattern: np.array(rows) for pattern, rows in entry["templates"].items()},
    )
