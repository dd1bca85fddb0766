"""The pitch of an attempt, frame by frame."""

import numpy as np

from ...engine.stages.pitch import PitchTracker
from ...util.arrays import Floats
from ...util.timing import HOP

# In frames. This much centres the tracker's window.
_LOOKAHEAD = 3


class PitchRecorder:
    """Tracks the pitch of the blocks of samples that `gather_evidence` passes to it."""

    def __init__(self) -> None:
        self._tracker = PitchTracker(_LOOKAHEAD)
        self._blocks: list[Floats] = []

    def push(self, samples: Floats) -> None:
        self._blocks.append(self._tracker.push(samples)[0])

    def finish(self) -> Floats:
        """Hz, or 0 where unvoiced, for each frame of the Evidence."""
        self.push(np.zeros(_LOOKAHEAD * HOP, np.float32))
        return np.concatenate(self._blocks)[_LOOKAHEAD:]
