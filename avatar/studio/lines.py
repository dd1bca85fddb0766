"""Typed lines, spoken in the order in which they were given."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

import visemes
from visemes import FPS

from ..body import Motion
from .actor import Step

MAX_WAITING = 16


class Line(NamedTuple):
    text: str
    lang: str
    voice: str
    emotion: str
    intensity: float
    gestures: visemes.Gestures
    articulation: float = 1.0


Synthesize = Callable[[Line, Callable[[str], None]], Iterator[visemes.Speech]]


class Lines:
    """A thread makes the sentences, while `step` hands out those that are ready."""

    def __init__(
        self, synthesize: Synthesize, tell: Callable[[str], None], find_motion: Callable[[str], Motion]
    ) -> None:
        self._synthesize, self._tell, self._find_motion = synthesize, tell, find_motion
        self._changed = threading.Condition()
        self._waiting: deque[Line] = deque()
        self._making: Line | None = None
        self._ready: deque[Step] = deque()
        self._has_thread = False

    @property
    def state(self) -> str:
        return "speaking" if self._ready else "preparing" if self._making or self._waiting else "none"

    def say(self, line: Line) -> None:
        if not line.text.strip():
            raise visemes.InputError("The line is empty. Type what the character should say.")
        with self._changed:
            if len(self._waiting) >= MAX_WAITING:
                raise visemes.InputError(f"{MAX_WAITING} lines are waiting already. Let them be spoken, or stop them.")
            self._waiting.append(line)
            if not self._has_thread:
                self._has_thread = True
                threading.Thread(target=self._work, name="lines", daemon=True).start()

    def stop(self) -> None:
        with self._changed:
            self._waiting.clear()
            self._ready.clear()
            self._making = None
            self._changed.notify()

    def step(self) -> Step | None:
        with self._changed:
            self._changed.notify()
            return self._ready.popleft() if self._ready else None

    def _work(self) -> None:
        while True:
            with self._changed:
                line = self._making = self._waiting.popleft() if self._waiting else None
                if line is None:
                    self._has_thread = False
                    return
            try:
                self._make(line)
            except Exception as error:  # whatever becomes of one line, the next is spoken
                self._tell(f"The line was not spoken: {str(error).rstrip('.') or 'the voice stopped'}.")

    def _make(self, line: Line) -> None:
        for speech in self._synthesize(line, self._tell):
            steps = self._with_motions(_steps(speech), speech.track.marks)
            with self._changed:
                if self._making is line:
                    self._ready.extend(steps)
                # Ten seconds ahead is enough for the next sentence, and a long text is never held whole.
                self._changed.wait_for(lambda: self._making is not line or len(self._ready) < 10 * FPS)
                if self._making is not line:
                    return

    def _with_motions(self, steps: list[Step], marks: list[visemes.Mark]) -> list[Step]:
        """Their files are read here, where that cannot hold up the performance."""
        for cue in (mark for mark in marks if mark.kind == "motion"):
            at = min(round(cue.start * FPS), len(steps) - 1)
            try:
                steps[at] = steps[at]._replace(motion=(cue.text, self._find_motion(cue.text)))
            except visemes.InputError as error:
                self._tell(f"The line is spoken without its motion “{cue.text[:60]}”: {str(error).rstrip('.')}.")
        return steps


def _steps(speech: visemes.Speech) -> list[Step]:
    # A sentence's first frame is the last of the one before.
    rate, frames = speech.sample_rate, list(speech.track.frames())[1:]
    edges = [number * rate // FPS for number in range(len(frames) + 1)]
    steps = [Step(frame, speech.samples[edges[at] : edges[at + 1]], rate, True) for at, frame in enumerate(frames)]
    for word in speech.track.words:
        at = min(int(word.start * FPS), len(steps) - 1)
        steps[at] = steps[at]._replace(words=(*steps[at].words, word))
    return steps
