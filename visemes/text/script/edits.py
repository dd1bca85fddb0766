"""A text that is being edited, in which each character remembers which word of the original it came from."""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

_WORD = re.compile(r"\s*\S+\s*")
# The other line ends that str.splitlines knows.
_LINE_END = re.compile("\r\n|[\r\v\f\x1c-\x1e\x85\u2028\u2029]")


class Edit(NamedTuple):
    start: int
    end: int
    replacement: str = ""


class EditedText:
    """Words are the whitespace-separated tokens of the original, and are known by their numbers."""

    def __init__(self, original: str, lang: str) -> None:
        self.text, self.lang = original, lang
        lengths = [len(word) for word in _WORD.findall(original)] if original.strip() else [len(original)]
        self._owners = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
        # Words that were removed, but that a speaker might say after all, and words that a speaker might leave out.
        self.maybe_said: dict[int, str] = {}
        self.maybe_unsaid: set[int] = set()
        # The speaker whose turn starts at a word. An empty name is nobody who is known.
        self.turns: dict[int, str] = {}
        self.replace(_LINE_END, lambda end: "\n\n" if end[0] == "\u2029" else "\n")

    def apply(self, edits: Iterable[Edit]) -> None:
        """They may come in any order. One that overlaps an earlier one is ignored."""
        texts, owners, done = [], [], 0
        for start, end, replacement in sorted(edits):
            if start >= done:
                texts += [self.text[done:start], replacement]
                owners.append(self._owners[done:start])
                if replacement:
                    owners.append(self._owners[min(start, len(self.text) - 1)].repeat(len(replacement)))
                done = end
        if texts:
            self.text = "".join([*texts, self.text[done:]])
            self._owners = np.concatenate([*owners, self._owners[done:]])

    def replace(self, pattern: re.Pattern[str], by: str | Callable[[re.Match[str]], str | None] = "") -> None:
        """Where the function gives None, the match stays."""
        found = ((match, by if isinstance(by, str) else by(match)) for match in pattern.finditer(self.text))
        self.apply(Edit(*match.span(), new) for match, new in found if new is not None)

    def unwrap(self, pattern: re.Pattern[str], after: str = "") -> None:
        """Of each match, only the group `kept` stays."""
        self.apply(
            edit
            for match in pattern.finditer(self.text)
            for edit in (Edit(match.start(), match.start("kept")), Edit(match.end("kept"), match.end(), after))
        )

    def start_turn(self, start: int, speaker: str) -> None:
        self.turns[self.word_at(start)] = " ".join(speaker.split())

    def word_at(self, place: int) -> int:
        return int(self._owners[place])

    def doubt(self, start: int, end: int, *, said: bool) -> None:
        """Notes that the text cannot settle whether this part is said. `said` is the better guess."""
        if self.text[start - 1 : start].strip() or self.text[end : end + 1].isalnum():
            return
        for owner, _, word in self.words(start, end):
            if said:
                self.maybe_unsaid.add(owner)
            else:
                self.maybe_said[owner] = word.strip()

    def words(self, start: int = 0, end: int | None = None) -> list[tuple[int, int, str]]:
        """What is left of each word, with its whitespace: its number, its place and its text."""
        owners = self._owners[start:end]
        cuts = [start + cut for cut in (0, *(np.flatnonzero(np.diff(owners)) + 1).tolist(), len(owners))]
        return [(int(self._owners[a]), a, self.text[a:b]) for a, b in pairwise(cuts) if b > a]
