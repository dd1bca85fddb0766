"""Gives each word its speaker. The diarizer's changes are a little early or late, and the text refines them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ..animation.track import WordSpan
from ..speakers import Turn, speaker_at
from ..util.viterbi import best_path
from .sentences import CLAUSE_END, SENTENCE_END

# A change of speaker between two words costs as much as this many seconds given to the wrong one.
_AFTER_SENTENCE, _AFTER_CLAUSE, _WITHIN_CLAUSE = 0.05, 0.8, 1.5
# It costs less as the pause between them nears this length.
_PAUSE_SECONDS = 0.8


def with_speakers(words: Sequence[WordSpan], turns: Sequence[Turn]) -> list[WordSpan]:
    if not words:
        return []
    heard = [speaker_at(turns, word.start, word.end) or "Speaker 1" for word in words]
    names = list(dict.fromkeys(heard))
    scores = np.zeros((len(words), len(names)), np.float32)
    scores[np.arange(len(words)), list(map(names.index, heard))] = [word.end - word.start for word in words]
    path = best_path(scores, [_change_cost(*pair) for pair in pairwise(words)])
    return [replace(word, speaker=names[column]) for word, column in zip(words, path, strict=True)]


def renumbered(words: Sequence[WordSpan], named: Sequence[str]) -> list[WordSpan]:
    """A voice that only laughed has no words, and must leave no gap among the numbers of those who are not `named`."""
    unnamed = dict.fromkeys(word.speaker for word in words if word.speaker not in named)
    numbers = (name for number in range(len(unnamed) + len(named)) if (name := f"Speaker {number + 1}") not in named)
    name_of = dict(zip(unnamed, numbers, strict=False))
    return [replace(word, speaker=name_of.get(word.speaker, word.speaker)) for word in words]


def _change_cost(before: WordSpan, after: WordSpan) -> float:
    if before.lang != after.lang or SENTENCE_END.search(before.word):
        return _AFTER_SENTENCE
    cost = _AFTER_CLAUSE if CLAUSE_END.search(before.word) else _WITHIN_CLAUSE
    return max(cost * (1 - (after.start - before.end) / _PAUSE_SECONDS), _AFTER_SENTENCE)
