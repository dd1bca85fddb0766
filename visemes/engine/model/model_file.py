"""The model file: the network's weights and every table, as named arrays. See docs/reference/c-library.md."""

import struct
import zlib
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...animation import mouth_shapes
from ...animation.curves import CURVES, LOWEST_VALUES
from ...core import size
from ...phonetics import articulation, closures, syllables, votes
from ...phonetics.fitted import Constants, fitted
from ...phonetics.phones import PHONES, Viseme
from ...style import expressions, general
from .. import gestures
from ..stages import features, pitch

_MAGIC, _VERSION = b"VISEMES\0", 1
_NAME_SIZE = size("NAME_SIZE")
_FILE_HEADER, _ARRAY_HEADER = struct.Struct("<8sIII"), struct.Struct(f"<{_NAME_SIZE}sI3I")
_TYPES = (np.dtype("<f4"), np.dtype("i1"), np.dtype("u1"))


def names(texts: Sequence[str]) -> np.ndarray:
    """A list of names as the file stores it."""
    return np.array([text.encode() for text in texts], f"S{_NAME_SIZE}").view(np.uint8).reshape(-1, _NAME_SIZE)


def tables(constants: Constants | None = None) -> dict[str, ArrayLike]:
    """Every table except the network's weights. visemes/core/model/tables.h lists the same ones.

    `constants` take the place of the fitted ones.
    """
    found: dict[str, ArrayLike] = {
        "curves": names(CURVES),
        "visemes": names(list(Viseme)),
        "phones": names([phone.symbol for phone in PHONES]),
        "expressions": names(expressions.EXPRESSIONS),
        "curve_minimums": LOWEST_VALUES,
    }
    for module in (features, pitch, syllables, closures, mouth_shapes, general, expressions):
        found |= module.tables()
    for tuned in (votes, articulation, gestures):
        found |= tuned.tables(fitted() if constants is None else constants)
    return found


def pack(arrays: Mapping[str, ArrayLike]) -> bytes:
    """Weights are int8 and names uint8. All else is stored as float32."""
    parts = []
    for name, value in arrays.items():
        array = np.asarray(value)
        array = array if array.dtype in _TYPES else array.astype(_TYPES[0])
        shape = (1, 1, 1, *array.shape)[-3:]
        parts += [_ARRAY_HEADER.pack(name.encode(), _TYPES.index(array.dtype), *shape), array.tobytes()]
        parts.append(bytes(-array.nbytes % 4))
    body = b"".join(parts)
    return _FILE_HEADER.pack(_MAGIC, _VERSION, _FILE_HEADER.size + len(body), zlib.crc32(body)) + body


def unpack(data: bytes) -> dict[str, np.ndarray]:
    """The arrays of a model file, which must be one that the core has accepted. Every array has three axes."""
    arrays, at = {}, _FILE_HEADER.size
    while at < len(data):
        name, kind, *shape = _ARRAY_HEADER.unpack_from(data, at)
        at += _ARRAY_HEADER.size
        array = np.frombuffer(data, _TYPES[kind], int(np.prod(shape)), at).reshape(shape)
        arrays[name.rstrip(b"\0").decode()] = array
        at += array.nbytes + -array.nbytes % 4
    return arrays
