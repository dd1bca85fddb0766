"""The geometry of one primitive: what its morphs move, and which joints carry it."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from visemes import InputError

from ...characters import Character
from ...characters.loading.model import Primitive
from .morphs import Floats, SparseMorphs, smooth_normals
from .patches import Indices, Patches

# As in figure.vert.
MAX_JOINTS = 1024


class Geometry:
    """`rest` is (vertices, 6): position and normal. `joints` and `weights` are (vertices, 4)."""

    def __init__(self, character: Character, node: int, primitive: Primitive, *, may_reorder: bool) -> None:
        model, self.node, self.attributes = character.model, node, primitive.attributes
        owner = model.document["nodes"][node]
        positions, triangles = np.nan_to_num(self.attributes["POSITION"]), primitive.triangles.astype(np.intp)
        normals = self.attributes.get("NORMAL")
        self.rest = np.hstack([positions, smooth_normals(positions, triangles) if normals is None else normals])

        targets = range(len(primitive.source.get("targets", [])))
        given = owner.get("weights") or model.document["meshes"][owner["mesh"]].get("weights", [])
        self.default_weights = np.array([*given, *[0] * len(targets)], np.float32)[: len(targets)]
        driven = {morph["target"] for morph in character.table["morphs"] if morph["node"] == node}

        def shifts() -> Iterator[tuple[int, Floats, Floats | None]]:
            for target in targets:
                is_used = target in driven or self.default_weights[target]
                if is_used and (moves := model.morph(primitive.source, target)) is not None and moves.any():
                    yield target, np.nan_to_num(moves), model.morph(primitive.source, target, "NORMAL")

        self.morphs = SparseMorphs.of(self.rest, triangles, shifts())

        self.is_skinned = "skin" in owner and {"JOINTS_0", "WEIGHTS_0"} <= self.attributes.keys()
        self._joint_nodes, self._inverse_binds = np.array([node]), np.eye(4, dtype=np.float32)[None]
        self.joints: Indices = np.zeros((len(positions), 4), np.intp)
        self.weights: Floats = np.eye(1, 4, dtype=np.float32).repeat(len(positions), axis=0)
        if self.is_skinned:
            skin = model.document["skins"][owner["skin"]]
            used, self.joints, self.weights = _influences(self.attributes)
            if len(used) > MAX_JOINTS:
                raise InputError(f"{character.name}: one mesh is skinned to over {MAX_JOINTS} joints; split it")
            self._joint_nodes = np.array(skin["joints"])[used]
            if "inverseBindMatrices" in skin:
                self._inverse_binds = model.accessor(skin["inverseBindMatrices"]).reshape(-1, 4, 4)[used].mT
        reach = self.morphs.reach if self.morphs else np.zeros_like(positions)
        self.patches = Patches(
            positions - reach, positions + reach, triangles, self.joints, self.weights, may_reorder=may_reorder
        )

    def palette(self, world: NDArray[np.float64]) -> Floats:
        """(joints, 3, 4), from the world matrix of every node."""
        return np.ascontiguousarray((world[self._joint_nodes] @ self._inverse_binds)[:, :3], np.float32)


def _influences(attributes: dict[str, Floats]) -> tuple[Indices, Indices, Floats]:
    """The joints that are used, and each vertex's four strongest among them with their weights."""
    sets = [number for number in range(4) if {f"JOINTS_{number}", f"WEIGHTS_{number}"} <= attributes.keys()]
    joints, weights = (np.hstack([attributes[f"{name}_{number}"] for number in sets]) for name in ("JOINTS", "WEIGHTS"))
    weights = np.nan_to_num(weights).clip(0)
    strongest = np.argsort(-weights, axis=1, kind="stable")[:, :4]
    joints, weights = np.take_along_axis(joints, strongest, 1), np.take_along_axis(weights, strongest, 1)
    # A vertex without weights goes with its first joint, as on the page.
    weights[weights[:, 0] == 0, 0] = 1
    used, places = np.unique(np.where(weights > 0, joints, joints[:, :1]), return_inverse=True)
    return used, places.reshape(-1, 4), weights / weights.sum(axis=1, keepdims=True)
