"""Loads the C core, which is the whole live path. visemes.h is its interface, and python/ has what Python adds."""

import re
from typing import Any

import cffi
import numpy as np

from ..util.errors import InputError
from .sources import FOLDER, LIBRARY, digest

_HEADERS = ("visemes.h", "python/stages.h", "python/alignment.h")
_NOT_FOR_CFFI = re.compile(r'^#.*|^extern "C" \{$|^\}$|VISEMES_API', re.MULTILINE)
_REBUILD = "install the package again, or run `python scripts/build_core.py` in its checkout"

if not LIBRARY.exists():
    raise ImportError(f"{LIBRARY} is not built; {_REBUILD}")

ffi: Any = cffi.FFI()
ffi.cdef(_NOT_FOR_CFFI.sub("", "".join((FOLDER / name).read_text("utf-8") for name in _HEADERS)))
lib: Any = ffi.dlopen(str(LIBRARY))

if ffi.string(lib.stage_source_digest()).decode() != digest():
    raise ImportError(f"{LIBRARY} was built from other sources than those beside it; {_REBUILD}")

_POINTERS = {
    np.dtype(kind): ffi.typeof(f"{name}[]")
    for kind, name in {"float32": "float", "float64": "double", "int32": "int", "uint8": "unsigned char"}.items()
}


def pointer(array: np.ndarray) -> Any:
    """To a contiguous array. The call that gets it checks the type."""
    return ffi.from_buffer(_POINTERS[array.dtype], array)


def size(name: str) -> int:
    """A constant of sizes.h."""
    if (value := lib.stage_size(name.encode())) < 0:
        raise KeyError(name)
    return int(value)


def owned(stage: Any) -> Any:
    """Frees a stage of stages.h when it is no longer used."""
    if not stage:
        raise MemoryError
    return ffi.gc(stage, lib.stage_free)


def error_message(error: int) -> str:
    return str(ffi.string(lib.visemes_error_message(error)).decode())


def checked(result: int) -> int:
    """Raises the error that a function of visemes.h returned."""
    if result < 0:
        raise MemoryError if result == lib.VISEMES_ERROR_MEMORY else InputError(error_message(result))
    return result
