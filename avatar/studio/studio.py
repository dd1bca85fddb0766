"""A studio: the open show, its performance, and what is said to it. Any thread may call it."""

import threading
import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Protocol

import visemes

from ..outputs import Output
from .captions import Captioner, CaptionModels, Destination
from .control.commands import DEFAULT_BINDINGS, Character, Command, bound_to, from_osc
from .control.director import Director
from .control.osc import OscInput
from .notices import Notices
from .performance.actor import Samples
from .performance.camera import HeadGeometry
from .performance.lines import Line, Lines, Notify
from .performance.performance import LivePerformance, Moment
from .performance.performer import Performer
from .rundown.preparer import Material, Preparer, Recording
from .rundown.rundown import Rundown
from .shows.library import USES, Library
from .shows.running_show import RunningShow
from .shows.show import Osc, Part, Show, Tracking

_NETWORK_NOTICES = {
    "tracking": "An imported show takes no tracking from other machines. "
    "To allow it, turn on “Take packets from other machines” under Camera.",
    "osc": "An imported show takes no OSC from other machines. "
    "To allow it, turn on “Take commands from other machines” under Keys.",
}


class ShowResources(CaptionModels, Protocol):
    """What a show refers to. A name that is not known raises InputError."""

    def face(self, character: str) -> HeadGeometry: ...
    def speaker(self, name: str) -> visemes.Profile: ...
    def synthesize(self, line: Line, tell: Notify) -> Iterator[visemes.Speech]: ...
    def animate(self, file: Path, recording: Recording, tell: Notify) -> Iterator[visemes.Speech]: ...


