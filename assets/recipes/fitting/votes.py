"""Fits the weight of each viseme's vote to phoneticians' labels."""

from collections.abc import Sequence

import numpy as np

from visemes.phonetics.fitted import Constants
from visemes.phonetics.phones import Viseme
from visemes.phonetics.votes import PRIOR
from visemes.util.timing import FPS

from .. import measures
from .replay import Replay

_FACTORS = (1.3, 1.3, 1.15)
# The gain in accuracy that pays for a change by a factor of e. It keeps the fit from following a few frames.
_PRIOR_WEIGHT = 0.004
_FOLDS = 3


class Sentences:
    def __init__(self, stems: Sequence[str]) -> None:
        recordings = measures.recordings("phones")
        self._replay, wanted = Replay(recordings[stem] for stem in stems), []
        for stem in stems:
            times = (np.arange(len(recordings[stem]) * FPS // measures.RATE) + 0.5) / FPS
            wanted.append(measures.labels_at(measures.timit_visemes(stem), times, ""))
        self._wanted = np.concatenate(wanted)

    def right(self, votes: np.ndarray) -> np.ndarray:
        """Whether each scored frame gets its viseme."""
        chosen = np.concatenate([visemes for _, visemes in self._replay.run({"votes": votes.tolist()})])
        return np.asarray(np.array(list(Viseme))[chosen] == self._wanted)[~np.isin(self._wanted, ("", "sil"))]


def fit(sentences: Sentences) -> np.ndarray:
    """Coordinate ascent. Silence keeps its vote, since no silent frame is scored."""
    prior = votes = np.array(PRIOR["votes"])

    def worth(tried: np.ndarray) -> float:
        return float(sentences.right(tried).mean() - _PRIOR_WEIGHT * np.square(np.log(tried / prior)).sum())

    best = worth(votes)
    for factor in _FACTORS:
        for one in np.eye(len(votes))[1:]:
            for tried in (votes * factor**one, votes / factor**one):
                if (found := worth(tried)) > best:
                    best, votes = found, tried
    return votes.round(2)


def fitted(*, validate: bool) -> Constants:
    stems = list(measures.recordings("phones"))
    votes = fit(everyone := Sentences(stems))
    figures = {"prior": everyone.right(np.array(PRIOR["votes"])).mean(), "fitted": everyone.right(votes).mean()}
    if validate:
        speakers = sorted({measures.timit_speaker(stem) for stem in stems})
        left_out = [[s for s in stems if measures.timit_speaker(s) in speakers[fold::_FOLDS]] for fold in range(_FOLDS)]
        right = [Sentences(own).right(fit(Sentences([s for s in stems if s not in own]))) for own in left_out]
        figures["left out"] = np.concatenate(right).mean()
    print("viseme accuracy:", {name: round(float(share), 3) for name, share in figures.items()}, flush=True)
    return {"votes": votes.tolist()}
