"""The one way from samples to curves. Every stage carries its own state and has a fixed latency."""

from typing import NamedTuple

import numpy as np

from ..audio.resampling import Resampler
from ..gestures import GestureModel, Gestures
from ..mouth import CONTEXT, Mouth
from ..prosody import PitchTracker
from ..recognizer import Decider
from ..style import Feeling
from ..util.arrays import Floats
from ..util.timing import STEP
from .listeners import Listener


class Block(NamedTuple):
    """Consecutive frames. `labels` index recognizer.LABELS, `values` is (frames, CURVES), and `styles` is
    (frames, Feeling.names)."""

    labels: list[int]
    pitch: Floats
    energy: Floats
    values: Floats
    styles: Floats

    def without_first(self, frames: int) -> "Block":
        return Block(self.labels[frames:], *(array[frames:] for array in self[1:]))

    @staticmethod
    def joined(blocks: "list[Block]") -> "Block":
        labels, *arrays = zip(*blocks, strict=True)
        return Block([label for part in labels for label in part], *map(np.concatenate, arrays))


class Engine:
    """With `heard` frames of audio in, it has given the frames up to number `heard - delay + 1`."""

    def __init__(
        self,
        sample_rate: int,
        delay: int,
        listener: Listener,
        gestures: Gestures,
        seed: int,
        feeling: Feeling,
    ) -> None:
        """`delay` is in frames."""
        self.resampler = Resampler(sample_rate)
        self.gestures = GestureModel(gestures, seed)
        self.feeling = feeling
        self._listener = listener
        self._decider = Decider()
        self._pitch = PitchTracker(lookahead=delay - 1)
        self._mouth = Mouth()
        self._frames_before_zero = delay

    def start(self) -> Block:
        """A step of silence comes first, since with no delay the first frame is due before any audio."""
        return self._run(np.zeros(STEP, np.float32))

    def push(self, samples: Floats, steps: int) -> Block:
        """Takes `resampler.needed(steps)` samples."""
        return self._run(self.resampler.push(samples, steps))

    def _run(self, samples: Floats) -> Block:
        pitch, energy = self._pitch.push(samples)
        window = self._listener.push(samples)
        labels, speech, vowel = self._decider.push(window, CONTEXT, len(pitch))
        feeling, strength = self.feeling, self.gestures.strengths.emotion
        styles = feeling.push(self._listener, samples, window, pitch, energy)
        values, mouth_size = self.gestures.push(
            pitch, energy, speech, vowel, lambda frame: feeling.vigour(strength * styles[frame])
        )
        self._mouth.push(window, mouth_size, values)
        block = Block(labels, pitch, energy, values, feeling.show(styles, strength, values))
        if self._frames_before_zero:
            early = min(self._frames_before_zero, len(pitch))
            self._frames_before_zero -= early
            return block.without_first(early)
        return block
