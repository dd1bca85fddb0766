"""The costly steps, as functions of a few phrases or windows. They pickle, so that other processes can run them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..animation.track import WordSpan
from ..engine.recognizers import FAST, Choice, recognizer_for
from ..text import Lexicon
from ..util.arrays import Floats
from ..util.timing import FPS, HOP, SAMPLE_RATE
from .invented import is_invented, without_credits
from .phrases import Phrase
from .timing import Timed, aligned, attended, can_align
from .whisper import Decoded, Encoded, Whisper
from .windows import Window, levelled

# The language needs no 30 s of padding. With this much it is found as well, at a fifth of the cost.
_FEWEST_SECONDS, _PADDING_SECONDS = 8.0, 2.0
# A phrase of this length was passed over if words fill less than this share of it.
_MISSED_SECONDS, _FILLED_SHARE = 0.8, 0.3


@dataclass(frozen=True)
class Model:
    """Stands for a Whisper, which each process loads once."""

    folder: Path
    threads: int = 0

    def whisper(self) -> Whisper:
        return _loaded(self)


@lru_cache(maxsize=1)
def _loaded(model: Model) -> Whisper:
    return Whisper(model.folder, threads=model.threads)


@dataclass(frozen=True)
class LanguageJob:
    model: Model

    def __call__(self, sound: Floats) -> dict[str, float]:
        whisper, seconds = self.model.whisper(), max(len(sound) / SAMPLE_RATE + _PADDING_SECONDS, _FEWEST_SECONDS)
        return whisper.language_probabilities(whisper.encode(levelled(sound), seconds=seconds))


@dataclass(frozen=True)
class WordsJob:
    """`hint` is text that Whisper takes to have come before each window."""

    model: Model
    hint: str = ""
    recognizer: Choice = FAST
    lexicon: Lexicon | None = None

    def __call__(self, windows: Sequence[Window]) -> list[Timed]:
        found = self._timed(windows, self.hint)
        return [self._completed(window, timed) for window, timed in zip(windows, found, strict=True)]

    def _timed(self, windows: Sequence[Window], hint: str) -> list[Timed]:
        whisper = self.model.whisper()
        encoded = [(whisper.encode(window.samples), window.lang) for window in windows]
        texts = whisper.decode_all(encoded, context=hint)
        return [self._time(window, one, text) for window, (one, _), text in zip(windows, encoded, texts, strict=True)]

    def _time(self, window: Window, encoded: Encoded, decoded: Decoded) -> Timed:
        recognizer = recognizer_for(self.recognizer)
        if is_invented(decoded):
            return Timed([], [])
        if can_align(window.lang):
            return aligned(window, without_credits(decoded.text), recognizer, self.lexicon)
        return attended(window, self.model.whisper().words(encoded, window.lang, decoded.tokens), recognizer)

    def _completed(self, window: Window, timed: Timed) -> Timed:
        """Whisper may stop early or pass over a sentence, above all with a hint. Such phrases get a second hearing."""
        missed = [number for number, phrase in enumerate(window.phrases) if _is_missed(phrase, timed.words)]
        if not missed or (len(missed) == len(window.phrases) and not self.hint):
            return timed
        sounds = np.split(window.samples, np.multiply(window.edges[1:-1], HOP))
        phrases = tuple(window.phrases[number] for number in missed)
        samples = np.concatenate([sounds[number] for number in missed])
        again = self._timed([replace(window, phrases=phrases, samples=samples)], "")[0]
        redone = [phrase for phrase in phrases if _filled(phrase, again.words) > _filled(phrase, timed.words)]

        def is_redone(start: float, end: float) -> bool:
            return any(phrase.first <= (start + end) / 2 * FPS < phrase.last for phrase in redone)

        words = [it for it in timed.words if not is_redone(it.start, it.end)]
        phones = [it for it in timed.phones if not is_redone(it.start, it.end)]
        words += (it for it in again.words if is_redone(it.start, it.end))
        phones += (it for it in again.phones if is_redone(it.start, it.end))
        return Timed(sorted(words, key=lambda it: it.start), sorted(phones, key=lambda it: it.start))


def _is_missed(phrase: Phrase, words: Sequence[WordSpan]) -> bool:
    return phrase.seconds >= _MISSED_SECONDS and _filled(phrase, words) < _FILLED_SHARE * phrase.seconds


def _filled(phrase: Phrase, words: Sequence[WordSpan]) -> float:
    return sum(max(min(word.end, phrase.end) - max(word.start, phrase.start), 0) for word in words)
