"""A show's live captions: from the sound on air to the rows on screen, the feeds and the transcript."""

import logging
import re
import statistics
import threading
import time
import unicodedata
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import msgspec

import visemes
from visemes import WordSpan
from visemes.util.lists import entries

from ..notices import Notices
from ..taps import AudioChunk
from .feeds.destinations import Destination
from .feeds.listener import Listener
from .recognition import CaptionModels, Recognition, Words
from .roll_up import RollUp, Row, Rows
from .settings import CaptionSettings, Feed
from .transcripts import Transcript, Transcripts

_STEP_SECONDS, _SAVE_SECONDS = 0.04, 0.25
_LOGGED_ROWS = 60
_MEASURED_WORDS = 30
_MASK = "****"
_LAYOUT = ("on_program", "rows", "line_length", "place", "size")


class Screen(msgspec.Struct, frozen=True):
    rows: Rows
    layout: dict[str, object]


class Captioner:
    """Any thread may call it, and no call waits for the disk or a model. A thread of its own does the work."""

    def __init__(
        self, folder: Path, models: CaptionModels, notices: Notices, destinations: Sequence[Destination]
    ) -> None:
        self.transcripts = Transcripts(folder)
        # What is sent to the pages. Each value is replaced and never mutated, so that a change can be detected by
        # identity.
        self.screen = Screen((), {})
        self.log: dict[str, object] = {"rows": []}
        self._models, self._notices, self._destinations = models, notices, destinations
        self._wanted: tuple[CaptionSettings, str, Sequence[str]] = (CaptionSettings(), "", ())
        self._settings, self._show = CaptionSettings(), ""
        self._roll_up = RollUp()
        self._recognition: Recognition | None = None
        self._transcript: Transcript | None = None
        # Transcripts that have ended and are not yet fully saved.
        self._ended: deque[Transcript] = deque()
        self._listener: Listener | None = None
        self._arrived: deque[Words] = deque()
        self._typed: deque[AudioChunk] = deque()
        self._blanks: deque[tuple[int, bool]] = deque()
        self._pending: dict[int, float] = {}
        self._logged: dict[int, tuple[Row, float]] = {}
        self._blanked: set[int] = set()
        self._delays: deque[float] = deque(maxlen=_MEASURED_WORDS)
        self._saved_at = 0.0
        self._wants_new_transcript = self._is_closed = False
        self._woken = threading.Event()
        self._publish()
        self._thread = threading.Thread(target=self._run, name="captions", daemon=True)
        self._thread.start()

    def configure(self, settings: CaptionSettings, show: str, speakers: Sequence[str]) -> None:
        """`speakers` has each character's name, which may be empty."""
        self._wanted = (settings, show, speakers)
        self._woken.set()

    def hear(self, chunk: AudioChunk) -> None:
        if recognition := self._recognition:
            if chunk.source != "line":
                recognition.hear(chunk)
            elif chunk.words:
                self._typed.append(chunk)

    def execute(self, value: str, change_show: Callable[[object], None]) -> None:
        """The `captions` command."""
        switches = {"on": True, "off": False, "toggle": not self._wanted[0].enabled}
        if value == "blank":
            self.blank()
        elif value in switches:
            # The desks are told if the disk refuses.
            with suppress(OSError):
                change_show({"captions": {"enabled": switches[value]}})
        else:
            raise visemes.InputError(f"{value[:40]!r} is not known for captions. Use blank, {', '.join(switches)}.")

    def blank(self, row: int | None = None, *, blanked: bool = True) -> None:
        """Removes a row, or all the rows on screen, from the air and from the saved subtitles.

        `blanked=False` restores a row to the subtitles only.
        """
        if row is not None and row not in self._logged:
            raise visemes.InputError(f"Row {row} is not among the last {_LOGGED_ROWS} rows of captions.")
        self._blanks.extend((id_, blanked) for id_ in ([it.id for it in self._roll_up.rows] if row is None else [row]))
        self._woken.set()

    def start_new_transcript(self) -> None:
        self._wants_new_transcript = True
        self._woken.set()

    def status(self) -> dict[str, object]:
        recognition, transcript, listener = self._recognition, self._transcript, self._listener
        delays = list(self._delays)
        return {
            "state": recognition.state if recognition else "off",
            "problem": recognition.problem if recognition else "",
            "download": recognition.download if recognition else (0, 0),
            "skips": recognition.skips if recognition else 0,
            "delay": round(statistics.median(delays), 1) if delays else None,
            "transcript": transcript and {"name": transcript.name, "since": transcript.since},
            "feed": listener and listener.status(),
            "destinations": [destination.status() for destination in self._destinations],
        }

    def close(self) -> None:
        self._is_closed = True
        self._woken.set()
        self._thread.join(5)

    def _run(self) -> None:
        while not self._is_closed:
            self._woken.wait(_STEP_SECONDS if self._settings.enabled or self._ended else None)
            self._woken.clear()
            try:
                self._step(time.perf_counter())
                self._notices.withdraw("captions")
            except Exception:  # a fault in one step must not end the captions
                logging.getLogger(__name__).exception("the captions missed a step")
                self._notices.tell("captions", "The captions met a fault in the server. Its log has the details.")
                time.sleep(1)
        self._wanted = (CaptionSettings(), "", ())
        self._step(time.perf_counter())

    def _step(self, now: float) -> None:
        self._take_words(now)
        self._apply_settings(now)
        while self._blanks:
            self._apply_blank(*self._blanks.popleft())
        # Blanking is published on its own. If a new row came with it, a feed would assume that the blanked rows had
        # rolled off, and would not erase them.
        self._publish()
        pending = {self._speaker(character): since for character, since in self._pending.items()}
        if shown := self._roll_up.step(now, pending):
            self._record(*shown)
            self._delays.append(max(now - shown[0].end, 0))
        self._publish()
        if now - self._saved_at >= _SAVE_SECONDS:
            self._saved_at = now
            self._save()

    def _apply_settings(self, now: float) -> None:
        old, (new, show, _) = self._settings, self._wanted
        starts_anew, self._wants_new_transcript = self._wants_new_transcript, False
        if self._transcript and (starts_anew or show != self._show or not new.enabled):
            self._end_transcript(self._transcript)
        if new.enabled and not self._transcript:
            transcript = self._transcript = Transcript(self.transcripts, show, now, resume=not starts_anew)
            self._roll_up.speakers = transcript.speakers
            self._roll_up.next_id = max(self._roll_up.next_id, transcript.last_row + 1)

        if self._recognition and (new.model != old.model or not new.enabled):
            self._recognition.close()
            self._recognition = None
            self._delays.clear()
        if self._recognition:
            self._recognition.settings = new
        elif new.enabled:
            self._recognition = Recognition(new, self._models, self._arrived.append)
        if not self._recognition or self._recognition.state not in ("live", "behind"):
            self._pending.clear()

        if new.feed != old.feed:
            self._listen(new.feed)
        self._settings = self._roll_up.settings = new
        self._show = show

    def _end_transcript(self, transcript: Transcript) -> None:
        for word, row in self._roll_up.drain():
            self._record(word, row)
        self._ended.append(transcript)
        self._transcript, self._logged, self._blanked = None, {}, set()
        self._publish_log()
        self._save()

    def _listen(self, feed: Feed) -> None:
        if self._listener:
            self._listener.close()
        self._listener = Listener(feed.port, from_network=feed.from_network) if feed.enabled else None

    def _take_words(self, now: float) -> None:
        while self._arrived:
            character, words, pending_since = self._arrived.popleft()
            self._pending.pop(character, None)
            if pending_since is not None:
                self._pending[character] = pending_since
            self._add(character, words, now)
        while self._typed:
            chunk = self._typed.popleft()
            words = [replace(word, start=chunk.time, end=chunk.time + word.end - word.start) for word in chunk.words]
            self._add(chunk.character, words, now)

    def _add(self, character: int, words: Sequence[WordSpan], now: float) -> None:
        if words and self._transcript:
            masked, speaker = self._settings.masked, self._speaker(character)
            self._roll_up.add([replace(it, word=_fit_for_air(it.word, masked), speaker=speaker) for it in words], now)

    def _speaker(self, character: int) -> str:
        names = [_printable(name) for name in self._wanted[2]]
        name = names[character - 1] if character <= len(names) else ""
        return name if name and names.count(name) == 1 else f"{name or 'Speaker'} {character}"

    def _record(self, word: WordSpan, row: Row) -> None:
        assert self._transcript
        self._transcript.add(word, row.id)
        _, start = self._logged.get(row.id, (row, max(word.start - self._transcript.since, 0)))
        self._logged = dict(list({**self._logged, row.id: (row, start)}.items())[-_LOGGED_ROWS:])
        self._publish_log()

    def _apply_blank(self, row: int, blanked: bool) -> None:
        if self._transcript and row in self._logged:
            self._transcript.blank(row, blanked)
            (self._blanked.add if blanked else self._blanked.discard)(row)
            self._roll_up.remove(self._blanked)
            self._publish_log()

    def _save(self) -> None:
        try:
            while self._ended:
                self._ended[0].save()
                self._ended.popleft().close()
            if self._transcript:
                self._transcript.save()
            self._notices.withdraw("transcript")
        except (OSError, visemes.InputError) as error:
            cause = str(getattr(error, "strerror", None) or error).rstrip(".")
            self._notices.tell(
                "transcript", f"The captions are not on disk ({cause}). They are kept until they can be."
            )

    def _publish(self) -> None:
        settings = self._settings
        rows: Rows = self._roll_up.rows[-settings.rows :]
        layout = {name: getattr(settings, name) for name in _LAYOUT}
        if (screen := Screen(rows, layout)) != self.screen:
            self.screen = screen
            for feed in filter(None, (self._listener, *self._destinations)):
                feed.show(rows)

    def _publish_log(self) -> None:
        rows = [
            {"id": id_, "text": row.text, "colour": row.colour, "time": round(at, 1), "blanked": id_ in self._blanked}
            for id_, (row, at) in self._logged.items()
        ]
        self.log = {"rows": rows}


def _printable(text: str) -> str:
    """A control character in a typed line could be a command to an inserter."""
    letters = (" " if unicodedata.category(it) in ("Cc", "Cs") else it for it in unicodedata.normalize("NFC", text))
    return " ".join("".join(letters).split())


def _fit_for_air(word: str, masked: str) -> str:
    pattern = _mask_pattern(masked)
    return pattern.sub(_MASK, _printable(word)) if pattern else _printable(word)


@lru_cache(maxsize=1)
def _mask_pattern(masked: str) -> re.Pattern[str] | None:
    """An entry that ends in * masks every word that begins so."""
    listed = [entry for entry in map(_printable, entries(masked)) if entry.strip("*")]
    choices = "|".join(re.escape(entry.rstrip("*")) + (r"\w*" if entry.endswith("*") else "") for entry in listed)
    return re.compile(rf"(?<!\w)(?:{choices})(?!\w)", re.IGNORECASE) if listed else None
