"""Which item of the show's rundown is next and which is on air, and the commands that change that."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import visemes
from visemes import FPS

from ..performance.lines import Line, Utterance
from ..performance.performance import LivePerformance
from ..performance.performer import Performer
from ..shows.show import Item, Show
from .preparer import Material, Preparer, Recording


class _OnAir(NamedTuple):
    """`at` is its index, or None for a recording that was played by its name and for an item deleted since."""

    at: int | None
    item: Item
    performer: Performer
    utterance: Utterance
    material: Material


class Rundown:
    """Not safe for two threads at once. Items are numbered from 1 for users, and indexed from 0 here."""

    def __init__(self, performance: LivePerformance, preparer: Preparer) -> None:
        self._performance, self._preparer = performance, preparer
        self._show = Show()
        self._recordings: Mapping[str, object] = {}
        # After a take, the next item is whichever follows the taken one. After a cue, it is the cued one itself.
        self._cursor, self._is_taken = -1, True
        self._on_air: _OnAir | None = None

    @property
    def is_on_air(self) -> bool:
        return self._on_air is not None

    def configure(self, show: Show, recordings: Mapping[str, object], *, is_new: bool = False) -> None:
        """`recordings` has the version of each stored one, by name. The performance is configured first."""
        old, new = self._show.rundown, show.rundown
        self._show, self._recordings = show, recordings
        on_air = self._on_air
        if is_new:
            self._cursor, self._is_taken = -1, True
        elif old != new and self._cursor >= 0:
            moved = _moved(self._cursor, old, new)
            if moved is None:
                still_before = Counter(old[: self._cursor]) & Counter(new)
                self._cursor, self._is_taken = still_before.total() - 1, True
            else:
                self._cursor = moved
        if on_air and on_air.at is not None and (is_new or old != new):
            self._on_air = on_air._replace(at=None if is_new else _moved(on_air.at, old, new))
        self._prepare()

    def cue(self, value: str) -> None:
        """Chooses the next item without taking it."""
        last = len(self._show.rundown) - 1
        steps = {"next": min(self._next + 1, last), "previous": max(self._next - 1, 0)}
        self._cursor, self._is_taken = steps[value] if value in steps and last >= 0 else self._index(value), False
        self._prepare()

    def take(self, value: str = "") -> None:
        items = self._show.rundown
        if value in ("", "next") and 0 < len(items) <= self._next:
            raise visemes.InputError("The rundown is at its end. Choose the item to go on from.")
        index = self._index(str(self._next + 1) if value in ("", "next") else value)
        if problem := self._problem(items[index]):
            raise visemes.InputError(f"Item {index + 1} cannot be taken. {problem}")
        self._cursor, self._is_taken = index, True
        self._start(index, items[index])

    def play(self, name: str, character: int) -> None:
        item = Item(character=1 if character == 1 else 2, recording=name)
        if problem := self._problem(item):
            raise visemes.InputError(problem if name else "Name the recording to play.")
        self._start(None, item)

    def stop(self, performers: Sequence[Performer]) -> None:
        """Call this after stopping these performers' lines, so that the next item does not follow automatically."""
        if self._on_air and self._on_air.performer in performers:
            self._on_air = None

    def update(self) -> None:
        """Notices the end of the item on air, and takes the next if it was to follow."""
        on_air = self._on_air
        if on_air is None or on_air.utterance in on_air.performer.lines:
            return
        self._on_air, items = None, self._show.rundown
        has_ended = not on_air.utterance.has_failed and on_air.performer in self._performance.cast
        if has_ended and on_air.at is not None and items[on_air.at].follow and self._next < len(items):
            try:
                self.take()
            except visemes.InputError as error:
                on_air.performer.lines.tell(str(error))

    def status(self) -> dict[str, object]:
        on_air, playing = self._on_air, None
        if on_air:
            prepared = self._preparer.find(on_air.material)
            playing = {
                "number": None if on_air.at is None else on_air.at + 1,
                "character": on_air.item.character,
                "recording": on_air.item.recording,
                "elapsed": round(on_air.utterance.frames_played / FPS, 1),
                "seconds": round(prepared.seconds, 2) if prepared else None,
            }
        return {"next": self._next + 1 if self._next < len(self._show.rundown) else None, "on_air": playing}

    def readiness(self) -> list[dict[str, object]]:
        """For each item, its `state`, its length in `seconds` and a `note`."""
        return [self._readiness(item) for item in self._show.rundown]

    @property
    def _next(self) -> int:
        return self._cursor + self._is_taken

    def _index(self, value: str) -> int:
        count = len(self._show.rundown)
        if not count:
            raise visemes.InputError("The rundown is empty. Add a line or a recording to it.")
        if not (value.isdecimal() and len(value) < 10 and 1 <= int(value) <= count):
            raise visemes.InputError(f"{value[:40]!r} is not an item of the rundown. Use a number from 1 to {count}.")
        return int(value) - 1

    def _start(self, index: int | None, item: Item) -> None:
        performer, material = self._performance.performer(item.character), self._material(item)
        if self._on_air:
            self._on_air.performer.stop_speaking()
        performer.stop_speaking()
        passages = self._preparer.passages(material, performer.lines.tell)
        utterance = Utterance(passages, "recording" if item.recording else "line")
        self._on_air = _OnAir(index, item, performer, utterance, material)
        self._prepare()
        performer.lines.add(utterance)

    def _prepare(self) -> None:
        show = self._show
        bound = [
            Item(character=character, recording=binding.value)
            for binding in show.bindings
            if binding.action == "play"
            for character in ((binding.character,) if binding.character else (1, 2))
        ]
        items = [*show.rundown[self._next :], *show.rundown[: self._next], *bound]
        wanted = [self._material(item) for item in items if not self._problem(item)]
        self._preparer.want([self._on_air.material, *wanted] if self._on_air else wanted)

    def _problem(self, item: Item) -> str:
        if item.character > len(self._show.cast):
            return "The show has no second character. Add one, or use the first."
        if item.recording and item.recording not in self._recordings:
            return f"There is no recording called {item.recording[:60]!r}. Add it, or choose another."
        return "" if item.recording or item.text.strip() else "The line is empty. Type what the character should say."

    def _material(self, item: Item) -> Material:
        part = self._show.cast[item.character - 1]
        if not item.recording:
            return Line(item.text, part.lines, item.emotion or "neutral", 1.0, part.gestures, part.articulation)
        version, speaker = self._recordings[item.recording], self._performance.performer(item.character).actor.speaker
        return Recording(item.recording, version, item.emotion, speaker, part.gestures, part.articulation)

    def _readiness(self, item: Item) -> dict[str, object]:
        if problem := self._problem(item):
            return {"state": "failed", "seconds": None, "note": problem}
        if (prepared := self._preparer.find(self._material(item))) is None:
            return {"state": "preparing", "seconds": None, "note": ""}
        if prepared.has_failed:
            return {"state": "failed", "seconds": None, "note": prepared.note}
        return {"state": "ready", "seconds": round(prepared.seconds, 2), "note": prepared.note}


def _moved(index: int, old: Sequence[Item], new: Sequence[Item]) -> int | None:
    """Where an item is after the list was edited, or None if it was deleted."""
    item = old[index]
    before, after = ([at for at, other in enumerate(items) if other == item] for items in (old, new))
    if len(after) >= len(before):
        return after[before.index(index)]
    if len(old) == len(new):
        return index
    # One of several equal items was deleted. This one remains if all the items before it, or all those after it, are
    # unchanged.
    if new[: index + 1] == old[: index + 1]:
        return index
    shifted = index - (len(old) - len(new))
    return shifted if shifted >= 0 and new[shifted:] == old[index:] else None
