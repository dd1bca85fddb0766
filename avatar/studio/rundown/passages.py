"""Cuts an animated recording into passages of a few seconds, so that a long one is never in memory with its sound."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

import visemes
from visemes import FPS

from ..performance.actor import NO_SOUND, Samples

_SECONDS = 3


def passages(track: visemes.Track, blocks: Iterable[Samples], sample_rate: int) -> Iterator[visemes.Speech]:
    """Each begins with the last frame of the one before, as the sentences of a line do."""
    starts = [span.start for span in track.phones]
    for number, samples in enumerate(_pieces(blocks, _SECONDS * sample_rate)):
        start = number * _SECONDS
        frames = slice(start * FPS, (start + _SECONDS) * FPS + 1)
        spans = track.phones[max(bisect_right(starts, start) - 1, 0) : bisect_left(starts, start + _SECONDS + 1 / FPS)]
        passage = visemes.Track(
            duration=len(samples) / sample_rate,
            phones=[
                replace(span, start=round(span.start - start, 6), end=round(span.end - start, 6)) for span in spans
            ],
            curves={name: curve[frames] for name, curve in track.curves.items()},
            pitch=track.pitch[frames],
            energy=track.energy[frames],
            style_curves={name: curve[frames] for name, curve in track.style_curves.items()},
        )
        yield visemes.Speech(samples, sample_rate, passage)


def _pieces(blocks: Iterable[Samples], length: int) -> Iterator[Samples]:
    waiting = NO_SOUND
    for block in blocks:
        waiting = np.concatenate((waiting, block))
        while len(waiting) >= length:
            yield waiting[:length]
            waiting = waiting[length:]
    if len(waiting):
        yield waiting
