"""The gestures and the mouth, each run on its own from stored inputs, for fitting their tables and for tests."""

from dataclasses import asdict

import numpy as np

from ...animation.curves import CURVES
from ...core import lib, owned, pointer, size
from ...phonetics.phones import PHONES
from ...util.arrays import Floats
from ...util.checks import delay_frames
from ...util.timing import STEP_FRAMES
from ..gestures import Gestures
from ..model.loading import current_model
from .network import MOMENTS

_OFFLINE_DELAY = size("OFFLINE_DELAY")


class GestureModel:
    """The gestures of a neutral voice."""

    def __init__(self, strengths: Gestures, seed: int) -> None:
        self.strengths = strengths
        self._model = current_model()
        self._stage = owned(lib.stage_create_gestures(self._model.handle, seed % 2**64))

    def push(self, pitch: Floats, energy: Floats, speech: Floats, vowel: Floats) -> tuple[Floats, Floats]:
        """Returns (frames, CURVES) gestures, and the (frames,) factor for the jaw's opening.

        Inputs are (frames,): Hz or 0, dBFS, and the probabilities that the frame is speech and that it is a vowel.
        """
        prosody = np.stack([pitch, energy, speech, vowel], axis=1, dtype=np.float32)
        curves, openings = np.empty((len(prosody), len(CURVES)), np.float32), np.empty(len(prosody), np.float32)
        strengths = [asdict(self.strengths)]
        lib.stage_gesture(self._stage, strengths, pointer(prosody), len(prosody), pointer(curves), pointer(openings))
        return curves, openings


def replay_mouth(posteriors: Floats, delay: float | None, cues: Floats | None = None) -> tuple[Floats, np.ndarray]:
    """The mouth's (frames, CURVES) from time 0, and the (2, frames) numbers of each frame's phone and viseme.

    `posteriors` (steps, MOMENTS, PHONES) are a Network's for a step of silence and then the audio, as a voice hears
    it. The frames stop short of the audio by the delay, which is 0.44 s offline. `cues` (2, frames) has a factor on the
    jaw's opening and the level in dBFS, which are otherwise 1 and 0.
    """
    lag = _OFFLINE_DELAY if delay is None else delay_frames(delay)
    steps, frames = len(posteriors), len(posteriors) * STEP_FRAMES
    posteriors = np.ascontiguousarray(posteriors, np.float32).reshape(steps, len(MOMENTS), len(PHONES))
    delayed = np.array([[1], [0]], np.float32).repeat(frames, 1)
    if cues is not None:
        delayed[:, lag : lag + cues.shape[1]] = cues[:, : max(frames - lag, 0)]
    curves, labels = np.empty((frames, len(CURVES)), np.float32), np.empty((2, frames), np.int32)
    mode, arrays = lib.VISEMES_OFFLINE if delay is None else lag, map(pointer, (*delayed, curves, *labels))
    if not lib.stage_move_mouth(current_model().handle, mode, pointer(posteriors), steps, *arrays):
        raise MemoryError
    return curves[lag:], labels[:, lag:]
