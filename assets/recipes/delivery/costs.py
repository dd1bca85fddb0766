"""Fits what each fault costs, in visemes/pronunciation/delivery/assessment.py, to the experts' marks."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.optimize import least_squares

from visemes.pronunciation.delivery.assessment import FAULTS
from visemes.pronunciation.delivery.faults import Fault
from visemes.pronunciation.scoring.calibration import HIGHEST, LOWEST
from visemes.util.arrays import Floats

# The experts' fluency and prosody marks correlate at 0.98, so a fit can hardly separate a flat tune or a single pause
# from poor speech in general. These lower bounds make each such fault lower the score on its own.
LEAST_COSTS = {
    "fluency": {"pause": 0.22, "hesitation": 0.15},
    "prosody": {"flat": 0.45, "stress": 0.15},
}


def fitted(name: str, faults: Sequence[Mapping[str, Fault]], marks: Sequence[float]) -> Floats:
    sizes = np.array([[found[fault].size if fault in found else 0 for fault in FAULTS[name]] for found in faults])
    least = np.array([LEAST_COSTS[name].get(fault, 0) for fault in FAULTS[name]])

    def errors(costs: Floats) -> Floats:
        return np.asarray(LOWEST + (HIGHEST - LOWEST) * np.exp(-sizes @ costs) - np.maximum(marks, LOWEST))

    return np.asarray(least_squares(errors, least + 0.1, bounds=(least, np.inf)).x, np.float32)
