"""How well each sound fits each frame."""

import numpy as np

from ...phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, SILENCE
from ...util.arrays import Floats, Indices
from ..evidence import Evidence
from .graph import GARBAGE, Graph

# The recognizer is sometimes confident and wrong. This floor limits how much one frame can count against a phone.
_FLOOR = 1e-3
# The garbage model's score, on a scale from the best phone (0) to the mean of the language's phones (1).
_GARBAGE_LEVEL = 0.33
_PHONE_COST = 3.0
_INVENTORIES = {lang: sorted(map(PHONE_INDEX.__getitem__, phones)) for lang, phones in LANGUAGE_PHONES.items()}
_ANY_LANGUAGE = sorted({phone for phones in _INVENTORIES.values() for phone in phones})


def log_posteriors(posteriors: Floats) -> Floats:
    logs: Floats = np.log(posteriors + np.float32(_FLOOR))
    return logs


def frame_scores(evidence: Evidence, lang: str) -> Floats:
    """(frames, sounds), with 0 for the best phone of the language.

    The garbage score is relative to each frame's own spread, so it suits both sharp and blurred posteriors.
    """
    scores = np.empty((len(evidence), GARBAGE + 1), np.float32)
    logs = log_posteriors(evidence.posteriors)
    own = logs[:, _INVENTORIES.get(lang, _ANY_LANGUAGE)]
    best = own.max(1, keepdims=True)
    np.minimum(logs - best, 0, out=scores[:, :GARBAGE])
    scores[:, GARBAGE] = np.maximum(_GARBAGE_LEVEL * (own.mean(1) - best[:, 0]), scores[:, SILENCE])
    return scores


def free_phones(scores: Floats) -> tuple[Indices, Indices]:
    """The best sequence of phones without a script (a free phone loop), and their bounds in frames."""
    graph, hub = Graph(), len(PHONES) + 1
    graph.junction([(0, 0.0), *((graph.sound(phone, [(hub, _PHONE_COST)]), 0.0) for phone in range(len(PHONES)))])
    return graph.best_path(scores)[1:]
