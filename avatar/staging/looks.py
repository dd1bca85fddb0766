"""Puts a character's cued looks, and its part in a conversation, into its track."""

from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import repeat

import numpy as np
from numpy.typing import ArrayLike

import visemes
from visemes import FPS, Track

from ..body import Gaze
from .cues.cue import changes
from .performance import Performance

# The eyes and the head need time to turn, so a look starts this many seconds before its cue.
_LEAD = 0.15


def with_looks(
    performance: Performance,
    person: int,
    aims: Iterable[tuple[float, Mapping[str, ArrayLike]]] = (),
    *,
    nods: float = 1.0,
    blinks: float = 1.0,
    seed: int = 0,
    seconds: float | None = None,
) -> Track:
    """`aims` pair a time with the arguments of `Gaze.aim`. With `seconds`, the rest of the track is not worked on."""
    track, others = performance.tracks[person], [*performance.tracks[:person], *performance.tracks[person + 1 :]]
    looks = deque(changes(performance.cues, "gaze", person))
    if not (looks or others):
        return track
    track, waiting, gaze = track.resampled(FPS), deque(aims), Gaze(seed + person)
    gaze.nods, gaze.blinks = nods, blinks
    if others:
        gaze.expect(track.frames(), others[0].frames())
    values = np.zeros((len(visemes.CURVES), len(track.pitch)), np.float32)
    styles = {name: curve.copy() for name, curve in track.style_curves.items()}
    partner = others[0].frames() if others else repeat(None)
    for index, frame in enumerate(track.frames()):
        if seconds is not None and frame.time > seconds:
            break
        while waiting and waiting[0][0] <= frame.time:
            gaze.aim(**waiting.popleft()[1])
        while looks and looks[0][0] - _LEAD <= frame.time:
            timed = looks.popleft()[1]
            gaze.look = str(timed.cue.value) if timed else "auto"
        if not index:
            gaze.settle()
        shown = gaze.apply(frame, next(partner, None))
        values[:, index] = shown.values
        for name, intensity in shown.style.items():
            if name not in styles:
                styles[name] = np.zeros(len(track.pitch), np.float32)
            styles[name][index] = intensity
    curves = {name: curve for name, curve in zip(visemes.CURVES, values, strict=True) if curve.any()}
    return replace(track, curves=curves, style_curves=styles)
