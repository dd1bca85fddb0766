"""The core's network on its own. At each step it estimates several moments: recent frames, and frames to come."""

import numpy as np

from ...core import lib, owned, pointer, size
from ...phonetics.phones import PHONES
from ...util.arrays import Floats
from ...util.timing import STEP, STEP_FRAMES
from ..model.loading import current_model

# The network revises its estimates of the steps that lie this far back, using the audio that followed them.
LOOK_BACK_STEPS = (8, 4, 2, 1, 0)
FRAMES_AHEAD = 10

# The frame of each output row, counted from the end of the audio: -1 is the last frame heard, 0 the first to come.
MOMENTS = np.array(
    [frame - (back + 1) * STEP_FRAMES for back in LOOK_BACK_STEPS for frame in range(STEP_FRAMES)]
    + list(range(FRAMES_AHEAD))
)


class Network:
    """With `final`, it reports only the step that lies furthest back, whose estimate will not be revised again."""

    def __init__(self, *, final: bool = False, lang: str | None = None) -> None:
        self._moments = STEP_FRAMES if final else len(MOMENTS)
        self._model = current_model()
        which = size("FINAL_MOMENTS" if final else "ALL_MOMENTS")
        self._stage = owned(lib.stage_create_recognizer(self._model.handle, which, self._model.language(lang)))

    def push(self, samples: Floats) -> Floats:
        """Whole steps of samples to probabilities (steps, moments, PHONES)."""
        steps = np.ascontiguousarray(samples, np.float32).reshape(-1, STEP)
        posteriors = np.empty((len(steps), self._moments, len(PHONES)), np.float32)
        lib.stage_recognize(self._stage, pointer(steps), len(steps), pointer(posteriors))
        return posteriors
