"""Cuts a recording at its pauses into pieces that Whisper takes."""

from collections.abc import Iterable, Iterator

import numpy as np

from ..alignment.evidence import listen
from ..alignment.marks import speech_frames
from ..util.arrays import Floats
from ..util.timing import FPS, HOP, SAMPLE_RATE
from .whisper import WINDOW_SECONDS

SAMPLES = WINDOW_SECONDS * SAMPLE_RATE
_PAUSE = np.hanning(FPS)
_FEWEST_SPEECH_FRAMES = 15


def spoken_pieces(blocks: Iterable[Floats]) -> Iterator[Floats]:
    """Pieces without speech are left out, since Whisper invents words for silence and music."""
    waiting = np.zeros(0, np.float32)
    for block in blocks:
        waiting = np.concatenate((waiting, block))
        while len(waiting) > SAMPLES:
            speech = _speech(waiting[:SAMPLES])
            half = len(speech) // 2
            cut = half + len(_PAUSE) // 2 + int(np.convolve(speech[half:], _PAUSE, "valid").argmin())
            if speech[:cut].sum() >= _FEWEST_SPEECH_FRAMES:
                yield waiting[: cut * HOP]
            waiting = waiting[cut * HOP :]
    if _speech(waiting).sum() >= _FEWEST_SPEECH_FRAMES:
        yield waiting


def _speech(samples: Floats) -> Floats:
    return speech_frames(listen([samples], SAMPLE_RATE)).astype(np.float32)
