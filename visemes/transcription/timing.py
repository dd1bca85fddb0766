"""Times the words of one window with our aligner, or by Whisper's attention where it cannot read the language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import TypeVar

import numpy as np

from ..alignment import AlignedWord, Evidence, gather_evidence
from ..alignment.script.tokens import plain_tokens
from ..alignment.spans import phone_spans, word_spans
from ..alignment.validation.marks import marks_of
from ..alignment.words import place_words, refined_words
from ..animation.track import PhoneSpan, WordSpan
from ..engine.recognizers import Recognizer
from ..phonetics.languages import LANGUAGES
from ..text import Lexicon
from ..text.pronouncer import check_language
from ..util.errors import InputError
from ..util.processes.threads import one_thread
from ..util.timing import FPS, SAMPLE_RATE
from .windows import Window

Span = TypeVar("Span", WordSpan, PhoneSpan)

# The aligner's words are what lies between spaces, and these languages are written without.
_UNSPACED = frozenset({"ja", "lo", "my", "th", "yue", "zh"})
# Whisper's words are seldom exact, but nearly always there. At this cost of leaving the text, the aligner places a
# misheard word, and still leaves out a sentence that was invented and passes over one that was not written.
_DEPARTURE_COST = 4.0
# Words that the aligner leaves out are kept if the recording has this many seconds free for each letter.
_LETTER_SECONDS = 0.03
# A run of so few words may have been mumbled, and is kept even where there is no room for it.
_FEW_WORDS = 2
_SHORTEST_WORD = 0.02


@dataclass(frozen=True)
class Timed:
    """In order, and on the recording's clock."""

    words: list[WordSpan]
    phones: list[PhoneSpan]


def can_align(lang: str) -> bool:
    try:
        check_language(lang)
    except InputError:
        return False
    return lang not in _UNSPACED


def timed_by_aligner(window: Window, text: str, recognizer: Recognizer, lexicon: Lexicon | None) -> Timed:
    tokens = plain_tokens(text.split(), lang=window.lang, lexicon=lexicon)
    with one_thread():
        evidence = _evidence(window, recognizer)
        words = refined_words(evidence, place_words(evidence, tokens, lang=window.lang, departure_cost=_DEPARTURE_COST))
        phones = phone_spans(evidence, words, marks_of(evidence, words), window.lang)
    spans = word_spans(list(_with_unplaced(words, window)), len(evidence) / FPS, window.lang)
    return Timed(_in_recording(spans, window), _in_recording(phones, window))


def timed_by_attention(window: Window, words: Sequence[WordSpan], recognizer: Recognizer) -> Timed:
    """`words` have the times of Whisper's attention. The mouth gets the phones that the recognizer hears."""
    with one_thread():
        evidence = _evidence(window, recognizer)
        phones = phone_spans(evidence, [], marks_of(evidence, []), window.lang)
    # Attention gives each pause to the word after it.
    starts = [(edge - it.first) / FPS + it.start for it, edge in zip(window.phrases, window.edges, strict=False)]
    trimmed = [
        replace(word, start=max([word.start, *(start for start in starts if start < word.end - _SHORTEST_WORD)]))
        for word in words
    ]
    return Timed(_in_recording(trimmed, window), _in_recording(phones, window))


def _evidence(window: Window, recognizer: Recognizer) -> Evidence:
    return gather_evidence(
        [window.samples], SAMPLE_RATE, recognizer, lang=window.lang if window.lang in LANGUAGES else None
    )


def _with_unplaced(words: Sequence[AlignedWord], window: Window) -> Iterator[AlignedWord]:
    """Words that the aligner left out, as it may under loud music, share the speech between their neighbours."""
    speech = np.zeros(window.edges[-1], bool)
    for number, phrase in enumerate(window.phrases):
        start, end = (round((time - window.offset(number)) * FPS) for time in (phrase.start, phrase.end))
        speech[start:end] = True
    runs = [list(run) for _, run in groupby(words, lambda word: word.said is None)]
    for number, run in enumerate(runs):
        missing = [word for word in run if word.said is None and word.token.variants]
        first = runs[number - 1][-1].bounds[-1] if missing and number else 0
        last = runs[number + 1][0].bounds[0] if missing and number + 1 < len(runs) else len(speech)
        free = round(first) + np.flatnonzero(speech[round(first) : round(last)])
        letters = np.cumsum([0, *(len(word.token.text) for word in missing)])
        if not missing or (len(missing) > _FEW_WORDS and len(free) < letters[-1] * _LETTER_SECONDS * FPS):
            yield from run
            continue
        frames = np.append(free, free[-1] + 1) if len(free) else np.array([first])
        bounds = pairwise(frames[letters * (len(frames) - 1) // letters[-1]].tolist())
        for word in run:
            yield AlignedWord(word.token, word.token.variants[0], next(bounds)) if word.token.variants else word


def _in_recording(spans: Sequence[Span], window: Window) -> list[Span]:
    """A span belongs to the phrase that has its middle. It runs on into another only if the two adjoin."""
    moved = []
    for span in spans:
        first = last = middle = window.phrase_at((span.start + span.end) / 2)
        if first and window.phrases[first - 1].last == window.phrases[first].first:
            first -= 1
        if last + 1 < len(window.phrases) and window.phrases[last].last == window.phrases[last + 1].first:
            last += 1
        limits = window.phrases[first].first / FPS, window.phrases[last].last / FPS
        start, end = np.clip(np.add((span.start, span.end), window.offset(middle)), *limits).round(3).tolist()
        moved.append(replace(span, start=start, end=end))
    return moved


def with_lengths(words: Sequence[WordSpan], duration: float) -> list[WordSpan]:
    """Words in order, within the recording. One that has no time of its own takes a little from its neighbours."""
    ordered, reached = list[WordSpan](), 0.0
    for word in words:
        start = max(word.start, reached)
        reached = round(max(word.end, start + _SHORTEST_WORD), 3)
        ordered.append(replace(word, start=start, end=reached))
    for number in reversed(range(len(ordered))):
        end = min(ordered[number].end, duration)
        duration = max(min(ordered[number].start, round(end - _SHORTEST_WORD, 3)), 0.0)
        ordered[number] = replace(ordered[number], start=duration, end=end)
    return ordered
