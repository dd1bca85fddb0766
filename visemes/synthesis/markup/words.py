"""Gathers the text between tags into words. A tag may lie inside a word, or between a word and its punctuation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from ...text.pronouncer import SpokenWord
from ...text.pronunciation import from_sounds, sounds_of
from ...text.script import ScriptWord
from ...text.tokens import token_of
from ...text.words import possessive
from ..prosody.settings import Prosody
from ..script import Cue, Direction, Gap, Script, Substitute

Parts = tuple[str | SpokenWord, ...]

_CLOSING = re.compile(r"[.,;:!?…”’»)\]]+[\"']?|[\"'](?=[.,;:!?]|$).*")


@dataclass
class _Word:
    """Each piece is written text, and what is said for it where that is something else."""

    prosody: Prosody
    before: Gap
    pieces: list[tuple[str, Parts | None]] = field(default_factory=list)
    pause: str = ""

    @property
    def is_said(self) -> bool:
        return any(parts or token_of(text).core for text, parts in self.pieces)


class WordGatherer:
    def __init__(self, lang: str) -> None:
        self._lang = lang
        self._words: list[_Word] = []
        self._gap = Gap()
        # Whether no space has come since the last word.
        self._touches = False

    def add_text(self, text: str, prosody: Prosody) -> None:
        for piece in re.findall(r"\s+|\S+", text):
            if piece.isspace():
                self._touches = False
            else:
                self._add(piece, None, prosody)

    def add_substituted(self, text: str, parts: Sequence[str | SpokenWord], prosody: Prosody) -> None:
        """What is said is shared among the written words, so that each has its time in the captions."""
        written = text.split() or [" ".join(part for part in parts if isinstance(part, str))]
        if 0 < len(parts) < len(written):
            # A word with no time would be left out of the captions, so the spare ones join the last.
            written[len(parts) - 1 :] = [" ".join(written[len(parts) - 1 :])]
        cuts = _cuts(parts, len(written))
        self._touches &= not text[:1].isspace()
        for index, (word, (first, last)) in enumerate(zip(written, pairwise(cuts), strict=True)):
            self._touches &= not index
            self._add(word, tuple(parts[first:last]), prosody)
        self._touches &= not text[-1:].isspace()

    def add_event(self, event: Cue | float) -> None:
        self._gap += Gap((event,))

    def end_sentence(self, least_seconds: float = 0) -> None:
        self._touches = False
        if self._words:
            self._words[-1].pause = "."
            self._gap += Gap(least_seconds=least_seconds)

    def script(self, warnings: Sequence[str]) -> Script:
        texts = ["".join(text for text, _ in word.pieces) for word in self._words]
        words = [ScriptWord(text, text, True, pause=word.pause) for text, word in zip(texts, self._words, strict=True)]
        directions = [Direction(word.prosody, word.before, _substitute(word, self._lang)) for word in self._words]
        return Script(words, directions, replace(self._gap, least_seconds=0), tuple(warnings))

    def _add(self, text: str, parts: Parts | None, prosody: Prosody) -> None:
        last = self._words[-1] if self._words else None
        is_said = bool(parts or token_of(text).core)
        # Editors put a full stop on a line of its own after a tag.
        is_stranded = parts is None and _CLOSING.fullmatch(text) and (self._touches or text[0] not in "\"'")
        if last and is_stranded and last.is_said:
            last.pieces.append((text, None))
        elif last and self._touches and not (self._gap.events and last.is_said):
            if is_said and (not last.is_said or prosody.emphasis > last.prosody.emphasis):
                last.prosody = prosody
            last.pieces.append((text, parts))
            last.before, self._gap = last.before + self._gap, Gap()
        else:
            self._words.append(_Word(prosody, self._gap, [(text, parts)]))
            self._gap = Gap()
        self._touches = True


def _cuts(parts: Sequence[str | SpokenWord], count: int) -> list[int]:
    """Where to cut the parts into so many groups: after each pause if that gives them, or else evenly."""
    pauses = [index + 1 for index, part in enumerate(parts) if part == ","]
    if len(pauses) == count - 1:
        return [0, *pauses, len(parts)]
    even = (-(-len(parts) * number // count) for number in range(count + 1))
    return [cut + (cut + 1 in pauses and cut > 0) for cut in even]


def _substitute(word: _Word, lang: str) -> Substitute | None:
    if all(parts is None for _, parts in word.pieces):
        return None
    last = max(index for index, (_, parts) in enumerate(word.pieces) if parts is not None)
    closing = token_of("".join(text for text, _ in word.pieces[last + 1 :])).closing
    return Substitute(tuple(_said(word.pieces, lang)), closing)


def _said(pieces: list[tuple[str, Parts | None]], lang: str) -> list[str | SpokenWord]:
    said: list[str | SpokenWord] = []
    for text, parts in pieces:
        if parts is not None:
            said += parts
        elif said and lang == "en" and token_of(f"x{text}").core in ("x's", "xs"):
            said[-1] = _with_s(said[-1])
        elif token_of(text).core:
            said.append(text)
    return said


def _with_s(word: str | SpokenWord) -> str | SpokenWord:
    """An English plural sounds like the possessive."""
    if isinstance(word, str):
        return f"{word}'s"
    return SpokenWord("", (from_sounds(possessive(sounds_of(word.variants[0]))),))
