"""What is known of styles and voices in general. assets/recipes/styles.py fits it."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..util.arrays import Floats
from ..util.shipped import shipped
from .hearing import Readout

STYLES = ("happy", "sad", "angry")
PATH = shipped("styles/general.npz")


class General(NamedTuple):
    """`directions` (STYLES, CUES) are what each style adds to the cues, and `within` is how one voice's takes vary."""

    neutral: Floats
    directions: Floats
    within: Floats
    stranger: Floats
    familiar: Floats

    @property
    def readout(self) -> Readout:
        return Readout(self.neutral, self.stranger, self.familiar)


@cache
def general() -> General:
    with np.load(PATH) as arrays:
        return General(**arrays)
