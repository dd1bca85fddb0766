"""The plain method: each z-score gives 1 to 5 points, and a phone's score is their sum."""

import numpy as np

from ...util.arrays import Floats
from ..reference.matrix import ZScores

# Within this many deviations a phone is as good as a native's.
_USUAL_Z = 1.0
# The natives' extremes are held between these: few speakers show too little range, and many include a slip.
_NEAREST_Z, _FARTHEST_Z = 2.5, 4.0


def plain_scores(z_scores: ZScores) -> Floats:
    """Points fall in a line from 5 to 1, which is at the natives' lowest or highest z."""
    z = z_scores.z.copy()
    z[:, 0] = np.minimum(z[:, 0], 0)  # an acoustic score above the natives' mean costs nothing
    limit = np.clip(np.where(z < 0, -z_scores.lowest_z, z_scores.highest_z), _NEAREST_Z, _FARTHEST_Z)
    scores: Floats = (5 - 4 * np.clip((np.abs(z) - _USUAL_Z) / (limit - _USUAL_Z), 0, 1)).sum(1)
    return scores
