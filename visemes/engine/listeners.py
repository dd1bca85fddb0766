"""Where the engine's phones come from: the recognizer, or a list that is known already."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from ..animation.track import PhoneSpan
from ..mouth import CONTEXT
from ..phonetics.phones import PHONE_INDEX, PHONES, SILENCE
from ..recognizer import STEP_FEATURES, Belief, FrontEnd, Recognizer
from ..util.arrays import Floats
from ..util.errors import InputError
from ..util.timing import FPS, HOP, STEP, STEP_FRAMES

# From this many frames on, a frame is due after the network has looked at it a third time.
_DELAY_FOR_HINDSIGHT = 3 * STEP_FRAMES


class Listener(Protocol):
    def push(self, samples: Floats) -> Floats:
        """Probabilities (rows, PHONES), from CONTEXT frames before the frames that these samples make due."""

    def features(self, samples: Floats) -> Floats:
        """What a FrontEnd makes of the samples that were just pushed."""


class Recognizing:
    def __init__(self, delay: int) -> None:
        self._recognizer = Recognizer(hindsight=delay >= _DELAY_FOR_HINDSIGHT)
        self._belief = Belief(CONTEXT + delay - STEP_FRAMES, self._recognizer.moments)

    def push(self, samples: Floats) -> Floats:
        return self._belief.push(self._recognizer.push(samples))

    def features(self, samples: Floats) -> Floats:
        return self._recognizer.features


class Knowing:
    """Is certain of timed phones. Gaps between them are silence."""

    _CERTAIN = np.eye(len(PHONES), dtype=np.float32)

    def __init__(self, spans: Sequence[PhoneSpan], delay: int) -> None:
        starts, phones, end = [-np.inf], [SILENCE], 0
        for span in spans:
            if span.phone not in PHONE_INDEX:
                raise InputError(f"{span.phone!r} at {span.start} s is not a known phone; use {' '.join(PHONE_INDEX)}")
            # However short, a phone gets a frame, so that a p still shuts the lips.
            start = max(round(span.start * FPS), end)
            end = max(round(span.end * FPS), start + (span.phone != "sil"))
            starts += [start, end]
            phones += [PHONE_INDEX[span.phone], SILENCE]
        self._starts, self._phones = np.array(starts), np.array(phones)
        self._next_frame = -delay
        self._front_end = FrontEnd()

    def push(self, samples: Floats) -> Floats:
        first, self._next_frame = self._next_frame, self._next_frame + len(samples) // HOP
        frames = np.arange(first - CONTEXT, self._next_frame + CONTEXT)
        return np.asarray(self._CERTAIN[self._phones[np.searchsorted(self._starts, frames, side="right") - 1]])

    def features(self, samples: Floats) -> Floats:
        pairs = np.empty((len(samples) // STEP, 1, 2 * STEP_FEATURES), np.float32)
        self._front_end.push(samples, pairs)
        return pairs
