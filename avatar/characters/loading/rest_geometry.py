"""Where a model's vertices lie at rest, and what moves them."""

from dataclasses import dataclass

import numpy as np

from .container import Array, Json, item
from .model import Model
from .morphs import Place
from .nodes import Nodes

# A finer mesh is subsampled to this many vertices, which is enough for measuring it.
_MOST_VERTICES = 20_000


@dataclass(frozen=True)
class _Part:
    """Each `step`th vertex of a primitive. It hangs on `nodes` by `shares`, and `axes` take its shifts to the world."""

    mesh: int
    source: Json
    step: int
    span: slice
    nodes: Array
    shares: Array
    axes: Array


class RestGeometry:
    """`points` is (vertices, 3), in the world. Other arrays have a row for each of them."""

    def __init__(self, model: Model, nodes: Nodes) -> None:
        self._model, self._nodes = model, nodes
        self.world = nodes.world()
        self._parts: list[_Part] = []
        points = []
        for index in nodes.shown:
            node = model.document["nodes"][index]
            seen = set()
            for primitive in model.primitives(node["mesh"]):
                attributes = primitive.attributes
                # Primitives may share their vertices.
                if "POSITION" not in attributes or primitive.source["attributes"]["POSITION"] in seen:
                    continue
                seen.add(primitive.source["attributes"]["POSITION"])
                step = len(attributes["POSITION"]) // _MOST_VERTICES + 1
                rest = attributes["POSITION"][::step]
                if "skin" in node and "JOINTS_0" in attributes:
                    joints, shares = attributes["JOINTS_0"][::step], attributes["WEIGHTS_0"][::step]
                    owners, bound = self._skin(node["skin"])
                    joints = np.where(shares > 0, joints, 0)
                    owners, matrices = owners[joints], np.einsum("vj,vjab->vab", shares, bound[joints])
                else:
                    owners, shares = np.full((len(rest), 1), index), np.ones((len(rest), 1))
                    matrices = np.broadcast_to(self.world[index, :3].astype(np.float32), (len(rest), 3, 4))
                start = self._parts[-1].span.stop if self._parts else 0
                span, axes = slice(start, start + len(rest)), matrices[..., :3]
                self._parts.append(_Part(node["mesh"], primitive.source, step, span, owners, shares, axes))
                points.append(np.einsum("vab,vb->va", axes, rest) + matrices[..., 3])
        self.points: Array = np.concatenate(points).astype(float)
        if not np.isfinite(self.points).all():
            raise ValueError("a vertex's place is not a number")

    def follows(self, node: int) -> Array:
        """Whether over half of each vertex's skin weight is on this node and its descendants."""
        carried = np.zeros(len(self.world), bool)
        carried[[node, *self._nodes.tree.below(node)]] = True
        return np.concatenate([(carried[part.nodes] * part.shares).sum(axis=1) > 0.5 for part in self._parts])

    def travel(self, weights: dict[Place, float]) -> Array:
        """How far these morphs move each vertex."""
        shifts = np.zeros_like(self.points)
        for part in self._parts:
            for (mesh, target), weight in weights.items():
                if mesh == part.mesh and (shift := self._model.morph(part.source, target)) is not None:
                    shifts[part.span] += weight * np.einsum("vab,vb->va", part.axes, shift[:: part.step])
        return np.asarray(np.nan_to_num(np.linalg.norm(shifts, axis=1), posinf=0))

    def _skin(self, index: int) -> tuple[Array, Array]:
        skin = item(self._model.document["skins"], index)
        joints = np.array(skin["joints"])
        matrices = self.world[joints]
        if "inverseBindMatrices" in skin:
            inverses = self._model.accessor(skin["inverseBindMatrices"])[: len(joints)]
            matrices = matrices @ inverses.reshape(-1, 4, 4).transpose(0, 2, 1)
        return joints, matrices[:, :3].astype(np.float32)
