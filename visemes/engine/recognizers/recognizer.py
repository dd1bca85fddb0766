"""What the rest of the engine needs of a recognizer."""

from collections.abc import Iterable, Iterator
from typing import Protocol

from ...util.arrays import Floats

FAST, ACCURATE = "fast", "accurate"
ID_LENGTH = 12


class Recognizer(Protocol):
    # A digest of the weights. Whatever is fitted to a recognizer records it.
    id: str
    # FAST or ACCURATE: whose pronunciation references and calibration apply.
    kind: str

    def posteriors(self, blocks: Iterable[Floats], lang: str | None = None) -> Iterator[Floats]:
        """Blocks of whole steps at 16 kHz to blocks of probabilities (frames, PHONES), with a row for every 10 ms.

        The blocks that come out need not match those that go in. `lang` is a hint.
        """
