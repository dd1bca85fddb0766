"""A studio: the open show, its performance, and what is said to it. Any thread may call it."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

import visemes

from ..outputs import Output
from .actor import Samples
from .camera import HeadPlace
from .commands import Command, bound_to, from_osc
from .director import Director
from .library import USES, Library
from .lines import Line, Lines
from .notices import Notices
from .osc import OscInput
from .performer import Moment, Performer
from .running_show import RunningShow
from .show import Osc, Show, Tracking

_NETWORK_NOTICES = {
    "tracking": "An imported show takes no tracking from other machines. "
    "To allow it, turn on “Take packets from other machines” under Camera.",
    "osc": "An imported show takes no OSC from other machines. "
    "To allow it, turn on “Take commands from other machines” under Keys.",
}


class ShowResources(Protocol):
    """What a show refers to. A name that is not known raises InputError."""

    def face(self, character: str) -> HeadPlace: ...
    def speaker(self, name: str) -> visemes.Profile: ...
    def synthesize(self, line: Line, tell: Callable[[str], None]) -> Iterator[visemes.Speech]: ...


class Studio:
    def __init__(self, folder: Path, resources: ShowResources, output: Output) -> None:
        self.library = Library(folder)
        # Goes up whenever `settings` would say something new.
        self.revision = 0
        self._resources, self._output = resources, output
        self._lock = threading.RLock()
        self._saving_mute = threading.Lock()
        self.notices = Notices()
        self._show = Show()
        self._speaker: visemes.Profile | None = None
        self._picture_since = time.perf_counter()
        lines = Lines(resources.synthesize, partial(self.notices.tell, "line"), self.library.motion)
        self._performer = Performer(lines, self._feed)
        self.taps = self._performer.taps
        self._performer.actor.is_muted = self.library.was_muted()
        self._director = Director(self._performer, self.library, self._lock)
        self._osc = OscInput(self._execute_osc)
        self.show = RunningShow(self.library, self._configure, self.tell)

    def close(self) -> None:
        self.show.sync()
        self._performer.lines.stop()
        self._performer.tracker.configure(Tracking())
        self._osc.configure(Osc())
        self._output.close()

    def tell(self, text: str) -> None:
        """Puts a notice about the open show on every desk, until another show is opened."""
        self.notices.tell("show", text)

    def execute(self, command: Command) -> None:
        if command.action == "say":
            self.notices.withdraw("line")
        self._director.execute(command, self._show)
        if command.action == "mute":
            self._save_mute()

    def import_show(self, name: str, show: Show) -> None:
        """A file from elsewhere must not open this machine's ports to the network, so the desks are told instead."""
        self.show.add(name, show.changed({part: {"from_network": False} for part in _NETWORK_NOTICES}))
        wanted = {
            "tracking": show.tracking.from_network and show.tracking.source == "udp",
            "osc": show.osc.from_network and show.osc.enabled,
        }
        for part, text in _NETWORK_NOTICES.items():
            if wanted[part]:
                self.notices.tell(f"{part} network", text)

    def files_changed(self) -> None:
        """After a show, motion or picture was added or deleted."""
        self.notices.withdraw("deleted")
        if "missing" in self.notices:
            self._tell_missing(self._show)
        self.revision += 1

    def reload_speaker(self, name: str) -> None:
        """After the profile of that name was added, replaced or deleted."""
        if name == self._show.voice.speaker:
            speaker = self._find_speaker(name)
            with self._lock:
                if name == self._show.voice.speaker:
                    self._speaker = speaker
                    self._performer.configure(self._show, speaker)
                    self.revision += 1

    def press(self, pressed: str) -> None:
        for command in bound_to(pressed, self._show.bindings):
            self.execute(command)

    def start_voice(self, sample_rate: int) -> None:
        with self._lock:
            self._performer.actor.start(sample_rate, time.perf_counter())

    def stop_voice(self) -> None:
        with self._lock:
            self._performer.actor.stop()

    @property
    def is_voice_lost(self) -> bool:
        with self._lock:
            return self._performer.actor.state(time.perf_counter()) == "lost"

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
                **self.notices.status(),
            }

    def _configure(self, show: Show, *, is_new: bool) -> None:
        old, face, speaker = self._show, self._performer.face, self._speaker
        # A show goes on without what has since been removed.
        if is_new or show.character != old.character or "character" in self.notices:
            try:
                face = self._resources.face(show.character)
                self.notices.withdraw("character")
            except visemes.InputError as error:
                self.notices.tell("character", str(error))
        if is_new or show.voice.speaker != old.voice.speaker:
            speaker = self._find_speaker(show.voice.speaker)
        self._withdraw_outdated(old, show, is_new=is_new)
        if is_new or "missing" in self.notices:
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
        names = ", ".join(f"“{name[:60]}”" for name in sorted(missing)[:5])
        text = f"This show uses files that are not on the server: {names}. Add them, or choose others."
        self.notices.tell("missing", text if missing else "")

    def _find_speaker(self, name: str) -> visemes.Profile | None:
        self.notices.withdraw("speaker")
        try:
            return self._resources.speaker(name) if name else None
        except visemes.InputError as error:
            self.notices.tell("speaker", str(error))
            return None

    def _withdraw_outdated(self, old: Show, show: Show, *, is_new: bool) -> None:
        # The first show may come with a notice of its own.
        if is_new and self.revision:
            self.notices.withdraw("show")
        if is_new or any(uses(show) != uses(old) for uses in USES.values()):
            self.notices.withdraw("deleted")
        if show.lines != old.lines:
            self.notices.withdraw("line")
        if show.osc != old.osc:
            self.notices.withdraw("osc")
        if is_new or show.osc.from_network or not show.osc.enabled:
            self.notices.withdraw("osc network")
        if is_new or show.tracking.from_network or show.tracking.source != "udp":
            self.notices.withdraw("tracking network")

    def _save_mute(self) -> None:
        """An actor who was muted must not be on air after a restart."""
        with self._saving_mute:
            is_muted = self._performer.actor.is_muted
            try:
                self.library.remember_mute(is_muted)
                self.notices.withdraw("mute")
            except OSError as error:
                lost = f"Mute is on, but not on disk ({error.strerror}). If the server restarts, the actor is live."
                self.notices.tell("mute", lost if is_muted and not self.library.was_muted() else "")

    def _execute_osc(self, address: str, arguments: Sequence[object]) -> None:
        try:
            for command in from_osc(address, arguments, self._show.bindings):
                self.execute(command)
                self.notices.withdraw("osc")
        except visemes.InputError as error:
            self.notices.tell("osc", f"OSC {address[:60]}: {error}")

    def _feed(self, frame: visemes.Frame) -> None:
        # A program page that is merely open must not keep the outputs from other pages.
        if self._performer.actor.state(time.perf_counter()) != "off" or self._performer.lines.state == "speaking":
            self._output.send(frame)
