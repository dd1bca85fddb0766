"""How well each sound fits each frame."""

import numpy as np

from ...phonetics.phones import LANGUAGE_PHONES, PHONE_INDEX, PHONES, SILENCE
from ...util.arrays import Floats, Indices
from ..evidence import Evidence
from .graph import GARBAGE, Graph

# The recognizer is sometimes sure and wrong. This caps what one frame can hold against a phone.
_FLOOR = 1e-3
# Where speech outside the script scores, from the best phone (0) to a phone picked at random (1).
_GARBAGE_LEVEL = 0.33
_PHONE_COST = 3.0
_INVENTORIES = {lang: sorted(map(PHONE_INDEX.__getitem__, phones)) for lang, phones in LANGUAGE_PHONES.items()}
_ANY_LANGUAGE = sorted({phone for phones in _INVENTORIES.values() for phone in phones})


def log_posteriors(posteriors: Floats) -> Floats:
    logs: Floats = np.log(posteriors + np.float32(_FLOOR))
    return logs


def frame_scores(evidence: Evidence, lang: str) -> Floats:
    """(frames, sounds), with 0 for the best phone of the language.

    ANYTHING is set against each frame's own spread, so it holds for sharp posteriors and for blurred ones.
    """
    scores = np.empty((len(evidence), GARBAGE + 1), np.float32)
    logs = log_posteriors(evidence.posteriors)
    own = logs[:, _INVENTORIES.get(lang, _ANY_LANGUAGE)]
    best = own.max(1, keepdims=True)
    np.minimum(logs - best, 0, out=scores[:, :GARBAGE])
    scores[:, GARBAGE] = np.maximum(_GARBAGE_LEVEL * (own.mean(1) - best[:, 0]), scores[:, SILENCE])
    return scores


def free_phones(scores: Floats) -> tuple[Indices, Indices]:
    """The phones that are heard with no script, and the frames between them."""
    graph, hub = Graph(), len(PHONES) + 1
    graph.junction([(0, 0.0), *((graph.sound(phone, [(hub, _PHONE_COST)]), 0.0) for phone in range(len(PHONES)))])
    return graph.best_path(scores)[1:]
