"""OSC bundles, at a hundred frames a second.

python-osc takes longer to build a frame's messages than the engine takes to compute them. So it builds each message
once, and a frame only appends its floats.
"""

import struct
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import ArrayLike
from pythonosc.osc_bundle_builder import IMMEDIATELY, OscBundleBuilder
from pythonosc.osc_message_builder import OscMessageBuilder

_FLOAT = np.dtype(">f4")
_EMPTY_BUNDLE = OscBundleBuilder(IMMEDIATELY).build().dgram
# With its IPv6 and UDP headers, this fills an Ethernet packet of 1500 bytes.
_PACKET_BYTES = 1452


def element(address: str, *arguments: str | int | bool | bytes, floats: int = 0) -> bytes:
    """A message as a bundle holds it. Its last `floats` arguments are left for `packed` to supply."""
    builder = OscMessageBuilder(address)
    for argument in (*arguments, *[0.0] * floats):
        builder.add_arg(argument)
    message = builder.build().dgram
    return len(message).to_bytes(4) + message[: len(message) - floats * _FLOAT.itemsize]


def packed(*values: float) -> bytes:
    return struct.pack(f">{len(values)}f", *values)


def filled(elements: Sequence[bytes], values: ArrayLike) -> list[bytes]:
    """Gives one value to each of the elements."""
    words: list[bytes] = np.asarray(values, _FLOAT).view("V4").tolist()
    return [start + word for start, word in zip(elements, words, strict=True)]


def bundle(elements: Iterable[bytes]) -> bytes:
    return _EMPTY_BUNDLE + b"".join(elements)


def small_bundles(elements: Sequence[bytes]) -> Iterator[bytes]:
    """As few bundles as will each fit one packet."""
    first, size = 0, len(_EMPTY_BUNDLE)
    for index, length in enumerate(map(len, elements)):
        if size + length > _PACKET_BYTES and index > first:
            yield bundle(elements[first:index])
            first, size = index, len(_EMPTY_BUNDLE)
        size += length
    if elements:
        yield bundle(elements[first:])
