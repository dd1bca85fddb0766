"""What the decoders have in common."""

from collections.abc import Iterator
from typing import Protocol

from ...util.arrays import Floats


class Undecodable(Exception):
    """This decoder cannot read the file. Another one may."""


class Decoder(Protocol):
    sample_rate: int
    duration: float | None
    # Otherwise `duration` is a guess from the bit rate.
    states_duration: bool
    # Only then can a sample be far beyond full scale.
    is_float_pcm: bool
    # What is wrong with a file that could be read all the same. It is known once `blocks` has ended.
    damage: str | None

    def blocks(self) -> Iterator[Floats]:
        """Give arrays of shape (channels, samples), once."""

    def close(self) -> None: ...
