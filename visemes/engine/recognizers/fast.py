"""The core's network as a recognizer of whole recordings."""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np

from ...phonetics.phones import PHONES
from ...util.arrays import Floats
from ...util.timing import STEP, STEP_FRAMES
from ..model.loading import current_model
from ..stages.network import LOOK_BACK_STEPS, Network
from .recognizer import FAST


class FastRecognizer:
    def __init__(self) -> None:
        self.id, self.kind = current_model().id, FAST

    def posteriors(self, blocks: Iterable[Floats], lang: str | None = None) -> Iterator[Floats]:
        # The network's final estimate of a frame comes this many frames later, so the first rows are dropped.
        network, early = Network(final=True, lang=lang), LOOK_BACK_STEPS[0] * STEP_FRAMES
        for samples in itertools.chain(blocks, [np.zeros(LOOK_BACK_STEPS[0] * STEP, np.float32)]):
            rows = network.push(samples).reshape(-1, len(PHONES))
            yield rows[early:]
            early = max(early - len(rows), 0)
