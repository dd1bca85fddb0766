"""Cues: what changes, for whom, and at which time or words. docs/reference/video.md describes them."""

import difflib
import math
import re
import unicodedata
import warnings
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, NoReturn

from visemes import InputError, Track, WordSpan

from ...body import MOTIONS, Gaze, Motion
from ...inputs import file_key
from .intensity import split_intensity

ACTIONS = ("emotion", "gaze", "motion", "shot", "title")
SHOTS = ("close", "medium", "full", "both")
# A video has no real presenter to look at.
LOOKS = tuple(look for look in Gaze.LOOKS if look != "presenter")
_MAX_TITLE = 200
_COUNT = re.compile(r"(.*?)(?:\s#(\d{1,6}))?", re.DOTALL)


@dataclass(frozen=True)
class Cue:
    """`at` is seconds, or words that are said. `who` is a name, a number from 1, or "both".

    With `seconds`, the change is taken back after so long. `place` names the cue in messages.
    """

    at: float | str
    action: str
    value: str | Motion
    who: str | int = ""
    seconds: float | None = None
    place: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "action", self._one_of(ACTIONS, self.action, "cue"))
        if not isinstance(self.at, str) and not math.isfinite(self.at):
            self.refuse(f"{self.at} is not a time; give seconds, or words that are said")
        if self.seconds is not None and not 0 < self.seconds < math.inf:
            self.refuse(f"a cue cannot last {self.seconds:g} seconds; give more than 0, or leave it out")
        if isinstance(self.value, Motion):
            if self.action != "motion":
                self.refuse(f"the {self.action} is a Motion; give text")
        elif self.action == "title":
            if len(self.value) > _MAX_TITLE:
                self.refuse(f"the title has {len(self.value)} characters; shorten it to {_MAX_TITLE}")
        elif self.action == "emotion":
            self.emotion()
        else:
            choices = {"gaze": LOOKS, "shot": SHOTS, "motion": (*MOTIONS, "stop")}[self.action]
            name = self._one_of(choices, self.value, self.action)
            object.__setattr__(self, "value", Motion.load(name) if name in MOTIONS else name)

    def emotion(self, known: Collection[str] | None = None) -> tuple[str, float]:
        """The name and intensity in a value such as "sad 0.6"."""
        try:
            name, intensity = split_intensity(str(self.value), known or ())
        except InputError as error:
            self.refuse(str(error))
        return name if known is None else self._one_of(known, name, "emotion"), intensity

    def refuse(self, problem: str) -> NoReturn:
        raise InputError(f"{self.place}: {problem}" if self.place else problem)

    def _one_of(self, choices: Collection[str], given: str, kind: str) -> str:
        spellings = {"".join(tokens(choice)): choice for choice in choices}
        if (found := spellings.get("".join(tokens(given)))) is None:
            cause = f"there is no {kind} named {given[:60]!r}" if given.strip() else f"the {kind} is missing"
            self.refuse(f"{cause}; give one of {', '.join(choices)}{', or a BVH file beside it' * (kind == 'motion')}")
        return found


class TimedCue(NamedTuple):
    """`person` counts from 0. It is None for a title, and for a shot that is of no one in particular."""

    time: float
    person: int | None
    cue: Cue


def tokens(text: str) -> list[str]:
    """Its words, without case, accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    return re.findall(r"[^\W_]+", re.sub(r"[\u0300-\u036f\u00ad\u200b'’]|(?<=\d)[.,](?=\d)", "", letters))


def motion_in(folder: Path, name: str) -> Motion | None:
    """A shipped motion, or else the BVH file of that name in the folder, in any case and with or without its suffix."""
    if name in MOTIONS:
        return Motion.load(name)
    files = {key: file for file in sorted(folder.glob("*.[bB][vV][hH]")) for key in (file.stem, file.name)}
    file = files.get(name) or next((file for key, file in files.items() if file_key(key) == file_key(name)), None)
    return Motion.load(file) if file else None


def cues_of(track: Track, file: Path | None) -> Iterator[Cue]:
    """The motions that a track's marks ask for, as SSML writes them. BVH files lie beside the track's `file`."""
    marks = [mark for mark in track.marks if mark.kind == "motion" and mark.start < track.duration]
    for name in dict.fromkeys(mark.text for mark in marks):
        if motion := (motion_in(file.parent, name) if file else name in MOTIONS and Motion.load(name)):
            yield from (Cue(mark.start, "motion", motion) for mark in marks if mark.text == name)
        else:
            fix = f"use one of {', '.join(MOTIONS)}, or put its BVH file beside the track"
            warnings.warn(f"{file or 'the track'}: the motion {name[:60]!r} is left out; {fix}", stacklevel=2)


def times_of(cues: Iterable[Cue], words: Sequence[WordSpan]) -> Iterator[float]:
    """The time of each cue.

    A cue's words are searched for from the time of the previous cue, and then from the start.
    """
    said = [(token, span.start) for span in words for token in tokens(span.word)]
    places: dict[str, list[int]] = {}
    for index, (token, _) in enumerate(said):
        places.setdefault(token, []).append(index)
    time = 0.0
    for cue in cues:
        if isinstance(cue.at, str):
            if not said:
                cue.refuse(f"{cue.at[:60]!r} is not a time, and no words are known; add --text or --transcribe")
            time = _time_said(cue, said, places, time)
        else:
            time = cue.at
        yield time


def _time_said(cue: Cue, said: list[tuple[str, float]], places: dict[str, list[int]], after: float) -> float:
    parts = _COUNT.fullmatch(str(cue.at))
    assert parts
    phrase, wanted = repr(parts[1][:60]), tokens(parts[1])
    starts = places.get(wanted[0], []) if wanted else []
    times = [said[at][1] for at in starts if [token for token, _ in said[at : at + len(wanted)]] == wanted]
    if not times:
        phrases = {" ".join(token for token, _ in said[at : at + len(wanted)]) for at in range(len(said))}
        nearest = difflib.get_close_matches(" ".join(wanted)[:200], phrases, 1)
        fix = f"the nearest words are {nearest[0]!r}" if nearest else "give words of the script, or a time such as 1:05"
        cue.refuse(f"{phrase} is never said; {fix}")
    if parts[2]:
        if not 1 <= int(parts[2]) <= len(times):
            cue.refuse(f"{phrase} has no #{parts[2]}; give #1 to #{len(times)}")
        return times[int(parts[2]) - 1]
    if later := [time for time in times if time >= after]:
        return later[0]
    if len(times) > 1:
        cue.refuse(f"{phrase} is said {len(times)} times, all before the cue above; say which, as in '{parts[1]} #2'")
    return times[0]


def changes(cues: Iterable[TimedCue], action: str, person: int | None = None) -> list[tuple[float, TimedCue | None]]:
    """The times at which the active cue changes, each with that cue.

    When a cue's `seconds` are over, the latest cue without `seconds` becomes active again.
    """
    found: list[tuple[float, TimedCue | None]] = []
    lasting = None
    for timed in sorted(cues, key=lambda timed: timed.time):
        if timed.cue.action == action and person in (None, timed.person):
            while found and found[-1][0] >= timed.time:
                found.pop()
            found.append((timed.time, timed))
            if timed.cue.seconds:
                found.append((timed.time + timed.cue.seconds, lasting))
            else:
                lasting = timed
    return found
