"""Prepares a track's words for formats whose intervals can neither be empty nor overlap."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from ..animation.track import WordSpan

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_OPENING = re.compile(r"[¿¡«“‘(\[]+")
_SHORTEST = 0.001


def printable(text: str) -> str:
    """On one line, with single spaces."""
    return " ".join(_UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text)).split())


def said_words(words: Iterable[WordSpan], duration: float) -> list[WordSpan]:
    """A word that takes no time was not said. Marks that stand alone, and words that share a time, join a neighbour."""
    said: list[WordSpan] = []
    waiting, follows_said = "", False
    for span in words:
        text = printable(span.word)
        start, end = max(span.start, said[-1].end if said else 0.0), min(span.end, duration)
        if not text:
            continue
        if said and span.speaker != said[-1].speaker and span.end > span.start:
            # Said over another speaker's word, it must not become theirs.
            end = min(max(end, start + 2 * _SHORTEST), duration)
        if end - start >= _SHORTEST:
            said.append(replace(span, start=start, end=end, word=waiting + text))
            waiting, follows_said = "", True
        elif span.end - span.start < _SHORTEST and any(map(str.isalnum, text)):
            waiting, follows_said = "", False
        elif follows_said and not _OPENING.fullmatch(text):
            said[-1] = replace(said[-1], word=f"{said[-1].word} {text}")
        elif not said or _OPENING.fullmatch(text) or any(map(str.isalnum, text)):
            waiting, follows_said = f"{waiting}{text} ", False
    return said
