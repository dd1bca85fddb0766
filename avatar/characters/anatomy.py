"""What is read from a model before any mapping is applied: its nodes, morphs, geometry and named bones."""

import unicodedata
from contextlib import suppress
from dataclasses import replace

import numpy as np

from visemes import InputError

from ..body import BONES
from .loading.container import Array
from .loading.model import Model
from .loading.morphs import Mix, Morphs
from .loading.nodes import Nodes
from .loading.rest_geometry import RestGeometry
from .loading.vrm import read_vrm
from .mapping.mapping_file import Mapping, nearest, quoted
from .mapping.names import Names
from .rig.bones import named_bones

_CODE_PAGES = ("utf-8", "cp932", "cp936", "cp949", "cp950", "cp874", *(f"cp125{digit}" for digit in range(9)))


class Anatomy:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.nodes = Nodes(model.document, name=model.name)
        if not self.nodes.shown:
            raise InputError(f"{model.name}: has no mesh in its scene, so it has no mouth; export it with its meshes")
        self.vrm = read_vrm(model.document)
        self.morphs = Morphs(model, self.nodes.shown, self.vrm)
        self.names = Names(self.morphs)
        self.geometry = RestGeometry(model, self.nodes)
        self._bones = (self.vrm and self.vrm.humanoid) or named_bones(self.nodes, self.geometry, self.morphs)

    def humanoid(self, mapping: Mapping) -> dict[str, int]:
        bones = self._bones | {bone: self.nodes.find(label) if label else None for bone, label in mapping.bones.items()}
        return {bone: node for bone, node in bones.items() if node is not None and bone in BONES}

    def read_mapping(self, data: bytes, name: str) -> Mapping:
        """Parses a mapping file.

        Notepad's "ANSI" encoding is a local code page, so each code page is tried until the names match the model's.
        """
        for page in () if data.isascii() else _CODE_PAGES:
            with suppress(UnicodeDecodeError, InputError):
                if not self._unknown(mapping := self._respelled(Mapping.parse(data.decode(page).encode(), name))):
                    return mapping
        return self._respelled(Mapping.parse(data, name))

    def check(self, mapping: Mapping) -> None:
        """Refuses a mapping that names what the model does not have."""
        for kind, name in self._unknown(mapping):
            hint = nearest(name, self.morphs.places if kind == "morph" else self.nodes.names)
            fix = f"did you mean {quoted(hint)}?" if hint else "`avatar inspect --no-mapping` lists those that it has"
            raise InputError(f"{mapping.name}: {self.model.name} has no {kind} {quoted(name)}; {fix}")

    def rest_weights(self) -> dict[int, Array]:
        document, weights = self.model.document, {}
        for mesh, nodes in self.morphs.nodes.items():
            count = len(self.morphs.of_mesh[mesh])
            for node in nodes:
                given = document["nodes"][node].get("weights") or document["meshes"][mesh].get("weights") or []
                weights[node] = np.array([*map(float, given), *[0] * count][:count], np.float32)
        return weights

    def _respelled(self, mapping: Mapping) -> Mapping:
        """Gives each name the model's own coding of accents. Key faces from macOS have them as separate characters."""
        own = {*self.morphs.places, *self.morphs.expressions, *self.nodes.names}
        by_composed = {unicodedata.normalize("NFC", name): name for name in sorted(own)}

        def spelled(name: str) -> str:
            return name if name in own else by_composed.get(unicodedata.normalize("NFC", name), name)

        def mixes(section: dict[str, Mix]) -> dict[str, Mix]:
            return {key: {spelled(name): weight for name, weight in mix.items()} for key, mix in section.items()}

        return replace(
            mapping,
            visemes=mixes(mapping.visemes),
            shapes=mixes(mapping.shapes),
            emotions=mixes(mapping.emotions),
            bones={bone: label and spelled(label) for bone, label in mapping.bones.items()},
        )

    def _unknown(self, mapping: Mapping) -> list[tuple[str, str]]:
        mixes = (*mapping.visemes.values(), *mapping.shapes.values(), *mapping.emotions.values())
        morphs = [("morph", name) for mix in mixes for name in mix if name not in self.morphs]
        return morphs + [
            ("bone", label) for label in mapping.bones.values() if label and self.nodes.find(label) is None
        ]
