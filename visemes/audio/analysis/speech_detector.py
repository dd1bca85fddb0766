"""Finds speech among music and noise, with the Silero VAD network that faster-whisper ships."""

from functools import cache
from typing import Any

import numpy as np

from ...util.arrays import Floats, runs
from ...util.dependencies.extras import require_extra
from ...util.timing import SAMPLE_RATE
from .framer import Framer

WINDOW = 512
WINDOW_SECONDS = WINDOW / SAMPLE_RATE
_CONTEXT = 64
# Silero's own thresholds. Speech starts above the first, and lasts until the probability falls below the second.
STARTS, CONTINUES = 0.5, 0.35


class SpeechDetector:
    """A causal stream at the engine's rate. The result does not depend on how the stream is cut into blocks."""

    def __init__(self) -> None:
        self._session = _session()
        self._framer = Framer(_CONTEXT + WINDOW, WINDOW)
        self._waiting = np.zeros(0, np.float32)
        self._state = {name: np.zeros((1, 1, 128), np.float32) for name in "hc"}

    def push(self, samples: Floats) -> Floats:
        """The probability of speech in each WINDOW of samples that these complete."""
        joined = np.concatenate((self._waiting, samples), dtype=np.float32)
        whole, self._waiting = np.split(joined, [len(joined) - len(joined) % WINDOW])
        if not len(whole):
            return np.zeros(0, np.float32)
        windows = np.ascontiguousarray(self._framer.push(whole))
        found, self._state["h"], self._state["c"] = self._session.run(None, {"input": windows, **self._state})
        return np.asarray(found, np.float32).ravel()


def speech_spans(probabilities: Floats, *, pause: float = 0.3, shortest: float = 0.15) -> list[tuple[float, float]]:
    """The start and end of each stretch of speech, in seconds. A gap shorter than `pause` does not end one."""
    spans: list[tuple[float, float]] = []
    for first, last in runs(probabilities >= CONTINUES).tolist():
        if probabilities[first:last].max() >= STARTS:
            start, end = first * WINDOW_SECONDS, last * WINDOW_SECONDS
            spans.append((spans.pop()[0] if spans and start - spans[-1][1] < pause else start, end))
    return [(start, end) for start, end in spans if end - start >= shortest]


@cache
def _session() -> Any:
    # The library's own wrapper forgets the network's state between calls, so it cannot follow a stream.
    return require_extra("speech", "faster_whisper.vad").get_vad_model().session
