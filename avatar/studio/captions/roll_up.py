"""Roll-up captions: words join the lowest row one by one, and a full row moves up. What is shown never changes."""

import math
import textwrap
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import msgspec

from visemes import WordSpan

from .settings import CaptionSettings

# The order of saved subtitles, in which each speaker takes the next colour.
_COLOURS = ("white", "yellow", "cyan", "lime")
# Words are recognized in bursts, and are shown at this many characters a second. A backlog raises it.
_PACE, _FASTEST_PACE, _CATCH_UP_SECONDS = 22, 45, 1.5
# A word waits this long for what another speaker said before it.
_LONGEST_WAIT = 3.0
_CLEAR_SECONDS = 5.0


class Row(msgspec.Struct, frozen=True):
    """Its `text` only ever grows. `id` rises from row to row."""

    id: int
    text: str
    speaker: str
    colour: str


Rows = tuple[Row, ...]


@dataclass(frozen=True)
class _Waiting:
    word: WordSpan
    arrived_at: float


class RollUp:
    """All times are on one clock, the words' too. `speakers` are those who have spoken, in order."""

    def __init__(self) -> None:
        self.settings = CaptionSettings()
        self.rows: Rows = ()
        self.speakers: list[str] = []
        self.next_id = 1
        self._waiting: dict[str, deque[_Waiting]] = {}
        self._speaker: str | None = None
        self._is_row_open = False
        self._shown_at = self._next_at = self._burst_at = -math.inf

    def add(self, words: Iterable[WordSpan], now: float) -> None:
        for word in words:
            # Room for the colour, which takes a cell of a teletext row.
            for part in textwrap.wrap(word.word, self.settings.line_length - 1, break_on_hyphens=False):
                self._waiting.setdefault(word.speaker or "", deque()).append(_Waiting(replace(word, word=part), now))

    def step(self, now: float, pending: Mapping[str, float]) -> tuple[WordSpan, Row] | None:
        """Shows the next word if it is due. `pending` says since when each speaker's words are still to come."""
        if now < self._next_at or not (queue := self._next_queue(now, pending)):
            if now - self._shown_at > _CLEAR_SECONDS:
                self.rows, self._is_row_open = (), False
            return None
        waiting = queue.popleft()
        backlog = sum(len(it.word.word) + 1 for each in self._waiting.values() for it in each)
        pace = min(max(_PACE, backlog / _CATCH_UP_SECONDS), _FASTEST_PACE)
        self._shown_at, self._burst_at = now, waiting.arrived_at
        # This counts from when the word was due, so that the interval between calls does not slow the words down.
        self._next_at = max(self._next_at, now - 0.1) + (len(waiting.word.word) + 1) / pace
        return waiting.word, self._place(waiting.word)

    def remove(self, ids: Iterable[int]) -> None:
        gone = set(ids)
        if self.rows and self.rows[-1].id in gone:
            self._is_row_open = False
        self.rows = tuple(row for row in self.rows if row.id not in gone)

    def drain(self) -> list[tuple[WordSpan, Row]]:
        """Lays out all the words that are waiting, and empties the screen."""
        words = sorted((it.word for queue in self._waiting.values() for it in queue), key=lambda word: word.start)
        placed = [(word, self._place(word)) for word in words]
        self._waiting.clear()
        self.rows, self._is_row_open, self._speaker = (), False, None
        return placed

    def _next_queue(self, now: float, pending: Mapping[str, float]) -> deque[_Waiting] | None:
        queues = {speaker: queue for speaker, queue in self._waiting.items() if queue}
        # Words that were recognized together are shown together. Otherwise two people who speak at once would get a row
        # for each word.
        if (own := queues.get(self._speaker or "")) and own[0].arrived_at == self._burst_at:
            return own
        if not queues:
            return None
        speaker, queue = min(queues.items(), key=lambda item: item[1][0].word.start)
        first = queue[0]
        is_early = any(since < first.word.start for other, since in pending.items() if other != speaker)
        return None if is_early and now - first.arrived_at < _LONGEST_WAIT else queue

    def _place(self, word: WordSpan) -> Row:
        settings, speaker = self.settings, word.speaker or ""
        if speaker not in self.speakers:
            self.speakers.append(speaker)
        colour = _COLOURS[self.speakers.index(speaker) % len(_COLOURS) if settings.mark_speakers == "colour" else 0]
        width = min(settings.line_length, 37 if colour == "white" else 36)
        is_same = speaker == self._speaker
        if is_same and self._is_row_open and len(text := f"{self.rows[-1].text} {word.word}") <= width:
            self.rows = (*self.rows[:-1], msgspec.structs.replace(self.rows[-1], text=text))
            return self.rows[-1]
        text = word.word
        if settings.mark_speakers == "name" and not is_same and (room := width - len(text) - 2) > 0:
            text = f"{speaker.upper()[:room].rstrip()}: {text}"
        self.rows = (*self.rows, Row(self.next_id, text, speaker, colour))[-settings.rows :]
        self.next_id += 1
        self._speaker, self._is_row_open = speaker, True
        return self.rows[-1]
