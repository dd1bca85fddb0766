"""The one place where a command takes effect, wherever it came from."""

import threading
from collections.abc import Callable, Iterator, Sequence

import visemes

from ...staging.cues.intensity import split_intensity
from ..performance.camera import FRAMES, SHOTS
from ..performance.lines import Line, Notify, Utterance
from ..performance.performance import LivePerformance
from ..performance.performer import Performer
from ..rundown.rundown import Rundown
from ..shows.library import Library
from .commands import Command

_LOOKS = ("camera", "presenter", "left", "right", "up", "down")
_LOOKS_OF_TWO = ("auto", "partner", *_LOOKS)


class Director:
    def __init__(
        self,
        performance: LivePerformance,
        rundown: Rundown,
        library: Library,
        synthesize: Callable[[Line, Notify], Iterator[visemes.Speech]],
        lock: threading.RLock,
    ) -> None:
        self._performance, self._rundown, self._library = performance, rundown, library
        self._synthesize, self._lock = synthesize, lock

    @property
    def _has_two(self) -> bool:
        return len(self._performance.cast) > 1

    def choices(self, performer: Performer) -> dict[str, Sequence[str]]:
        """The values that each action takes."""
        return {
            "motion": self._library.motion_names(),
            "expression": _expressions(performer),
            "look": _LOOKS_OF_TWO if self._has_two else _LOOKS,
            "shot": SHOTS,
            **({"frame": FRAMES} if self._has_two else {}),
            "mute": ("toggle", "on", "off"),
        }

    def state(self, performer: Performer) -> dict[str, object]:
        framing, look = self._performance.framing, performer.gaze.look
        return {
            "motion": performer.motion if performer.body.playing else "",
            "expression": _expression(performer)[0],
            "look": "camera" if look == "auto" and not self._has_two else look,
            "shot": framing.shot,
            **({"frame": framing.frame} if self._has_two else {}),
            "mute": "on" if performer.actor.is_muted else "off",
            "line": performer.lines.state,
        }

    def execute(self, command: Command) -> None:
        value, framing = command.value.strip(), self._performance.framing
        # A file may have to be read, which must not hold up the performance.
        motion = self._library.motion(value) if command.action == "motion" else None
        with self._lock:
            performer = self._performance.performer(command.character or 1)
            match command.action:
                case "motion" if motion:
                    performer.play(value, motion)
                case "expression":
                    performer.actor.animator.style = _style(performer, value)
                case "look" if self._has_two:
                    performer.gaze.look = _one_of(_LOOKS_OF_TWO, value, "look")
                case "look":
                    performer.gaze.look = "auto" if value in ("auto", "camera") else _one_of(_LOOKS, value, "look")
                case "shot":
                    framing.shot = _one_of(SHOTS, value, "shot")
                    if command.character and self._has_two:
                        framing.frame = str(command.character)
                case "frame":
                    self._frame(_one_of(FRAMES, value, "frame"))
                case "mute":
                    states = {"toggle": not performer.actor.is_muted, "on": True, "off": False}
                    performer.actor.is_muted = states[_one_of(list(states), value or "toggle", "mute")]
                case "say":
                    self._say(performer, value)
                case "play":
                    self._rundown.play(value, performer.number)
                case "take":
                    self._rundown.take(value)
                case "cue":
                    self._rundown.cue(value)
                case "stop":
                    self._stop([performer] if command.character else self._performance.cast)

    def _frame(self, frame: str) -> None:
        framing = self._performance.framing
        if frame == "2":
            self._performance.performer(2)
        if self._has_two:
            framing.frame = frame
            # A wide shot shows everyone, so framing one character changes it to a medium shot.
            if framing.shot == "wide" and frame != "both":
                framing.shot = "medium"

    def _say(self, performer: Performer, text: str) -> None:
        if not text:
            raise visemes.InputError("The line is empty. Type what the character should say.")
        part, (name, intensity) = performer.part, _expression(performer)
        emotion = (name, intensity) if name in visemes.EMOTIONS else ("neutral", 1.0)
        line = Line(text, part.lines, *emotion, part.gestures, part.articulation)
        performer.lines.add(Utterance(self._synthesize(line, performer.lines.tell)))

    def _stop(self, performers: Sequence[Performer]) -> None:
        for performer in performers:
            performer.body.stop()
            performer.stop_speaking()
        self._rundown.stop(performers)


def _expressions(performer: Performer) -> list[str]:
    return ["voice", "off", *performer.actor.styles]


def _expression(performer: Performer) -> tuple[str, float]:
    style = performer.actor.animator.style
    return ("voice", 1.0) if style is None else next(iter(style.items()), ("off", 1.0))


def _style(performer: Performer, value: str) -> dict[str, float] | None:
    """From a name, and perhaps an intensity after it: "happy 0.5"."""
    expressions = _expressions(performer)
    try:
        name, intensity = split_intensity(value, expressions)
    except visemes.InputError as error:
        raise visemes.InputError(f"In {value[:40]!r}, {error}.") from None
    if _one_of(expressions, name, "expression") in ("voice", "off"):
        return None if name == "voice" else {}
    return {name: intensity}


def _one_of(choices: Sequence[str], value: str, action: str) -> str:
    if value not in choices:
        raise visemes.InputError(f"{value[:40]!r} is not known for {action}. Use {', '.join(choices)}.")
    return value
