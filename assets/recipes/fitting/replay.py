"""Runs the mouth again and again on the same recordings, with other constants each time."""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes.animation.curves import CURVE_INDEX
from visemes.engine.model import model_file
from visemes.engine.model.loading import MODEL_PATH, Model, using_model
from visemes.engine.stages.network import Network
from visemes.engine.stages.replay import replay_mouth
from visemes.phonetics import articulation, votes
from visemes.phonetics.fitted import Constants
from visemes.phonetics.phones import PHONE_INDEX
from visemes.util.arrays import Floats
from visemes.util.timing import DEFAULT_DELAY, HOP, SAMPLE_RATE, STEP, STEP_FRAMES

# The mouth comes to rest in this much silence between two recordings.
_PAUSE_STEPS = 12
_FAINTEST_JAW, _QUIETEST = 0.001, -100


@cache
def _shipped() -> dict[str, np.ndarray]:
    return model_file.unpack(MODEL_PATH.read_bytes())


class Replay:
    """The fast recognizer's posteriors for some recordings, one after another, at the default delay."""

    def __init__(self, recordings: Iterable[Floats]) -> None:
        posteriors, cues, self._frames, first = [], [], [], 0
        for samples in recordings:
            padded = np.pad(samples - samples[0], (STEP, -len(samples) % STEP + _PAUSE_STEPS * STEP))
            posteriors.append(Network().push(padded))
            cues.append(_cues(samples, posteriors[-1]))
            self._frames.append(slice(first, first + len(samples) // HOP))
            first += len(posteriors[-1]) * STEP_FRAMES
        self._posteriors, self._cues = np.concatenate(posteriors), np.hstack(cues)

    def share_of(self, symbols: Iterable[str]) -> float:
        """How much of the recordings these phones fill."""
        return float(self._posteriors[:, 0, [PHONE_INDEX[symbol] for symbol in symbols]].sum(1).mean())

    def run(self, constants: Constants) -> list[tuple[Floats, NDArray[np.int32]]]:
        """For each recording: the mouth's curves (frames, CURVES), and the number of each frame's viseme."""
        arrays = {**_shipped(), **articulation.tables(constants), **votes.tables(constants)}
        with using_model(Model(model_file.pack(arrays))):
            curves, (_, chosen) = replay_mouth(self._posteriors, DEFAULT_DELAY, self._cues)
        return [(curves[frames], chosen[frames]) for frames in self._frames]


def _cues(samples: Floats, posteriors: Floats) -> Floats:
    """The factor by which effort and shouts scale the jaw, and the level. A replay has no audio to find them from."""
    track = visemes.animate(samples, sample_rate=SAMPLE_RATE, delay=DEFAULT_DELAY, style={})
    cues = np.array([[1], [_QUIETEST]], np.float32).repeat(len(posteriors) * STEP_FRAMES, 1)
    openings, energies = cues[:, : len(track.energy)]
    energies[:] = track.energy
    plain = replay_mouth(posteriors, DEFAULT_DELAY, cues)[0][: len(openings), CURVE_INDEX["jawOpen"]]
    openings[:] = (track.curves["jawOpen"] + _FAINTEST_JAW) / (plain + _FAINTEST_JAW)
    return cues
