"""Prosody in, gesture curves out."""

from collections.abc import Callable
from functools import partial
from random import Random

import numpy as np

from ..prosody import SpeakerModel
from ..util.arrays import Floats
from ..util.timing import FPS
from .brows import Brows
from .cues import Cue, Listener
from .eyes import Blinks, Gaze
from .head import Idle, Nods
from .rig import Rig
from .strengths import Gestures, Vigour
from .timeline import LONGEST_BLOCK, Timeline

BLINK_TICK_FRAMES = 10


def _later(vigour_at: Callable[[int], Vigour], start: int, frame: int) -> Vigour:
    return vigour_at(start + frame)


class GestureModel:
    """Causal gestures for a stream of speech. The same seed and input give the same curves, however they are cut."""

    def __init__(self, strengths: Gestures, seed: int) -> None:
        self.strengths = strengths
        self.speaker = SpeakerModel()
        self._listener = Listener(self.speaker)
        self._rig = Rig(strengths)
        self._timeline = timeline = Timeline()
        self._nods = Nods(timeline, Random(f"nods {seed}"))
        self._brows = Brows(timeline, Random(f"brows {seed}"))
        self._blinks = Blinks(timeline, Random(f"blinks {seed}"))
        self._gaze = Gaze(timeline, Random(f"gaze {seed}"))
        self._idle = Idle(timeline, Random(f"idle {seed}"))
        self._frame = 0
        self._due = self._lean_due = self._breath_due = self._gaze_due = self._blink_due = 0

    def push(
        self,
        pitch: Floats,
        energy: Floats,
        speech: Floats,
        vowel: Floats,
        vigour_at: Callable[[int], Vigour] = lambda _: Vigour(),
    ) -> tuple[Floats, Floats]:
        """Return (frames, len(CURVES)) gestures, and the (frames,) factor for the mouth's opening.

        Inputs are (frames,): Hz or 0, dBFS, and the probabilities that the frame is speech and that it is a vowel.
        `vigour_at` takes the number of a frame within the block.
        """
        if len(pitch) > LONGEST_BLOCK:
            blocks = [slice(start, start + LONGEST_BLOCK) for start in range(0, len(pitch), LONGEST_BLOCK)]
            parts = (
                self.push(pitch[at], energy[at], speech[at], vowel[at], partial(_later, vigour_at, at.start))
                for at in blocks
            )
            curves, sizes = zip(*parts, strict=True)
            return np.concatenate(curves), np.concatenate(sizes)
        if self.strengths is not self._rig.strengths:
            self._rig = Rig(self.strengths)

        listener, voice = self._listener, []
        frames = zip(pitch.tolist(), energy.tolist(), speech.tolist(), vowel.tolist(), strict=True)
        for now, heard in enumerate(frames):
            cue = listener.hear(*heard)
            if cue or self._frame == self._due:
                self._timeline.now = now
                self._act(cue, vigour_at)
            voice += [listener.effort, listener.loudness]
            self._frame += 1
        return self._rig.pose(self._timeline.take(len(pitch)), voice)

    def _act(self, cue: Cue | None, vigour_at: Callable[[int], Vigour]) -> None:
        """Start the movements that the cue calls for, and those whose time has come."""
        frame, time = self._frame, self._frame / FPS
        if cue is Cue.ACCENT:
            vigour = vigour_at(self._timeline.now)
            self._nods.on_accent(time, self._listener.emphasis, vigour)
            self._brows.on_accent(time, self._listener.emphasis, vigour)
        elif cue is Cue.PHRASE:
            self._nods.on_phrase(time)
        elif cue is Cue.PAUSE and self.strengths.blinks:
            self._blinks.on_pause()
        if frame == self._lean_due:
            self._lean_due += self._idle.lean()
        if frame == self._breath_due:
            self._breath_due += self._idle.breathe()
        if frame == self._gaze_due:
            self._gaze_due += self._gaze.fixate(time, speaking=self._listener.speaking)
        if frame == self._blink_due:
            self._blink_due += BLINK_TICK_FRAMES
            if self.strengths.blinks:
                self._blinks.wait(self.strengths.blinks * BLINK_TICK_FRAMES / FPS, speaking=self._listener.speaking)
        self._due = min(self._lean_due, self._breath_due, self._gaze_due, self._blink_due)
