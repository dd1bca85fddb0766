"""A studio: the open show, its performance, and what is said to it. Any thread may call it."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Protocol

import visemes

from ..outputs import Output
from .actor import Samples
from .camera import Face
from .commands import Command, bound_to, from_osc
from .director import Director
from .library import USES, Library
from .lines import Line, Lines
from .osc import OscInput
from .performer import Moment, Performer
from .running_show import RunningShow
from .show import Osc, Show, Tracking


class Cast(Protocol):
    """What a show refers to. A name that is not known raises InputError."""

    def face(self, character: str) -> Face: ...
    def speaker(self, name: str) -> visemes.Profile: ...
    def synthesize(self, line: Line, tell: Callable[[str], None]) -> Iterator[visemes.Speech]: ...


class Studio:
    def __init__(self, folder: Path, cast: Cast, output: Output) -> None:
        self.library = Library(folder)
        # Goes up whenever `settings` would say something new.
        self.revision = 0
        self._cast, self._output = cast, output
        self._lock = threading.RLock()
        self._notice = {"number": 0, "text": ""}
        self._show = Show()
        self._speaker: visemes.Profile | None = None
        self._picture_since = time.perf_counter()
        self._performer = Performer(Lines(cast.synthesize, self.tell), self._feed)
        self._director = Director(self._performer, self.library, self._lock)
        self._osc = OscInput(self._obey_osc)
        self.show = RunningShow(self.library, self._configure, self.tell)

    def close(self) -> None:
        self.show.sync()
        self._performer.lines.stop()
        self._performer.tracker.configure(Tracking())
        self._osc.configure(Osc())
        self._output.close()

    def tell(self, text: str) -> None:
        """Puts a notice on every desk."""
        self._notice = {"number": time.time_ns() // 1000, "text": text}

    def obey(self, command: Command) -> None:
        self._director.obey(command, self._show)

    def press(self, pressed: str) -> None:
        for command in bound_to(pressed, self._show.bindings):
            self.obey(command)

    def start_voice(self, sample_rate: int) -> None:
        with self._lock:
            self._performer.actor.start(sample_rate, time.perf_counter())

    def stop_voice(self) -> None:
        with self._lock:
            self._performer.actor.stop()

    def hear(self, samples: Samples) -> list[Moment]:
        with self._lock:
            return self._performer.hear(samples, time.perf_counter())

    def tick(self) -> list[Moment]:
        """To be called about 100 times a second."""
        with self._lock:
            return self._performer.tick(time.perf_counter())

    @property
    def is_busy(self) -> bool:
        """Whether a command is still being carried out."""
        return self._performer.body.playing is not None or self._performer.lines.state != "none"

    def settings(self) -> dict[str, object]:
        return {
            "name": self.show.name,
            "show": self._show,
            "picture_since": self._picture_since,
            "shows": sorted({*self.library.shows.names(), self.show.name}, key=str.casefold),
            "pictures": self.library.pictures.names(),
            "own_motions": self.library.motions.names(),
            "choices": self._director.choices(),
        }

    def status(self) -> dict[str, object]:
        with self._lock:
            now, performer = time.perf_counter(), self._performer
            return {
                "voice": performer.actor.state(now),
                "state": self._director.state(),
                "style": {name: round(intensity, 3) for name, intensity in performer.frame.style.items()},
                "tracking": performer.tracker.status(now),
                "osc": self._osc.status(),
                "unsaved": self.show.unsaved,
                "notice": self._notice,
            }

    def _configure(self, show: Show, *, is_new: bool) -> None:
        old, face, speaker = self._show, self._performer.face, self._speaker
        # A show goes on without what has since been removed.
        if is_new or show.character != old.character:
            try:
                face = self._cast.face(show.character)
            except visemes.InputError as error:
                self.tell(str(error))
        if is_new or show.voice.speaker != old.voice.speaker:
            try:
                speaker = self._cast.speaker(show.voice.speaker) if show.voice.speaker else None
            except visemes.InputError as error:
                speaker = None
                self.tell(str(error))
        if is_new:
            self._tell_missing(show)
        with self._lock:
            if (show.picture.source, show.picture.file) != (old.picture.source, old.picture.file):
                self._picture_since = time.perf_counter()
            self._show, self._performer.face, self._speaker = show, face, speaker
            self._performer.configure(show, speaker)
            self.revision += 1
        self._osc.configure(show.osc)

    def _tell_missing(self, show: Show) -> None:
        stored = {"pictures": self.library.pictures.names(), "motions": self.library.motion_names()}
        missing = {name for kind, names in stored.items() for name in USES[kind](show) if name and name not in names}
        if missing:
            names = ", ".join(f"“{name[:60]}”" for name in sorted(missing)[:5])
            self.tell(f"This show uses files that are not on the server: {names}. Add them, or choose others.")

    def _obey_osc(self, address: str, arguments: Sequence[object]) -> None:
        try:
            for command in from_osc(address, arguments, self._show.bindings):
                self.obey(command)
        except visemes.InputError as error:
            self.tell(f"OSC {address[:60]}: {error}")

    def _feed(self, frame: visemes.Frame) -> None:
        # A program page that is merely open must not keep the outputs from other pages.
        if self._performer.actor.state(time.perf_counter()) != "off" or self._performer.lines.state == "speaking":
            self._output.send(frame)
