"""Where a recording departs from its script."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from ...animation.track import Mark
from ...phonetics.phones import SILENCE
from ...util.arrays import Mask, runs
from ...util.timing import FPS
from ..evidence import Evidence
from ..words import AlignedWord

ASIDE, SKIPPED, NON_SPEECH = "aside", "skipped", "non-speech"

# In frames.
_SHORTEST_ASIDE, _PAUSE_IN_ASIDE = 25, 80
_SHORTEST_SOUND, _LULL_IN_SOUND = 200, 100
# A breath or a note may pass for speech for a moment, so at least this share of an aside must be speech.
_SPEECH_SHARE = 0.4
_BELOW_VOICE_DB, _QUIETEST_DB = 20, -55


def speech_frames(evidence: Evidence) -> Mask:
    return np.less(evidence.posteriors[:, SILENCE], 0.3)


def scripted_frames(words: Sequence[AlignedWord], frames: int) -> Mask:
    scripted = np.zeros(frames, bool)
    for word in words:
        if word.said:
            scripted[word.frames()] = True
    return scripted


def marks_of(evidence: Evidence, words: Sequence[AlignedWord]) -> list[Mark]:
    """In order of time."""
    marks = list(_skipped(words))
    speech, free = speech_frames(evidence), ~scripted_frames(words, len(evidence))
    voice_db = np.percentile(evidence.level[speech], 75) if speech.any() else _QUIETEST_DB
    for start, end in _runs_within(free, speech, _PAUSE_IN_ASIDE, _SHORTEST_ASIDE):
        if speech[start:end].sum() >= max(_SHORTEST_ASIDE, _SPEECH_SHARE * (end - start)):
            marks.append(Mark(start / FPS, end / FPS, ASIDE))
            free[start:end] = False
    loud = evidence.level > max(voice_db - _BELOW_VOICE_DB, _QUIETEST_DB)
    for start, end in _runs_within(free, loud, _LULL_IN_SOUND, _SHORTEST_SOUND):
        if loud[start:end].mean() > 0.5:
            marks.append(Mark(start / FPS, end / FPS, NON_SPEECH))
    return sorted(marks, key=lambda mark: (mark.start, mark.end))


def _runs_within(free: Mask, chosen: Mask, joining: int, shortest: int) -> Iterator[tuple[int, int]]:
    for origin, limit in runs(free).tolist():
        if limit - origin >= shortest:
            found = runs(chosen[origin:limit], joining=joining).tolist()
            yield from ((origin + start, origin + end) for start, end in found if end - start >= shortest)


def _skipped(words: Sequence[AlignedWord]) -> Iterator[Mark]:
    time = 0.0
    for said, run in groupby(words, lambda word: word.said is not None):
        group = list(run)
        if said:
            time = round(group[-1].bounds[-1] / FPS, 3)
        elif any(word.token.variants for word in group):
            yield Mark(time, time, SKIPPED, " ".join(word.token.shown for word in group if word.token.shown))
