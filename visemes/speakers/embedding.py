"""A recording as slices that each have an embedding, and how alike two voices are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..audio import AudioFile
from ..audio.resampling import resampled
from ..audio.sources import Audio, chosen, chunks_and_rate
from ..util.arrays import Floats, runs
from ..util.processes.threads import one_thread
from .network import DIMENSIONS, REACH, STEP_SAMPLES, STEPS_A_SECOND, network

# It is told the seconds heard so far, and their total if the file states it.
Progress = Callable[[float, float | None], None]
Spans = Sequence[tuple[float, float]]

_SLICE_STEPS = 2
SLICE_SECONDS = _SLICE_STEPS / STEPS_A_SECOND
_KEPT_STEPS = 20 * STEPS_A_SECOND
# In slices. A shorter pause is part of the speech around it, and shorter speech is a click or a cough.
_SHORTEST_PAUSE, _SHORTEST_SPEECH = 3, 3
# With this much speech, an embedding depends as much on the words as on the voice.
_HALF_SURE_SECONDS = 0.8


class Slices(NamedTuple):
    """The speech of a recording. `places` number the slices from its start, so they skip the pauses."""

    places: np.ndarray
    embeddings: np.ndarray
    duration: float


class Voices(NamedTuple):
    """For each voice, the sum of its slices' embeddings, and the seconds that they last."""

    sums: np.ndarray
    seconds: np.ndarray


def slices_of(
    audio: Audio,
    sample_rate: int | None,
    channel: int | None = None,
    *,
    speech: Spans | None = None,
    progress: Progress | None = None,
) -> Slices:
    """`speech` limits the search to these spans of seconds. The result takes 12 MB for an hour of speech."""
    embeddings, odds, samples_read = [np.zeros((0, DIMENSIONS), np.float16)], [np.zeros(0, np.float32)], 0
    with chosen(audio, channel) as one, one_thread():
        chunks, rate = chunks_and_rate(one, sample_rate)
        total = one.duration if isinstance(one, AudioFile) else len(one) / rate

        def counted() -> Iterator[Floats]:
            nonlocal samples_read
            for chunk in chunks:
                samples_read += len(chunk)
                yield chunk

        for samples, kept in _windows(resampled(counted(), rate)):
            outputs, log_odds = network()(samples)
            embeddings.append(outputs[kept].reshape(-1, _SLICE_STEPS, DIMENSIONS).mean(1).astype(np.float16))
            odds.append(log_odds[kept].reshape(-1, _SLICE_STEPS).max(1))
            if progress:
                progress(samples_read / rate, total)
    places = np.flatnonzero(_speaking(np.concatenate(odds), speech))
    return Slices(places, np.concatenate(embeddings)[places], samples_read / rate)


def _windows(blocks: Iterable[Floats]) -> Iterator[tuple[Floats, slice]]:
    """The samples of each window, and the steps that are kept from it."""
    waiting, before = np.zeros(0, np.float32), 0
    for samples in blocks:
        waiting = np.concatenate((waiting, samples))
        while len(waiting) >= (end := (before + _KEPT_STEPS + REACH) * STEP_SAMPLES):
            yield waiting[:end], slice(before, before + _KEPT_STEPS)
            waiting, before = waiting[end - 2 * REACH * STEP_SAMPLES :], REACH
    if left := len(waiting) - before * STEP_SAMPLES:
        yield np.pad(waiting, (0, -left % (_SLICE_STEPS * STEP_SAMPLES))), slice(before, None)


def _speaking(log_odds: Floats, speech: Spans | None) -> np.ndarray:
    speaking = log_odds > 0
    if speech is not None:
        allowed = np.zeros_like(speaking)
        for start, end in speech:
            span = slice(*(round(min(max(time / SLICE_SECONDS, 0), len(speaking))) for time in (start, end)))
            # The caller knows that the span has speech, even if the network hears none.
            allowed[span] = speaking[span] if speaking[span].sum() >= _SHORTEST_SPEECH else True
        speaking = allowed
    for start, end in runs(~speaking):
        speaking[start:end] = end - start < _SHORTEST_PAUSE and start > 0 and end < len(speaking)
    for start, end in runs(speaking):
        speaking[start:end] = end - start >= _SHORTEST_SPEECH
    return speaking


def unit(vectors: np.ndarray) -> np.ndarray:
    return np.asarray(vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + np.float32(1e-9)))


def similarities(first: Voices, second: Voices) -> np.ndarray:
    """The cosine of each first voice with each second, corrected for little speech (Spearman's disattenuation)."""
    rows, columns = (
        unit(voices.sums) * np.sqrt(1 + _HALF_SURE_SECONDS / np.maximum(voices.seconds, SLICE_SECONDS))[:, None]
        for voices in (first, second)
    )
    return np.asarray(rows @ columns.T)
