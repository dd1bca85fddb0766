"""A neural voice from the Piper project, run without Piper's own code."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ....phonetics.languages import TEXT_LANGUAGES, primary_language
from ....phonetics.phones import PHONES, VOWELS, Manner
from ....util.errors import InputError
from ...timing.edges import fitted_to_pauses
from ...timing.refinement import refined
from ..symbols import symbols
from ..synthesizer import Synthesizer, Utterance, WordToSay, phones_of
from .model import Network, Settings

_START, _GAP, _END = "^_$"
_LEAD_SECONDS, _MOST_LEAD = 0.018, 0.17
# VITS rounds every duration up, so only this share of a sentence follows its length scale.
_SCALED_SHARE = 0.75
_FRICATIVES = frozenset(phone.symbol for phone in PHONES if phone.manner is Manner.FRICATIVE)


class PiperVoice(Synthesizer):
    """`path` is a voice's .onnx file, with its .onnx.json beside it."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        path = Path(path)
        if path.name.endswith(".onnx.json"):
            path = path.with_suffix("")
        if not path.is_file():
            raise InputError(f"{path}: there is no such file; give a Piper voice's .onnx file")
        self._settings = Settings.beside(path)
        self._accent = self._settings.accent
        self.lang, self.sample_rate = primary_language(self._accent), self._settings.sample_rate
        if self.lang not in TEXT_LANGUAGES:
            raise InputError(f"{path}: speaks {self._settings.accent!r}; give a voice for {', '.join(TEXT_LANGUAGES)}")
        self._network = Network(path)

    def _speak(self, words: Sequence[WordToSay], rng: np.random.Generator, speed: float = 1) -> Utterance:
        ids = self._ids(_START)
        # For each phone: its first id, how many ids sooner it is heard, and the id of the pause that ends it.
        places: list[tuple[int, float, int | None]] = []
        for word, spelled in zip(words, symbols(words, self._settings.accent), strict=True):
            for index, (phone, symbol) in enumerate(zip(word.pronunciation.phones, spelled, strict=True)):
                places.append((len(ids), _lead(phone, symbol, starts_word=index == 0), None))
                ids += self._ids(symbol)
            if word.pause:
                places[-1] = (*places[-1][:2], len(ids))
            ids += self._ids(word.pause + " " * (word is not words[-1]))
        noise, length, length_noise = self._settings.scales
        scales = (noise, length * (1 + (1 / speed - 1) / _SCALED_SHARE), length_noise)
        samples, lengths = self._network.run(ids + self._settings.ids[_END], scales, rng)
        clock = np.concatenate(([0], np.cumsum(lengths))) / self.sample_rate
        starts = [
            max(float(np.interp(first - lead, np.arange(len(clock)), clock)) - _LEAD_SECONDS, clock[first] - _MOST_LEAD)
            for first, lead, _ in places
        ]
        ends = [
            following if pause is None else min(clock[pause], following)
            for (_, _, pause), following in zip(places, [*starts[1:], clock[-1]], strict=True)
        ]
        times = [(float(start), float(end)) for start, end in zip(starts, ends, strict=True)]
        times = fitted_to_pauses(words, times, samples, self.sample_rate)
        return Utterance(samples, refined(phones_of(words), times, samples, self.sample_rate))

    def _ids(self, text: str) -> list[int]:
        known = self._settings.ids
        return [number for symbol in text if symbol in known for number in (*known[symbol], *known[_GAP])]


def _lead(phone: str, symbol: str, *, starts_word: bool) -> float:
    """How many ids before its own a phone is heard. Fitted to the recognizer's boundaries in two voices.

    VITS starts a word during the space before it, and a vowel during its stress mark.
    """
    own = 0.5 if symbol[0] in "ˈˌ" else 1.5 if phone in VOWELS else 2
    return own + starts_word * (0.5 if phone in _FRICATIVES else 1.25)
