"""The bones that VMC moves, as a receiver's model has them."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from visemes import InputError

from ....body.quaternions import IDENTITY, Array, from_matrix, inverse, multiply
from ....characters import load_character

_HUMANOID = {"Head": "head", "LeftEye": "leftEye", "RightEye": "rightEye"}


class ModelBone(NamedTuple):
    """`position` is in Unity's axes. A normalised turn q is `before * q * after` in the bone's own."""

    position: tuple[float, ...]
    before: Array
    after: Array

    def original(self, turn: Sequence[float]) -> list[float]:
        rotation: list[float] = multiply(self.before, np.array(turn), self.after).tolist()
        return rotation


def read_bones(path: Path) -> dict[str, ModelBone]:
    """By their names in Unity. UniVRM keeps a VRM 1 model's rest rotations, while VRM 0 has none."""
    character = load_character(path, need_mouth=False)
    extensions = character.model.document.get("extensions", {})
    if not {"VRM", "VRMC_vrm"} & extensions.keys():
        raise InputError(f"{path}: is not a VRM model; name the .vrm file that the receiver shows")
    is_vrm_1, nodes = "VRMC_vrm" in extensions, character.nodes
    world = from_matrix(nodes.world()[:, :3, :3])
    bones = {}
    for name, bone in _HUMANOID.items():
        if (node := character.table["humanoid"].get(bone)) is not None:
            parent = nodes.parents[node]
            before = inverse(world[parent]) if is_vrm_1 and parent is not None else IDENTITY
            position = nodes.translations[node] * ((-1, 1, 1) if is_vrm_1 else (1, 1, -1))
            bones[name] = ModelBone(tuple(position.tolist()), before, world[node] if is_vrm_1 else IDENTITY)
    return bones