class Studio:
    def __init__(
        self, folder: Path, resources: ShowResources, outputs: Sequence[Output], feeds: Sequence[Destination]
    ) -> None:
        """`outputs` has one for each of the two characters."""
        self.library = Library(folder)
        # It increases whenever the result of `settings` changes.
        self.revision = 0
        self._resources, self._outputs = resources, outputs
        self._lock = threading.RLock()
        self._saving_mute = threading.Lock()
        self.notices = Notices()
        self._show = Show()
        self._speakers: list[visemes.Profile | None] = [None, None]
        self._picture_since = time.perf_counter()
        lines = partial(Lines, partial(self.notices.tell, "line"), self.library.motion)
        self._performance = LivePerformance(*(Performer(it + 1, lines(), partial(self._feed, it)) for it in range(2)))
        self.taps = self._performance.taps
        for performer, was_muted in zip(self._performance.performers, self.library.were_muted(), strict=True):
            performer.actor.is_muted = was_muted
        self._preparer = Preparer(self._make, self._revise)
        self._rundown = Rundown(self._performance, self._preparer)
        self._recordings: dict[str, object] = {}
        self._director = Director(self._performance, self._rundown, self.library, resources.synthesize, self._lock)
        self.captions = Captioner(folder / "transcripts", resources, self.notices, feeds)
        self.taps.append(self.captions.hear)
        self._osc = OscInput(self._execute_osc)
        self.show = RunningShow(self.library, self._configure, self.tell)

    def close(self) -> None:
        self.show.sync()
        for performer in self._performance.performers:
            performer.lines.stop()
        self._preparer.close()
        self._performance.tracker.configure(Tracking())
        self._osc.configure(Osc())
        self.captions.close()
        for output in self._outputs:
            output.close()

    def tell(self, text: str) -> None:
        """Puts a notice about the open show on every desk, until another show is opened."""
        self.notices.tell("show", text)

    def execute(self, command: Command) -> None:
        if command.action in ("say", "play", "take"):
            self.notices.withdraw("line")
        # Another program may have put a recording into the folder, or replaced one.
        if command.action in ("play", "take") and self.library.recording_versions() != self._recordings:
            self.files_changed()
        if command.action == "captions":
            self.captions.execute(command.value.strip(), self.show.change)
        else:
            self._director.execute(command)
        if command.action == "mute":
            self._save_mute()

    def import_show(self, name: str, show: Show) -> None:
        """Adds and opens an imported show.

        Its network ports are limited to this machine, and a notice says how to open them.
        """
        captions, notice = show.captions.for_import()
        self.show.add(name, show.changed({part: {"from_network": False} for part in _NETWORK_NOTICES} | captions))
        self.tell(notice)
        wanted = {
            "tracking": show.tracking.from_network and show.tracking.source == "udp",
            "osc": show.osc.from_network and show.osc.enabled,
        }
        for part, text in _NETWORK_NOTICES.items():
            if wanted[part]:
                self.notices.tell(f"{part} network", text)

    def files_changed(self) -> None:
        """Call this after a show, motion, picture or recording was added or deleted."""
        self.notices.withdraw("deleted")
        if "missing" in self.notices:
            self._tell_missing(self._show)
        self._recordings = self.library.recording_versions()
        self._apply()

    def reload_speaker(self, name: str) -> None:
        """Call this after the profile of that name was added, replaced or deleted."""
        for index, part in enumerate(self._show.cast):
            if name == part.voice.speaker:
                speaker = self._find_speaker(index, name)
                with self._lock:
                    if name == _parts(self._show)[index].voice.speaker:
                        self._speakers[index] = speaker
                        self._apply()

    def press(self, pressed: str, selected: Character | None = None) -> None:
        """`selected` is the character that the desk's keys are for."""
        for command in bound_to(pressed, self._show.bindings, selected):
            self.execute(command)

    def start_voice(self, sample_rate: int, character: int = 1) -> None:
        with self._lock:
            self._performance.performers[character - 1].actor.start(sample_rate, time.perf_counter())

    def stop_voice(self, character: int = 1) -> None:
        with self._lock:
            self._performance.performers[character - 1].actor.stop()

    def is_voice_lost(self, character: int = 1) -> bool:
        with self._lock:
            return self._performance.performers[character - 1].actor.state(time.perf_counter()) == "lost"

    def hear(self, samples: Samples, character: int = 1) -> list[Moment]:
        with self._lock:
            return self._performance.hear(character, samples, time.perf_counter())

    def tick(self) -> list[Moment]:
        """To be called about 100 times a second."""
        with self._lock:
            self._rundown.update()
            return self._performance.tick(time.perf_counter())

    @property
    def is_busy(self) -> bool:
        """Whether a command is still being carried out."""
        return self._rundown.is_on_air or any(performer.is_busy for performer in self._performance.cast)

    def settings(self) -> dict[str, object]:
        with self._lock:
            revision, show, readiness = self.revision, self._show, self._rundown.readiness()
            first, *others = self._performance.cast
        return {
            "revision": revision,
            "name": self.show.name,
            "show": show,
            "picture_since": self._picture_since,
            "shows": sorted({*self.library.shows.names(), self.show.name}, key=str.casefold),
            "pictures": self.library.pictures.names(),
            "recordings": self.library.recordings.names(),
            "own_motions": self.library.motions.names(),
            "choices": self._director.choices(first),
            "second_choices": self._director.choices(others[0]) if others else None,
            "readiness": readiness,
            "usual_bindings": DEFAULT_BINDINGS,
        }

    def status(self) -> dict[str, object]:
        with self._lock:
            now = time.perf_counter()
            first, *others = (self._status_of(performer, now) for performer in self._performance.cast)
            return {
                **first,
                "second": others[0] if others else None,
                "rundown": self._rundown.status(),
                "tracking": self._performance.tracker.status(now),
                "osc": self._osc.status(),
                "captions": self.captions.status(),
                "unsaved": self.show.unsaved,
                **self.notices.status(),
            }

    def _status_of(self, performer: Performer, now: float) -> dict[str, object]:
        return {
            "voice": performer.actor.state(now),
            "state": self._director.state(performer),
            "style": {name: round(intensity, 3) for name, intensity in performer.frame.style.items()},
        }

    def _configure(self, show: Show, name: str, *, is_new: bool) -> None:
        old, performers = self._show, self._performance.performers
        faces, speakers = [performer.face for performer in performers], list(self._speakers)
        for index, (part, before) in enumerate(zip(_parts(show), _parts(old), strict=True)):
            is_fresh = is_new or index >= len(old.cast)
            if index >= len(show.cast):
                self.notices.withdraw(_subject("character", index), _subject("speaker", index))
                continue
            if is_fresh or part.character != before.character or _subject("character", index) in self.notices:
                faces[index] = self._find_face(index, part.character) or faces[index]
            if is_fresh or part.voice.speaker != before.voice.speaker:
                speakers[index] = self._find_speaker(index, part.voice.speaker)
        self._withdraw_outdated(old, show, is_new=is_new)
        if is_new or "missing" in self.notices:
            self._tell_missing(show)
        if is_new or USES["recordings"](show) != USES["recordings"](old):
            self._recordings = self.library.recording_versions()
        with self._lock:
            if (show.picture.source, show.picture.file) != (old.picture.source, old.picture.file):
                self._picture_since = time.perf_counter()
            self._show, self._speakers = show, speakers
            for performer, face in zip(performers, faces, strict=True):
                performer.face = face
                performer.body.fit(face.skeleton)
            self._apply(is_new=is_new)
        self._osc.configure(show.osc)
        self.captions.configure(show.captions, name, [part.name for part in show.cast])

    def _apply(self, *, is_new: bool = False) -> None:
        with self._lock:
            self._performance.configure(self._show, self._speakers)
            self._rundown.configure(self._show, self._recordings, is_new=is_new)
            self._revise()

    def _revise(self) -> None:
        with self._lock:
            self.revision += 1

    def _make(self, material: Material, tell: Notify) -> Iterator[visemes.Speech]:
        if isinstance(material, Recording):
            yield from self._resources.animate(self.library.recordings.find(material.name), material, tell)
            return
        for speech in self._resources.synthesize(material, tell):
            # Reading a motion's file for the first time would make the take late.
            for name in (mark.text for mark in speech.track.marks if mark.kind == "motion"):
                try:
                    self.library.motion(name)
                except visemes.InputError as error:
                    tell(str(error))
            yield speech

    def _tell_missing(self, show: Show) -> None:
        library = self.library
        stored = {
            "pictures": library.pictures.names(),
            "motions": library.motion_names(),
            "recordings": library.recordings.names(),
        }
        missing = {name for kind, names in stored.items() for name in USES[kind](show) if name and name not in names}
        names = ", ".join(f"“{name[:60]}”" for name in sorted(missing)[:5])
        text = f"This show uses files that are not on the server: {names}. Add them, or choose others."
        self.notices.tell("missing", text if missing else "")

    def _find_face(self, index: int, character: str) -> HeadGeometry | None:
        """The character's head, or None with a notice if the character has been removed.

        The show goes on either way.
        """
        try:
            face = self._resources.face(character)
        except visemes.InputError as error:
            self.notices.tell(_subject("character", index), str(error))
            return None
        self.notices.withdraw(_subject("character", index))
        return face

    def _find_speaker(self, index: int, name: str) -> visemes.Profile | None:
        self.notices.withdraw(_subject("speaker", index))
        try:
            return self._resources.speaker(name) if name else None
        except visemes.InputError as error:
            self.notices.tell(_subject("speaker", index), str(error))
            return None

    def _withdraw_outdated(self, old: Show, show: Show, *, is_new: bool) -> None:
        # The first show may come with a notice of its own.
        if is_new and self.revision:
            self.notices.withdraw("show")
        if is_new or any(uses(show) != uses(old) for uses in USES.values()):
            self.notices.withdraw("deleted")
        if any(part.lines != before.lines for part, before in zip(_parts(show), _parts(old), strict=True)):
            self.notices.withdraw("line")
        if show.osc != old.osc:
            self.notices.withdraw("osc")
        if is_new or show.osc.from_network or not show.osc.enabled:
            self.notices.withdraw("osc network")
        if is_new or show.tracking.from_network or show.tracking.source != "udp":
            self.notices.withdraw("tracking network")

    def _save_mute(self) -> None:
        """Stores who is muted, so that a muted actor is not on air after a restart."""
        with self._saving_mute:
            are_muted = [performer.actor.is_muted for performer in self._performance.performers]
            try:
                self.library.remember_mute(are_muted)
                self.notices.withdraw("mute")
            except OSError as error:
                lost = f"Mute is on, but not on disk ({error.strerror}). If the server restarts, the actor is live."
                is_lost = any(now and not was for now, was in zip(are_muted, self.library.were_muted(), strict=True))
                self.notices.tell("mute", lost if is_lost else "")

    def _execute_osc(self, address: str, arguments: Sequence[object]) -> None:
        try:
            for command in from_osc(address, arguments, self._show.bindings):
                self.execute(command)
                self.notices.withdraw("osc")
        except visemes.InputError as error:
            self.notices.tell("osc", f"OSC {address[:60]}: {error}")

    def _feed(self, index: int, frame: visemes.Frame) -> None:
        # An idle character sends nothing, so that an open program page does not keep the outputs from other pages.
        performer = self._performance.performers[index]
        if performer.actor.state(time.perf_counter()) != "off" or performer.lines.state == "speaking":
            self._outputs[index].send(frame)


def _parts(show: Show) -> tuple[Part, Part]:
    """The settings of both characters, even while the second is not in the show."""
    return show, show.second


def _subject(kind: str, index: int) -> str:
    return f"second {kind}" if index else kind
