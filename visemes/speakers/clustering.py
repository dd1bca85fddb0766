"""Gives each slice of speech a speaker: agglomerative clustering, with Viterbi resegmentation between its rounds."""

from itertools import chain, pairwise

import numpy as np

from ..util.viterbi import best_path
from .embedding import SLICE_SECONDS, Slices, Voices, similarities, unit

# Two clusters that are at least this alike are one person. Likeness is a cosine with allowances, so it can pass 1.
# A voice drifts in a long recording, so the limit falls as the seconds of speech grow.
_SAME_VOICE_SECONDS, _SAME_VOICE = (60, 180), (1.0, 0.9)
# Many recordings have only one person, so all clusters are one if every pair is at least this alike.
_ONE_VOICE = 0.8
# A small cluster is more often an odd sentence than a new person, so its likeness to others is raised by
# _LENIENCE / min(its seconds, _LARGE_SECONDS).
_LENIENCE, _LARGE_SECONDS = 1.5, 12.0
# Two brief clusters that are clearly different get no such help, or people who each say a sentence would be merged.
_BRIEF_SECONDS, _CLEARLY_DIFFERENT = 8.0, 0.5
# The first rounds stop early, so that resegmentation can clean the clusters before the doubtful merges.
_ROUNDS = (1.05, 0.95)
# In slices. Clustering starts from short pieces, and at first compares only those within one block.
_PIECE, _BLOCK = 15, 3000
# A slice is scaled by the mean of this many slices on each side.
_SCALE_REACH = 12
# What a change of speaker costs, in seconds of speech at a cosine of 1: within speech, and in a pause.
_CHANGE_COST, _CHANGE_COST_IN_PAUSE = 0.2, 0.08
# A cluster counts for no more than this many times its longest turn.
_LONGEST_TURNS = 2.5
# A cluster with less speech joins the most similar one, unless the number of speakers is given.
_LEAST_SECONDS = 1.5


