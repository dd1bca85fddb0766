"""Fits the cues of a shout by logistic regression: EmoDB's angry takes against calm speech of many voices."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from visemes.engine.stages.features import WINDOW, FilterBank, mel_filters
from visemes.engine.stages.pitch import PitchTracker
from visemes.phonetics.fitted import Constants
from visemes.style.cues import COSINES
from visemes.util.timing import HOP

from ..measures import read
from ..recognizer.data.corpora import READERS, Source

# Children and learners are among them, since a high voice alone is no shout.
_CALM_CORPORA = ("LibriSpeech", "common-voice", "speechocean762")
_RECORDINGS_EACH, _FRAMES_AT_ONCE, _LOUD_DB, _RIDGE = 140, 15, 14, 0.002
# The log odds at which the jaw begins to open wider, and at which it opens widest.
_FAINTEST, _FULLEST = 0.5, 4.5


def _cues(path: Path) -> list[np.ndarray]:
    """For each stretch of loud, voiced frames: the first two cepstra, the pitch in octaves above 100 Hz, and 1."""
    samples = read(path)
    pitch, energy = PitchTracker(lookahead=1).push(samples)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(samples, (WINDOW + 1 - HOP, 0)), WINDOW + 1)[::HOP]
    loud = (pitch > 0) & (energy > energy.max() - _LOUD_DB)
    cepstra = np.log(FilterBank(mel_filters()).amplitudes(frames[loud])) @ COSINES[1:3].T
    rows = np.column_stack((cepstra, np.log2(pitch[loud] / 100), np.ones(len(cepstra))))
    return [rows[first : first + _FRAMES_AT_ONCE].mean(0) for first in range(0, len(rows) - 5, _FRAMES_AT_ONCE)]


def _some_cues(sources: Sequence[Source]) -> list[np.ndarray]:
    spread = sources[:: max(len(sources) // _RECORDINGS_EACH, 1)]
    return [row for source in spread for row in _cues(source.path)]


def fitted(corpora: Path) -> Constants:
    acted = list(READERS["emodb"](corpora / "emodb"))
    # The sixth letter of a name is W for anger, N for neutral and T for sadness.
    shouted = np.array(_some_cues([source for source in acted if source.path.name[5] == "W"]))
    groups = [[s for s in acted if s.path.name[5] in "NT"], *(list(READERS[n](corpora / n)) for n in _CALM_CORPORA)]
    calm = np.array([row for group in groups for row in _some_cues(group)])

    def loss(weights: np.ndarray) -> float:
        errors = np.logaddexp(0, -shouted @ weights).mean() + np.logaddexp(0, calm @ weights).mean()
        return float(errors + _RIDGE * weights[:-1] @ weights[:-1])

    weights = minimize(loss, np.zeros(shouted.shape[1])).x - [0, 0, 0, _FAINTEST]
    return {"shout": (weights / (_FULLEST - _FAINTEST)).round(3).tolist()}
