"""Hears styles in a stream. The loops are in kernel/style.c, and docs/styles.md has the model.

Cues are what is measured: for each class of phones its cepstra, energy, voicing, spectral flux and log duration,
then the mean, spread and movement of pitch, and the spread of energy. Profiles store them in this order.
"""

from typing import NamedTuple

import numpy as np

from ..kernel import lib, new_struct, pointer
from ..mouth import CONTEXT
from ..phonetics.phones import PHONES, Manner
from ..util.arrays import Floats
from ..util.timing import FPS, STEP_FRAMES

CUES: int = lib.CUES
MAX_INTENSITY = 3.0
# In seconds of speech: how far the sliding window reaches, and how much of it gives half of the intensity.
_WINDOW, _UNSURE = 1.5, 0.4
# In a pause a style is held, and then fades.
_HELD, _FADING = 2.0, 0.7
# Seconds of calm speech in which a voice becomes half familiar, and the most that are remembered.
_STRANGER, _REMEMBERED = 12.0, 60.0
_QUIETEST_DB = -85.0
# The face shows nothing below this intensity.
_UNSEEN = 0.2

_CLASSES = (
    {Manner.VOWEL},
    {Manner.NASAL, Manner.LIQUID, Manner.GLIDE},
    {Manner.STOP, Manner.AFFRICATE, Manner.FRICATIVE},
)
_MEMBERS = np.array([[phone.manner in manners for phone in PHONES] for manners in _CLASSES])
_COSINES = np.cos(np.pi * np.outer(np.arange(lib.CEPSTRA), np.arange(lib.BANDS) + 0.5) / lib.BANDS) / lib.BANDS


def _one_decibel() -> Floats:
    of_class = np.zeros(lib.CLASS_CUES, np.float32)
    of_class[[0, lib.CEPSTRA]] = np.log(10) / 20, 1
    return np.pad(np.tile(of_class, len(_CLASSES)), (0, CUES - len(_CLASSES) * len(of_class)))


# What a decibel of gain adds to the cues.
GAIN = _one_decibel()


class Readout(NamedTuple):
    """Intensities are `weights` (styles, CUES) times the cues less `neutral`.

    With `familiar`, the voice's own neutral is learned while it speaks, and those weights take over.
    """

    neutral: Floats
    weights: Floats
    familiar: Floats | None = None


class Hearing:
    def __init__(self, readout: Readout, delay: int) -> None:
        """`delay` is in frames."""
        self._styles = len(readout.weights)
        self._ear = new_struct(
            "Ear",
            members=_MEMBERS,
            cosines=_COSINES,
            lag=max(delay - STEP_FRAMES, 0),
            quietest=_QUIETEST_DB,
            keep=np.exp(-1 / (_WINDOW * FPS)),
            held_frames=round(_HELD * FPS),
            relaxing=np.exp(-1 / (_FADING * FPS)),
        )
        weights = np.array([readout.weights, readout.weights if readout.familiar is None else readout.familiar])
        self._reader = new_struct(
            "Reader",
            styles=self._styles,
            usual=readout.neutral,
            weights=np.pad(weights, ((0, 0), (0, lib.MOST_STYLES - self._styles), (0, 0))),
            unsure_frames=_UNSURE * FPS,
            stranger_frames=_STRANGER * FPS,
            most_known=0 if readout.familiar is None else _REMEMBERED * FPS,
            least_learning=0.1,
            rivalry=0.5,
            unseen=_UNSEEN,
            strongest=MAX_INTENSITY,
        )

    def push(self, features: Floats, posteriors: Floats, pitch: Floats, energy: Floats, wanted: Floats) -> None:
        """Fills the first columns of `wanted` (frames, columns). The rest are as a Listener and a PitchTracker give."""
        frames, columns = wanted.shape
        if len(features) * STEP_FRAMES != frames or len(posteriors) < CONTEXT + frames or columns < self._styles:
            raise ValueError(f"features {features.shape} and posteriors {posteriors.shape} do not fit {wanted.shape}")
        heard = pointer(features), pointer(posteriors), CONTEXT, pointer(pitch), pointer(energy)
        lib.hear_styles(self._ear, self._reader, *heard, frames, columns, pointer(wanted))

    def overall(self) -> Floats:
        """The intensities of all the speech so far, taken as one."""
        changes, intensities = np.empty(CUES, np.float32), np.empty(self._styles, np.float32)
        frames = lib.read_styles(self._reader, [self._ear.total], pointer(changes), pointer(intensities))
        # A syllable or a cough says little.
        return np.clip(intensities * min(frames / (2 * _UNSURE * FPS), 1), 0, MAX_INTENSITY)

    def tally(self) -> np.ndarray:
        """(2, CUES) sums and weights so far. The difference of two tallies is that of the speech between them."""
        return np.array([list(self._ear.total.sums), list(self._ear.total.weights)])


def seconds_of_speech(tally: np.ndarray) -> float:
    return float(tally[1, -1]) / FPS


def cues_of(tally: np.ndarray, usual: Floats) -> Floats:
    cues = np.empty(CUES, np.float32)
    lib.measure_cues([tally.tolist()], pointer(usual), pointer(cues))
    return cues
