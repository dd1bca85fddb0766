"""The moments that the network reports on at each step."""

import numpy as np

from ..util.timing import STEP_FRAMES

# It looks again at the steps that lie this far back, knowing what followed them.
LOOK_BACK_STEPS = (8, 4, 2, 1, 0)
FRAMES_AHEAD = 10

# The frame of each output row, counted from the end of the audio: -1 is the last frame heard, 0 the first to come.
MOMENTS = np.array(
    [frame - (back + 1) * STEP_FRAMES for back in LOOK_BACK_STEPS for frame in range(STEP_FRAMES)]
    + list(range(FRAMES_AHEAD))
)
# Without hindsight the network looks back one step at most, which is all that a short delay waits for.
NEAR_MOMENTS = MOMENTS[MOMENTS >= -2 * STEP_FRAMES]
