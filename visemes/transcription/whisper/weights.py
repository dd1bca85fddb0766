"""Reads a model's weights without PyTorch, from safetensors or from PyTorch's own archive."""

import pickle
import zipfile
from collections import OrderedDict
from pathlib import Path
from typing import Any

import numpy as np

from ...util.dependencies.extras import require_extra

_TYPES = {"F32": "<f4", "F16": "<f2", "BF16": "<u2"}
_STORAGES = {"FloatStorage": "F32", "HalfStorage": "F16", "BFloat16Storage": "BF16"}


def read_weights(path: Path) -> dict[str, np.ndarray]:
    if path.suffix != ".safetensors":
        with zipfile.ZipFile(path) as archive:
            return dict(_Archive(archive).load())
    with require_extra("speech", "safetensors").safe_open(path, "numpy") as file:
        names = file.keys()
        if all(file.get_slice(name).get_dtype() != "BF16" for name in names):
            return {name: file.get_tensor(name) for name in names}
    tensors = require_extra("speech", "safetensors").deserialize(path.read_bytes())
    return {name: _numbers(it["data"], it["dtype"]).reshape(it["shape"]) for name, it in tensors}


def _numbers(data: bytes, kind: str) -> np.ndarray:
    numbers = np.frombuffer(data, _TYPES[kind])
    # NumPy has no bfloat16, which is the upper half of a float32.
    return (numbers.astype(np.uint32) << 16).view(np.float32) if kind == "BF16" else numbers


class _Archive(pickle.Unpickler):
    """A pickle may name any function to call. This one is given only what builds a dictionary of arrays."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._root = archive.namelist()[0].partition("/")[0]
        super().__init__(archive.open(f"{self._root}/data.pkl"))

    def find_class(self, module: str, name: str) -> Any:
        if module == "torch" and name in _STORAGES:
            return _STORAGES[name]
        if (module, name) == ("collections", "OrderedDict"):
            return OrderedDict
        if (module, name) == ("torch._utils", "_rebuild_tensor_v2"):
            return lambda storage, offset, shape, strides, *_: _tensor(storage, offset, shape, strides)
        raise pickle.UnpicklingError(f"it holds {module}.{name}, which is no weight")

    def persistent_load(self, storage: Any) -> np.ndarray:
        _, kind, key, *_ = storage
        return _numbers(self._archive.read(f"{self._root}/data/{key}"), kind)


def _tensor(storage: np.ndarray, offset: int, shape: tuple[int, ...], strides: tuple[int, ...]) -> np.ndarray:
    size = storage.itemsize
    return np.ndarray(shape, storage.dtype, storage, offset * size, [stride * size for stride in strides])
