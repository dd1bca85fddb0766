"""The phones of a track, which are in order and cover its recording."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from ..animation.track import PhoneSpan
from ..phonetics.phones import Viseme
from ..recognizer import LABELS
from ..util.timing import FPS


def from_labels(labels: list[int], duration: float) -> Iterator[PhoneSpan]:
    end = 0
    for label, run in groupby(labels):
        start, end = end, end + len(list(run))
        if start / FPS < duration:
            yield PhoneSpan(start / FPS, min(end / FPS, duration), *LABELS[label])


def covering(phones: Sequence[PhoneSpan], duration: float) -> Iterator[PhoneSpan]:
    """The phones cut to the recording, with silence in the gaps."""
    reached = 0.0
    for span in phones:
        start, end = max(span.start, reached), min(span.end, duration)
        if span.phone != "sil" and start < end:
            if reached < start:
                yield PhoneSpan(reached, start, "sil", Viseme.SIL)
            yield PhoneSpan(start, end, span.phone, span.viseme)
            reached = end
    if reached < duration:
        yield PhoneSpan(reached, duration, "sil", Viseme.SIL)
