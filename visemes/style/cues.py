"""The cues of style, which visemes/core/style measures. docs/reference/emotion.md has the model.

For each class of phones the cues are its cepstra, energy, voicing, spectral flux and log duration. Then come the mean,
spread and movement of pitch, and the spread of energy. Profiles store them in this order.
"""

from typing import NamedTuple

import numpy as np

from ..core import lib, pointer, size
from ..phonetics.phones import Manner
from ..util.arrays import Floats
from ..util.timing import FPS

CUES: int = lib.VISEMES_STYLE_CUES
CEPSTRA, CLASS_CUES = size("CEPSTRA"), size("CLASS_CUES")
MAX_INTENSITY = float(size("MAX_INTENSITY"))
_BANDS = size("BANDS")
# (CEPSTRA, bands): from log bands to cepstra.
COSINES = np.cos(np.pi * np.outer(np.arange(CEPSTRA), np.arange(_BANDS) + 0.5) / _BANDS) / _BANDS

SOUND_CLASSES = (
    {Manner.VOWEL},
    {Manner.NASAL, Manner.LIQUID, Manner.GLIDE},
    {Manner.STOP, Manner.AFFRICATE, Manner.FRICATIVE},
)


def _one_decibel() -> Floats:
    of_class = np.zeros(CLASS_CUES, np.float32)
    of_class[[0, CEPSTRA]] = np.log(10) / 20, 1
    return np.pad(np.tile(of_class, len(SOUND_CLASSES)), (0, CUES - len(SOUND_CLASSES) * CLASS_CUES))


# What a decibel of gain adds to the cues.
GAIN = _one_decibel()


class Readout(NamedTuple):
    """Intensities are `weights` (styles, CUES) times the cues less `neutral`."""

    neutral: Floats
    weights: Floats


def seconds_of_speech(totals: np.ndarray) -> float:
    """`totals` are the (2, CUES) sums and weights of some speech."""
    return float(totals[1, -1]) / FPS


def cues_of(totals: np.ndarray, usual: Floats) -> Floats:
    cues = np.empty(CUES, np.float32)
    lib.stage_measure_cues(pointer(totals.reshape(2, CUES)), pointer(usual.reshape(CUES)), pointer(cues))
    return cues
