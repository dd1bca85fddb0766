"""Who speaks when."""

import itertools
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral

import numpy as np

from ..audio.sources import Audio
from ..style import Profile
from ..util.errors import InputError
from ..util.processes.threads import one_thread
from .clustering import speakers_of, voices_of
from .embedding import SLICE_SECONDS, Progress, Slices, Spans, Voices, similarities, slices_of
from .identification import KNOWN_VOICE, known_voices

# A turn goes on through a pause of up to this many seconds.
_LONGEST_PAUSE = 0.6
# A second cluster takes a name that is in use only if it is nearly as like the print as the first.
_NEARLY_AS_ALIKE = 0.1


@dataclass(frozen=True)
class Turn:
    """A stretch of one person's speech, in seconds."""

    start: float
    end: float
    speaker: str


def diarize(
    audio: Audio,
    *,
    sample_rate: int | None = None,
    channel: int | None = None,
    count: int | None = None,
    speakers: Mapping[str, Profile] | None = None,
    speech: Spans | None = None,
    progress: Progress | None = None,
) -> list[Turn]:
    """The turns of a recording, in order. They leave out its pauses, and never overlap.

    `count` is the number of people, if it is known. A voice that matches one of `speakers` has that name, and the
    others are "Speaker 1", "Speaker 2" and so on, in order of their first turn. `speech` limits the search to these
    spans of seconds. `progress` is told the seconds heard so far, and their total or None.
    """
    if count is not None and (not isinstance(count, Integral) or count < 1):
        raise InputError(f"the number of speakers is {count!r}; give a whole number from 1, or leave it out")
    spans = None if speech is None else _checked_spans(speech)
    known = known_voices({} if speakers is None else speakers)
    slices = slices_of(audio, sample_rate, channel, speech=spans, progress=progress)
    with one_thread():
        return turns_of(slices, count, *known)


def _checked_spans(speech: Spans) -> Spans:
    with suppress(TypeError, ValueError):
        spans = [(float(start), float(end)) for start, end in speech]
        if all(start <= end for start, end in spans):
            return spans
    raise InputError(f"speech is {speech!r:.60}; give spans of seconds as (start, end), such as [(0, 4.5), (7, 9)]")


def turns_of(slices: Slices, count: int | None, names: list[str], prints: Voices) -> list[Turn]:
    if not len(slices.places):
        return []
    labels = speakers_of(slices, count)
    name_of = _named(similarities(voices_of(slices.embeddings, labels), prints), names, may_share=count is None)
    numbered = (name for number in itertools.count(1) if (name := f"Speaker {number}") not in names)
    for label in dict.fromkeys(labels.tolist()):
        name_of[label] = name_of[label] if label in name_of else next(numbered)
    turns = []
    spoken = zip(slices.places.tolist(), map(name_of.__getitem__, labels.tolist()), strict=True)
    for name, own in itertools.groupby(spoken, lambda pair: pair[1]):
        starts = np.array([place for place, _ in own]) * SLICE_SECONDS
        for part in np.split(starts, np.flatnonzero(np.diff(starts) > _LONGEST_PAUSE + SLICE_SECONDS) + 1):
            end = min(round(float(part[-1]) + SLICE_SECONDS, 2), slices.duration)
            turns.append(Turn(round(float(part[0]), 2), end, name))
    return turns


def _named(scores: np.ndarray, names: list[str], *, may_share: bool) -> dict[int, str]:
    """`scores` are (clusters, names). The best matches choose first."""
    name_of: dict[int, str] = {}
    taken_at: dict[int, float] = {}
    for cluster, person in sorted(np.argwhere(scores >= KNOWN_VOICE).tolist(), key=lambda pair: -scores[*pair]):
        score = scores[cluster, person]
        is_free = person not in taken_at or (may_share and score >= taken_at[person] - _NEARLY_AS_ALIKE)
        if is_free and cluster not in name_of:
            name_of[cluster] = names[person]
            taken_at.setdefault(person, score)
    return name_of


def speaker_at(turns: Sequence[Turn], start: float, end: float) -> str | None:
    """Who speaks most between these times, or else nearest to them. None if there are no turns."""
    first = max(bisect_left(turns, start, key=lambda turn: turn.end) - 1, 0)
    nearby = turns[first : bisect_right(turns, end, key=lambda turn: turn.start) + 1]
    # An overlap below 0 is a distance.
    overlaps = [(min(turn.end, end) - max(turn.start, start), turn.speaker) for turn in nearby]
    spoken: dict[str, float] = defaultdict(float)
    for overlap, speaker in overlaps:
        if overlap > 0:
            spoken[speaker] += overlap
    if spoken:
        return max(spoken, key=spoken.__getitem__)
    return max(overlaps)[1] if overlaps else None
