"""The phones of a track, which are in order and cover its recording."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ..animation.track import PhoneSpan
from ..phonetics.phones import PHONES, WRITTEN_AS, Viseme
from ..util.timing import FPS


def from_labels(labels: np.ndarray, duration: float) -> Iterator[PhoneSpan]:
    """`labels` (2, frames) are the numbers of each frame's phone and viseme."""
    starts = np.flatnonzero(np.diff(labels, prepend=-1).any(0))
    bounds, visemes = [*starts.tolist(), labels.shape[1]], list(Viseme)
    for (start, end), (phone, viseme) in zip(pairwise(bounds), labels[:, starts].T.tolist(), strict=True):
        if start / FPS < duration:
            yield PhoneSpan(start / FPS, min(end / FPS, duration), PHONES[phone].symbol, visemes[viseme])


def covering(phones: Sequence[PhoneSpan], duration: float) -> Iterator[PhoneSpan]:
    """The phones cut to the recording, with silence in the gaps."""
    reached = 0.0
    for span in phones:
        start, end = max(span.start, reached), min(span.end, duration)
        if (phone := WRITTEN_AS.get(span.phone, span.phone)) != "sil" and start < end:
            if reached < start:
                yield PhoneSpan(reached, start, "sil", Viseme.SIL)
            yield PhoneSpan(start, end, phone, span.viseme)
            reached = end
    if reached < duration:
        yield PhoneSpan(reached, duration, "sil", Viseme.SIL)
