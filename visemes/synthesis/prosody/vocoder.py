"""Gives speech a new timing and a new pitch, by Praat's pitch-synchronous overlap-add (Moulines and Charpentier, 1990).

It moves the voice's own periods about, so a small change leaves the voice as it was.
"""

import threading
from typing import Any, NamedTuple

import numpy as np

from ...util.arrays import Doubles, Floats
from ...util.dependencies.extras import require_extra

FRAME_SECONDS = 0.01
LOWEST_HZ, HIGHEST_HZ = 60, 600
# Praat has room for a result of three times the length.
LONGEST_STRETCH = 2.8
# Praat finds no pitch in the first and last window, and refuses a sound that is shorter than one.
_MARGIN_SECONDS = 0.05
_INSTANT = 1e-5
# Praat has one random generator for the whole process.
_PRAAT = threading.Lock()


class Warp(NamedTuple):
    """The same moments, in seconds, before and after. Between them time runs evenly."""

    old: Doubles
    new: Doubles


class AnalysedSpeech:
    """`pitch` is Hz at `moments`, and 0 where unvoiced."""

    def __init__(self, samples: Floats, rate: int) -> None:
        self._rate, self._margin = rate, round(_MARGIN_SECONDS * rate)
        padded = np.pad(samples.astype(np.float64), self._margin)
        self._sound = require_extra("speech", "parselmouth").Sound(padded, rate, start_time=-self._margin / rate)
        self._analysis = self._sound.to_pitch(FRAME_SECONDS, LOWEST_HZ, HIGHEST_HZ)
        if len(voiced := _hertz(self._analysis)[_hertz(self._analysis) > 0]):
            # A second look, within the voice's own range, makes fewer octave errors (De Looze and Hirst, 2008).
            low, high = np.percentile(voiced, [25, 75])
            self._analysis = self._sound.to_pitch(FRAME_SECONDS, max(0.6 * low, LOWEST_HZ), 2 * high)
        self.moments: Doubles = self._analysis.xs()
        self.pitch = _hertz(self._analysis)

    def reshaped(self, pitch: Doubles, warp: Warp) -> Floats:
        """`pitch` is Hz at `moments`, voiced or not."""
        praat, sound = require_extra("speech", "parselmouth").praat, self._sound
        melody = praat.call("Create PitchTier", "melody", sound.xmin, sound.xmax)
        for moment, hertz in zip(self.moments, pitch, strict=True):
            praat.call(melody, "Add point", moment, hertz)
        stretches = praat.call("Create DurationTier", "stretches", sound.xmin, sound.xmax)
        # The margins keep their length.
        moments = np.unique(np.concatenate(([sound.xmin], warp.old[warp.old > 0], [0])))
        lengths = np.diff(np.interp(moments, *warp))
        lengths[0] = -sound.xmin
        for start, end, length in zip(moments, moments[1:], lengths, strict=False):
            if end - start > 2 * _INSTANT:
                for moment in (start + _INSTANT, end - _INSTANT):
                    praat.call(stretches, "Add point", moment, length / (end - start))
        manipulation = praat.call([sound, self._analysis], "To Manipulation")
        praat.call([manipulation, melody], "Replace pitch tier")
        praat.call([manipulation, stretches], "Replace duration tier")
        with _PRAAT:
            # Unvoiced sounds are cut into grains of random lengths.
            praat.run("random_initializeWithSeedUnsafelyButPredictably (1)")
            result = praat.call(manipulation, "Get resynthesis (overlap-add)")
            praat.run("random_initializeSafelyAndUnpredictably ()")
        return np.array(result.values[0, self._margin :][: round(warp.new[-1] * self._rate)], np.float32)


def _hertz(analysis: Any) -> Doubles:
    return np.array(analysis.selected_array["frequency"])
