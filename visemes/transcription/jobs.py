"""The costly steps, as functions of a few phrases or windows. They pickle, so that other processes can run them."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np

from ..animation.track import WordSpan
from ..engine.recognizers import FAST, Choice, recognizer_for
from ..text import Lexicon
from ..util.arrays import Floats
from ..util.timing import FPS, HOP, SAMPLE_RATE
from .hallucinations import is_hallucinated, without_credits
from .phrases import Phrase
from .timing import Span, Timed, can_align, timed_by_aligner, timed_by_attention
from .whisper import Decoded, Encoded, Whisper, shared_whisper
from .windows import Window, levelled

# With this much padding the language is found as reliably as with 30 s, at a fifth of the cost.
_FEWEST_SECONDS, _PADDING_SECONDS = 8.0, 2.0
# Seconds without a word that show that Whisper passed over a whole phrase, or over part of one.
_MISSED_PHRASE, _MISSED_PART = 0.8, 1.5
_MOST_RETRIES = 2


@dataclass(frozen=True)
class Model:
    """A Whisper that can be sent to another process. It is loaded on first use, and kept while this object lives."""

    folder: Path
    threads: int = 0

    @cached_property
    def whisper(self) -> Whisper:
        return shared_whisper(self.folder, self.threads)

    def __reduce__(self) -> tuple[object, ...]:
        return _received, (self.folder, self.threads)


@lru_cache(maxsize=1)
def _received(folder: Path, threads: int) -> Model:
    """A worker may be sent the job again with every item, so it keeps the last model that it was sent."""
    return Model(folder, threads)


@dataclass(frozen=True)
class LanguageJob:
    model: Model

    def __call__(self, sound: Floats) -> dict[str, float]:
        whisper, seconds = self.model.whisper, max(len(sound) / SAMPLE_RATE + _PADDING_SECONDS, _FEWEST_SECONDS)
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
        whisper = self.model.whisper
        encoded = [(whisper.encode(window.samples), window.lang) for window in windows]
        texts = whisper.decode_all(encoded, context=hint)
        return [self._time(window, one, text) for window, (one, _), text in zip(windows, encoded, texts, strict=True)]

    def _time(self, window: Window, encoded: Encoded, decoded: Decoded) -> Timed:
        recognizer = recognizer_for(self.recognizer)
        if is_hallucinated(decoded):
            return timed_by_attention(window, [], recognizer)
        if can_align(window.lang):
            return timed_by_aligner(window, without_credits(decoded.text), recognizer, self.lexicon)
        return timed_by_attention(window, self.model.whisper.words(encoded, window.lang, decoded.tokens), recognizer)

    def _completed(self, window: Window, timed: Timed) -> Timed:
        """Whisper may stop early or pass over a sentence, above all with a hint. Such phrases are heard again."""
        sounds = dict(zip(window.phrases, np.split(window.samples, np.multiply(window.edges[1:-1], HOP)), strict=True))
        heard = () if self.hint else window.phrases
        for _ in range(_MOST_RETRIES):
            missed = tuple(phrase for phrase in window.phrases if unwritten(phrase, timed.words))
            if missed in ((), heard):
                break
            again = self._timed([Window(window.lang, missed, np.concatenate([sounds[it] for it in missed]))], "")[0]
            better = [phrase for phrase in missed if _filled(phrase, again.words) > _filled(phrase, timed.words)]
            timed = Timed(_merged(timed.words, again.words, better), _merged(timed.phones, again.phones, better))
            heard = missed
        return timed


def unwritten(phrase: Phrase, words: Sequence[WordSpan]) -> list[tuple[float, float]]:
    """The stretches of a phrase that should have words and have none. `words` are in order."""
    first = bisect_right(words, phrase.start, key=lambda word: word.end)
    own = words[first : bisect_left(words, phrase.end, key=lambda word: word.start)]
    if not own:
        return [(phrase.start, phrase.end)] * (phrase.seconds >= _MISSED_PHRASE)
    gaps = zip([phrase.start, *(word.end for word in own)], [*(word.start for word in own), phrase.end], strict=True)
    return [(start, end) for start, end in gaps if end - start >= _MISSED_PART]


def _filled(phrase: Phrase, words: Sequence[WordSpan]) -> float:
    return sum(max(min(word.end, phrase.end) - max(word.start, phrase.start), 0) for word in words)


def _merged(old: list[Span], new: list[Span], phrases: Sequence[Phrase]) -> list[Span]:
    """The new spans within these phrases, and the old ones elsewhere."""

    def is_within(span: Span) -> bool:
        return any(phrase.first <= (span.start + span.end) / 2 * FPS < phrase.last for phrase in phrases)

    kept = [span for span in old if not is_within(span)] + [span for span in new if is_within(span)]
    return sorted(kept, key=lambda span: span.start)
