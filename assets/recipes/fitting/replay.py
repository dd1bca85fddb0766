"""Runs the mouth again and again on the same recordings, with other constants each time."""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes.engine import model_file
from visemes.engine.model import MODEL_PATH, Model, using_model
from visemes.engine.recognizer import Recognizer
from visemes.engine.stages import GestureModel, replay_mouth
from visemes.phonetics import articulation, votes
from visemes.phonetics.fitted import Constants
from visemes.phonetics.phones import PHONE_INDEX, PHONES, Manner
from visemes.util.arrays import Floats
from visemes.util.timing import DEFAULT_DELAY, HOP, SAMPLE_RATE, STEP, STEP_FRAMES

# The mouth comes to rest in this much silence between two recordings.
_PAUSE_STEPS = 12


@cache
def _shipped() -> dict[str, np.ndarray]:
    return model_file.unpack(MODEL_PATH.read_bytes())


class Replay:
    """The fast recognizer's posteriors for some recordings, one after another, at the default delay."""

    def __init__(self, recordings: Iterable[Floats]) -> None:
        posteriors, openings, self._frames, first = [], [], [], 0
        for samples in recordings:
            padded = np.pad(samples - samples[0], (STEP, -len(samples) % STEP + _PAUSE_STEPS * STEP))
            posteriors.append(Recognizer().push(padded))
            openings.append(np.pad(_openings(samples), (0, len(padded)), constant_values=1)[: len(padded) // HOP])
            self._frames.append(slice(first, first + len(samples) // HOP))
            first += len(posteriors[-1]) * STEP_FRAMES
        self._posteriors, self._openings = np.concatenate(posteriors), np.concatenate(openings)

    def share_of(self, symbols: Iterable[str]) -> float:
        """How much of the recordings these phones fill."""
        return float(self._posteriors[:, 0, [PHONE_INDEX[symbol] for symbol in symbols]].sum(1).mean())

    def run(self, constants: Constants) -> list[tuple[Floats, NDArray[np.int32]]]:
        """For each recording: the mouth's curves (frames, CURVES), and the number of each frame's viseme."""
        arrays = {**_shipped(), **articulation.tables(constants), **votes.tables(constants)}
        with using_model(Model(model_file.pack(arrays))):
            curves, (_, chosen) = replay_mouth(self._posteriors, DEFAULT_DELAY, self._openings)
        return [(curves[frames], chosen[frames]) for frames in self._frames]


def _openings(samples: Floats) -> Floats:
    track = visemes.animate(samples, sample_rate=SAMPLE_RATE, delay=DEFAULT_DELAY)
    manners = [PHONES[PHONE_INDEX[frame.phone]].manner for frame in track.frames()]
    speech, vowel = np.array([(m is not Manner.SILENCE, m is Manner.VOWEL) for m in manners], np.float32).T
    return GestureModel(visemes.Gestures(), 0).push(track.pitch, track.energy, speech, vowel)[1]
