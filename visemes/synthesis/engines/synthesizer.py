"""What a voice is given and what it gives back."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple, Self, TypeVar

import numpy as np

from ...text.pronunciation import Pronunciation
from ...util.arrays import Floats

Value = TypeVar("Value")


class WordToSay(NamedTuple):
    """A word to say. `pause` is the punctuation that follows it: one of , ; : . ? ! or nothing."""

    spelling: str
    pronunciation: Pronunciation
    pause: str = ""


class Utterance(NamedTuple):
    """The sound, and the start and end in seconds of every phone that was asked for."""

    samples: Floats
    times: list[tuple[float, float]]


def phones_of(words: Sequence[WordToSay]) -> list[str]:
    return [phone for word in words for phone in word.pronunciation.phones]


def per_phone(words: Sequence[WordToSay], values: Sequence[Value]) -> list[Value]:
    """Each word's value, repeated for each of its phones."""
    return [value for word, value in zip(words, values, strict=True) for _ in word.pronunciation.phones]


class Synthesizer(ABC):
    """Speaks one language. Several threads may use it at once."""

    lang: str
    # As eSpeak NG names it.
    _accent: str
    _has_seseo = False
    sample_rate: int
    # The slowest and the fastest speed at which it speaks well. Overlap-add does the rest.
    _SPEEDS = (0.6, 1.4)

    @abstractmethod
    def _speak(self, words: Sequence[WordToSay], rng: np.random.Generator, speed: float = 1) -> Utterance: ...

    def _with_seseo(self) -> Self:
        """The same voice, without Castilian's θ and ʎ."""
        voice = copy.copy(self)
        voice._has_seseo = True
        return voice

    def _choose(self, variants: Sequence[Pronunciation]) -> Pronunciation:
        """The variant that suits this voice's accent."""
        if self._accent != "es-419" and not self._has_seseo:
            return variants[0]
        return next((variant for variant in variants if {"θ", "ʎ"}.isdisjoint(variant.phones)), variants[0])
