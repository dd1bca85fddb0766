"""Aligned words as the phones and words of a track."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ..animation.track import Mark, PhoneSpan, WordSpan
from ..phonetics.phones import PHONES, SILENCE, Manner, Viseme
from ..phonetics.votes import LABELS
from ..util.timing import FPS
from .evidence import Evidence
from .search.scores import frame_scores, free_phones
from .validation.marks import ASIDE
from .words import AlignedWord

_SCHWA_VISEMES = [viseme for symbol, viseme in LABELS if symbol == "ə"]
_SCHWA_VOTES = np.array(
    [[p.manner is Manner.VOWEL and p.symbol != "ə" and p.viseme is viseme for viseme in _SCHWA_VISEMES] for p in PHONES]
)


def phone_spans(evidence: Evidence, words: Sequence[AlignedWord], marks: Sequence[Mark], lang: str) -> list[PhoneSpan]:
    """The words' phones, and the recognizer's own phones for speech outside the script. Pauses are left as gaps."""
    timed = [phone for word in words if word.said for phone in zip(word.said.phones, word.bounds, word.bounds[1:])]  # noqa: B905
    timed += (phone for mark in marks if mark.kind == ASIDE for phone in _heard(evidence, mark, lang))
    spans: list[PhoneSpan] = []
    for phone, start, end in sorted(timed, key=lambda phone: phone[1]):
        symbol, viseme, begins = PHONES[phone].symbol, PHONES[phone].viseme, _seconds(start)
        if symbol == "ə":
            viseme = _schwa_viseme(evidence[int(start) : int(end) + 1])
        # "This set" has one long s.
        if spans and (spans[-1].phone, spans[-1].end) == (symbol, begins) and PHONES[phone].manner is not Manner.VOWEL:
            begins = spans.pop().start
        spans.append(PhoneSpan(begins, _seconds(end), symbol, viseme))
    return spans


def word_spans(words: Sequence[AlignedWord], duration: float, lang: str | None = None) -> list[WordSpan]:
    """A silent token, such as a dash, joins the word before it, or at the start of a phrase the word after it."""
    spans, waiting, previous_said = list[WordSpan](), list[str](), False
    speaker = None
    for word in words:
        # A label that is read out is part of the sentence.
        if word.token.turn is not None and not (word.token.optional and word.said):
            speaker, previous_said = word.token.turn or None, False
        if not (text := word.token.shown):
            continue
        if word.said:
            start, end = (min(_seconds(frame), duration) for frame in (word.bounds[0], word.bounds[-1]))
            spans.append(WordSpan(start, end, " ".join([*waiting, text]), speaker, lang))
        if word.token.variants:
            waiting, previous_said = [], word.said is not None
        elif previous_said and not waiting and not word.token.starts_phrase:
            spans[-1] = replace(spans[-1], word=f"{spans[-1].word} {text}")
        else:
            waiting.append(text)
    return spans


def _heard(evidence: Evidence, aside: Mark, lang: str) -> Iterator[tuple[int, float, float]]:
    origin = round(aside.start * FPS)
    part = evidence[origin : round(aside.end * FPS)]
    phones, bounds = free_phones(frame_scores(part, lang))
    for phone, start, end in zip(phones.tolist(), bounds[:-1].tolist(), bounds[1:].tolist(), strict=True):
        if phone != SILENCE:
            yield phone, origin + start, origin + end


def _schwa_viseme(evidence: Evidence) -> Viseme:
    """A schwa has no shape of its own. It takes that of the vowels which it sounds most like."""
    return _SCHWA_VISEMES[int((evidence.posteriors.sum(0) @ _SCHWA_VOTES).argmax())]


def _seconds(frame: float) -> float:
    return round(frame / FPS, 3)
