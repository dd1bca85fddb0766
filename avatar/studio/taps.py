"""The sound that each character speaks on air, for whatever else listens to the show."""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

import visemes

Source = Literal["actor", "line", "recording"]


class AudioChunk(NamedTuple):
    """`character` is 1 or 2, and `time` is the server's steady clock. `words` are those of a line that begin here."""

    character: int
    samples: NDArray[np.float32]
    sample_rate: int
    time: float
    source: Source
    words: tuple[visemes.WordSpan, ...] = ()


# It is called in the middle of the performance, so it must return at once.
Tap = Callable[[AudioChunk], None]
