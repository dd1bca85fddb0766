"""One pass over a learner's recording, which gathers the recognizer's evidence, the pitch and the peak level."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ...alignment import Evidence, gather_evidence
from ...audio.sources import Audio, opened
from ...engine.recognizers import Recognizer
from ...engine.recognizers.accurate import AccurateRecognizer
from ...util.arrays import Floats, Indices
from ...util.processes.threads import one_thread
from ..delivery.contour import PitchRecorder
from ..scoring.calibration import weights

# Amplitudes are counted in steps of 0.25 dB, from -120 to 20 dB full scale.
_STEPS_PER_DB, _LOWEST_DB, _BINS = 4, -120, 560
# A codec or a resampler ripples a flat top by about this much.
_NEAR_PEAK_DB = 2
_PEAK_SECONDS = 0.0005


@dataclass(frozen=True, eq=False)
class Analysis:
    evidence: Evidence
    duration: float
    seconds_near_peak: float
    recognizer_id: str
    pitch: Floats  # (frames,), Hz or 0
    # (steps, columns): the first layer of the phone classifier. Only the accurate recognizer has one.
    projected: Floats | None = None


def analyse(
    audio: Audio, recognizer: Recognizer, sample_rate: int | None = None, channel: int | None = None
) -> Analysis:
    """The recognizer gets no language hint, since a hint would make it report a foreign sound as a native one."""
    counts, pitch = np.zeros(_BINS, np.intp), PitchRecorder()
    steps: list[Floats] = []
    if isinstance(recognizer, AccurateRecognizer):
        network = weights(recognizer.kind, "classifier")
        recognizer = recognizer.sharing_encoded(
            lambda encoded: steps.append((encoded @ network["projection"] + network["projection_bias"]).astype("f2"))
        )
    with opened(audio, sample_rate, channel=channel) as (chunks, rate), one_thread():
        evidence = gather_evidence(_counted(chunks, counts), rate, recognizer, on_samples=pitch.push)
    from_top = counts[::-1].cumsum()
    # A click is not the peak.
    peak = int(np.searchsorted(from_top, _PEAK_SECONDS * rate))
    near_peak = from_top[min(peak + _NEAR_PEAK_DB * _STEPS_PER_DB, _BINS - 1)]
    seconds = float(from_top[-1] / rate), float(near_peak / rate)
    return Analysis(evidence, *seconds, recognizer.id, pitch.finish(), np.concatenate(steps) if steps else None)


def _counted(chunks: Iterable[Floats], counts: Indices) -> Iterator[Floats]:
    for chunk in chunks:
        decibels = 20 * np.log10(np.fmax(np.abs(chunk), np.float32(1e-9)))
        bins = np.clip((decibels - _LOWEST_DB) * _STEPS_PER_DB, 0, _BINS - 1).astype(np.intp)
        counts += np.bincount(bins, minlength=_BINS)
        yield chunk
