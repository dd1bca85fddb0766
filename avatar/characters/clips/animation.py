"""Adds one animation to a glTF document."""

from collections.abc import Mapping

import numpy as np

from ..loading.container import Array, Json, Writer
from .clip import Clip
from .keys import Keys

_FLOAT = 5126
_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4"}


class Animation:
    """Its accessors share one buffer view, and equal keys are stored once, since JSON is much of a short clip."""

    def __init__(self, writer: Writer, name: str) -> None:
        self._writer, self._name = writer, name
        self._view = len(writer.document.setdefault("bufferViews", []))
        self._data = bytearray()
        self._accessors: dict[tuple[bytes, int, bool], int] = {}
        self._samplers: dict[tuple[int, int, bool], int] = {}
        self._channels: list[Json] = []

    def add(self, target: Json, keys: Keys, *, steps: bool = False) -> None:
        width = 1 if target["path"] == "weights" else keys.values.shape[1]
        sampler = self._accessor(keys.times, 1, bounds=True), self._accessor(keys.values, width), steps
        self._channels.append({"sampler": self._samplers.setdefault(sampler, len(self._samplers)), "target": target})

    def add_bones(self, clip: Clip, places: Mapping[int, int] | None = None) -> None:
        """`places` gives each node's index here, if that is not its index in the character."""
        for path, moved in (("rotation", clip.rotations()), ("translation", clip.translations())):
            for node, keys in moved:
                self.add({"node": places[node] if places else node, "path": path}, keys)

    def finish(self) -> None:
        # The format allows no animation without a channel.
        if self._channels:
            self._writer.view(bytes(self._data))
            samplers = [
                {"input": times, "output": values, "interpolation": "STEP" if steps else "LINEAR"}
                for times, values, steps in self._samplers
            ]
            self._writer.add("animations", {"name": self._name, "samplers": samplers, "channels": self._channels})

    def _accessor(self, values: Array, width: int, *, bounds: bool = False) -> int:
        rows = values.astype("<f4").reshape(-1, width)
        if (key := (rows.tobytes(), width, bounds)) not in self._accessors:
            accessor: Json = {"bufferView": self._view, "byteOffset": len(self._data), "componentType": _FLOAT}
            accessor |= {"count": len(rows), "type": _TYPES[width]}
            if bounds:
                accessor |= {"min": np.min(rows, axis=0).tolist(), "max": np.max(rows, axis=0).tolist()}
            self._data += key[0]
            self._accessors[key] = self._writer.add("accessors", accessor)
        return self._accessors[key]