def speakers_of(slices: Slices, count: int | None) -> np.ndarray:
    """The number of each slice's speaker."""
    gaps = np.diff(slices.places, prepend=-2) > 1
    costs = np.where(gaps, _CHANGE_COST_IN_PAUSE, _CHANGE_COST) / SLICE_SECONDS
    blocks = np.array_split(np.arange(len(gaps)), len(gaps) // _BLOCK + 1)
    embeddings, labels, fewest = np.empty_like(slices.embeddings), np.zeros(len(gaps), int), count or 1
    for block in blocks:
        embeddings[block] = scaled = _scaled(slices.embeddings[block])
        own = _pieces(gaps[block])
        for least in _ROUNDS:
            own = _merged(scaled, own, least, fewest)
            own = _resegmented(scaled, own, costs[block], fewest)
        labels[block] = own + labels.max() + 1
    lenience = 0 if count else _LENIENCE
    same_voice = float(np.interp(len(gaps) * SLICE_SECONDS, _SAME_VOICE_SECONDS, _SAME_VOICE))
    for _ in range(2):
        before = None
        while labels.max() != before:
            before, labels = labels.max(), _merged(embeddings, labels, same_voice, fewest, lenience)
        labels = _resegmented(embeddings, _without_extras(embeddings, labels, count), costs, fewest)
    voices = _discounted(voices_of(embeddings, labels), labels)
    is_alone = not count and _likeness(voices, voices, lenience).min() >= _ONE_VOICE
    return np.zeros_like(labels) if is_alone else labels


def voices_of(embeddings: np.ndarray, labels: np.ndarray) -> Voices:
    counts = np.bincount(labels)
    sums = np.array([np.bincount(labels, column, len(counts)) for column in embeddings.T], np.float32).T
    return Voices(sums, counts * SLICE_SECONDS)


def _scaled(embeddings: np.ndarray) -> np.ndarray:
    """Scales the embeddings so that their mean over 2 s is a unit vector, however clear the voice is."""
    sums = np.cumsum(np.pad(embeddings, ((1, 0), (0, 0))), 0, np.float32)
    starts, ends = (
        (np.arange(len(embeddings)) + side).clip(0, len(embeddings)) for side in (-_SCALE_REACH, _SCALE_REACH)
    )
    lengths = np.linalg.norm(sums[ends] - sums[starts], axis=1) / (ends - starts)
    return np.asarray(embeddings / (lengths[:, None] + 1e-6), np.float32)


def _pieces(gaps: np.ndarray) -> np.ndarray:
    starts = np.zeros(len(gaps), bool)
    edges = [0, *(np.flatnonzero(gaps[1:]) + 1), len(gaps)]
    for start, end in pairwise(edges):
        starts[np.linspace(start, end, max(round((end - start) / _PIECE), 1), endpoint=False).astype(int)] = True
    return np.asarray(np.cumsum(starts) - 1)


def _renumbered(labels: np.ndarray) -> np.ndarray:
    return np.unique(labels, return_inverse=True)[1]


def _discounted(voices: Voices, labels: np.ndarray) -> Voices:
    """Short turns may be alike in their words or tone and not their voice, so a cluster of them counts for less."""
    starts, longest = np.flatnonzero(np.diff(labels, prepend=-1)), np.zeros(len(voices.seconds))
    np.maximum.at(longest, labels[starts], np.diff(starts, append=len(labels)) * SLICE_SECONDS)
    return Voices(voices.sums, np.minimum(voices.seconds, _LONGEST_TURNS * longest))


def _likeness(first: Voices, second: Voices, lenience: float) -> np.ndarray:
    smaller = np.minimum.outer(first.seconds, second.seconds).clip(max=_LARGE_SECONDS)
    alike = similarities(first, second)
    are_brief = np.maximum.outer(first.seconds, second.seconds) < _BRIEF_SECONDS
    return np.where(are_brief & (alike < _CLEARLY_DIFFERENT), alike, alike + lenience / smaller)


def _merged(embeddings: np.ndarray, labels: np.ndarray, least: float, fewest: int, lenience: float = 0) -> np.ndarray:
    """Merges the two most alike clusters, until none are `least` alike or only `fewest` are left."""
    labels = _renumbered(labels)
    voices = _discounted(voices_of(embeddings, labels), labels)
    alike, into = _likeness(voices, voices, lenience), np.arange(len(voices.sums))
    np.fill_diagonal(alike, -np.inf)
    for _ in range(len(into) - fewest):
        kept, gone = divmod(int(alike.argmax()), len(into))
        if alike[kept, gone] < least:
            break
        into[into == gone] = kept
        for part in voices:
            part[kept] += part[gone]
        alike[gone] = alike[:, gone] = -np.inf
        renewed = _likeness(Voices(*(part[[kept]] for part in voices)), voices, lenience)[0]
        alike[kept] = alike[:, kept] = np.where(np.isinf(alike[kept]), -np.inf, renewed)
    return _renumbered(into[labels])


def _without_extras(embeddings: np.ndarray, labels: np.ndarray, count: int | None) -> np.ndarray:
    """Merges clusters by Ward's criterion until `count` are left. Without a count, merges those that are too small."""
    while labels.max() >= (count or 1):
        voices = voices_of(embeddings, labels)
        distances, seconds = 1 - similarities(voices, voices), voices.seconds
        np.fill_diagonal(distances, np.inf)
        if count:
            costs = distances * np.sqrt(np.outer(seconds, seconds) / np.add.outer(seconds, seconds))
            kept, gone = divmod(int(costs.argmin()), len(seconds))
        elif seconds[gone := int(seconds.argmin())] < _LEAST_SECONDS:
            kept = int(distances[gone].argmin())
        else:
            break
        labels = _renumbered(np.where(labels == gone, kept, labels))
    return labels


def _resegmented(embeddings: np.ndarray, labels: np.ndarray, costs: np.ndarray, fewest: int) -> np.ndarray:
    """Relabels the slices by a Viterbi search, which weighs their likeness to clusters against the cost of changes."""
    centres = unit(voices_of(embeddings, labels).sums)
    if len(centres) == 1:
        return labels
    blocks = (embeddings[at : at + _BLOCK].astype(np.float32) @ centres.T for at in range(0, len(labels), _BLOCK))
    path = _renumbered(np.array(best_path(chain.from_iterable(blocks), costs[1:])))
    return path if path.max() + 1 >= fewest else labels
