"""What a character speaks in its actor's place: typed lines, prepared lines and recordings, in the order given."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import visemes
from visemes import FPS

from ...body import Motion
from ..shows.show import LineSettings
from ..taps import Source
from .actor import Step

MAX_WAITING = 16


class Line(NamedTuple):
    text: str
    voice: LineSettings
    emotion: str
    intensity: float
    gestures: visemes.Gestures
    articulation: float = 1.0


Notify = Callable[[str], None]


@dataclass(eq=False)
class Utterance:
    """One line or recording. `passages` may give None while it waits, so that it can be stopped meanwhile."""

    passages: Iterable[visemes.Speech | None]
    source: Source = "line"
    frames_played: int = 0
    has_failed: bool = False


class Lines:
    """A thread fetches the passages, while `step` hands out those that are ready."""

    def __init__(self, tell: Notify, find_motion: Callable[[str], Motion]) -> None:
        self.tell, self._find_motion = tell, find_motion
        # The utterance that the latest step came from.
        self.playing: Utterance | None = None
        self._changed = threading.Condition()
        self._waiting: deque[Utterance] = deque()
        self._making: Utterance | None = None
        self._ready: deque[tuple[Utterance, Step]] = deque()
        self._played = 0
        self._thread: threading.Thread | None = None

    @property
    def state(self) -> str:
        return "speaking" if self._ready else "preparing" if self._making or self._waiting else "none"

    def __contains__(self, utterance: Utterance) -> bool:
        with self._changed:
            return (
                utterance is self._making or utterance in self._waiting or any(it is utterance for it, _ in self._ready)
            )

    def has_ready(self, frames: int) -> bool:
        return len(self._ready) >= frames

    def add(self, utterance: Utterance) -> None:
        with self._changed:
            if len(self._waiting) >= MAX_WAITING:
                raise visemes.InputError(f"{MAX_WAITING} lines are waiting already. Let them be spoken, or stop them.")
            self._waiting.append(utterance)
            if not self._thread:
                self._thread = threading.Thread(target=self._work, name="lines", daemon=True)
                self._thread.start()

    def stop(self) -> None:
        with self._changed:
            self._waiting.clear()
            self._ready = deque()
            # The thread may be in the middle of a sentence, which the next reading must not wait for.
            self._making = self._thread = None
            self._changed.notify_all()

    def step(self) -> Step | None:
        with self._changed:
            if not self._ready:
                return None
            self._changed.notify_all()
            self.playing, step = self._ready.popleft()
            self.playing.frames_played += 1
            self._played += 1
            return step

    def upcoming(self) -> Iterator[visemes.Frame]:
        """The frames after the latest step, for as long as they are ready and not stopped."""
        return self._frames_from(self._ready, self._played)

    def _frames_from(self, ready: deque[tuple[Utterance, Step]], number: int) -> Iterator[visemes.Frame]:
        while ready is self._ready and 0 <= number - self._played < len(ready):
            yield ready[number - self._played][1].frame
            number += 1

    def _work(self) -> None:
        while True:
            with self._changed:
                if self._thread is not threading.current_thread():
                    return
                utterance = self._making = self._waiting.popleft() if self._waiting else None
                if utterance is None:
                    self._thread = None
                    return
            try:
                self._make(utterance)
            except Exception as error:  # whatever becomes of one line, the next is spoken
                utterance.has_failed = True
                what = "The line was not spoken" if utterance.source == "line" else "The recording was not played"
                self.tell(f"{what}: {str(error).rstrip('.') or 'the voice stopped'}.")

    def _make(self, utterance: Utterance) -> None:
        for speech in utterance.passages:
            steps = self._with_motions(_steps(speech, utterance.source), speech.track.marks) if speech else []
            with self._changed:
                if self._making is utterance:
                    self._ready.extend((utterance, step) for step in steps)
                # Ten seconds ahead is enough for the next sentence, and a long text is never held whole.
                self._changed.wait_for(lambda: self._making is not utterance or len(self._ready) < 10 * FPS)
                if self._making is not utterance:
                    return

    def _with_motions(self, steps: list[Step], marks: list[visemes.Mark]) -> list[Step]:
        """Attaches each marked motion to its step.

        The files are read in this thread, so that the performance never waits.
        """
        for cue in (mark for mark in marks if mark.kind == "motion" and steps):
            at = min(round(cue.start * FPS), len(steps) - 1)
            try:
                steps[at] = steps[at]._replace(motion=(cue.text, self._find_motion(cue.text)))
            except visemes.InputError as error:
                self.tell(f"The line is spoken without its motion “{cue.text[:60]}”: {str(error).rstrip('.')}.")
        return steps


def _steps(speech: visemes.Speech, source: Source) -> list[Step]:
    # A passage's first frame is the last of the one before.
    rate, frames = speech.sample_rate, list(speech.track.frames())[1:]
    edges = [number * rate // FPS for number in range(len(frames) + 1)]
    steps = [Step(frame, speech.samples[edges[at] : edges[at + 1]], rate, source) for at, frame in enumerate(frames)]
    for word in speech.track.words if steps else ():
        at = min(int(word.start * FPS), len(steps) - 1)
        steps[at] = steps[at]._replace(words=(*steps[at].words, word))
    return steps
