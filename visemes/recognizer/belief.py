"""The best opinion so far about each frame, from the recent past to the predicted future."""

import numpy as np

from ..kernel import lib, new_struct, pointer
from ..phonetics.phones import PHONES, SILENCE
from ..util.arrays import Floats, Indices
from ..util.timing import STEP_FRAMES
from .moments import FRAMES_AHEAD


class Belief:
    def __init__(self, frames_kept: int, moments: Indices) -> None:
        """`frames_kept` is how far each window reaches back before its block."""
        self._rows = frames_kept + FRAMES_AHEAD
        rows_of_step = frames_kept + STEP_FRAMES + moments
        if rows_of_step.min() < 0 or self._rows > lib.MOST_BELIEF_ROWS:
            raise ValueError(f"cannot keep {frames_kept} frames")
        silence = np.eye(len(PHONES))[[SILENCE] * lib.MOST_BELIEF_ROWS]
        self._struct = new_struct(
            "Belief",
            rows=self._rows,
            moments=len(moments),
            row_of_moment=np.resize(rows_of_step, lib.MOST_MOMENTS),
            kept=silence,
        )

    def push(self, posteriors: Floats) -> Floats:
        """(steps, moments, PHONES) to the window (frames_kept + frames + FRAMES_AHEAD, PHONES)."""
        window = np.empty((self._rows + len(posteriors) * STEP_FRAMES, len(PHONES)), np.float32)
        lib.revise_belief(self._struct, pointer(posteriors), len(posteriors), pointer(window))
        return window
