"""Detects pitch accents, on which the head nods, for gestures that are made outside the engine."""

import numpy as np

from ..animation.frame import Frame
from ..core import lib, pointer, size
from ..phonetics.phones import VOWELS
from .model.loading import current_model


class Accents:
    """Detects the pitch accents of one voice. Pass every frame to `hear`, in order."""

    def __init__(self) -> None:
        # The state is an array, so that a Body can be pickled for a worker.
        self._state = np.zeros(size("ACCENT_STATE"), np.float32)
        lib.stage_start_accents(pointer(self._state))

    @property
    def speaking(self) -> bool:
        """True from a phrase's first vowel until a pause."""
        return bool(lib.stage_is_speaking(pointer(self._state)))

    def hear(self, frame: Frame) -> float | None:
        """The emphasis, from 0 to 1, of an accent that begins in this frame."""
        speech, vowel = frame.phone != "sil", frame.phone in VOWELS
        model, state = current_model().handle, pointer(self._state)
        emphasis: float = lib.stage_detect_accent(model, state, frame.pitch, frame.energy, speech, vowel)
        return None if emphasis < 0 else emphasis
