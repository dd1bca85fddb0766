"""Converts between the engine's samples and 16-bit little-endian PCM."""

import numpy as np
from numpy.typing import NDArray

import visemes

SAMPLE_BYTES = 2
_FULL_SCALE = 32_768
# Long messages are cut into slices, so that one voice cannot hold up the others.
_SLICE_SECONDS = 0.1


def slices(message: bytes, sample_rate: int) -> list[tuple[bytes, float]]:
    """Cuts a message of PCM into one or more slices, and gives each with its length in seconds."""
    if len(message) % SAMPLE_BYTES:
        raise visemes.InputError("An audio message has an odd number of bytes. Send whole 16-bit samples.")
    size = SAMPLE_BYTES * round(_SLICE_SECONDS * sample_rate)
    pieces = [message[first : first + size] for first in range(0, max(len(message), 1), size)]
    return [(piece, len(piece) / SAMPLE_BYTES / sample_rate) for piece in pieces]


def decode(data: bytes) -> NDArray[np.float32]:
    return np.frombuffer(data, "<i2").astype(np.float32) / np.float32(_FULL_SCALE)


def encode(samples: NDArray[np.float32]) -> bytes:
    return np.clip(np.rint(samples * _FULL_SCALE), -_FULL_SCALE, _FULL_SCALE - 1).astype("<i2").tobytes()
