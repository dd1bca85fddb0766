"""A model's tree of nodes, at rest and posed."""

from collections.abc import Mapping

import numpy as np

from ...body.quaternions import IDENTITY, from_matrix, rotate, unit
from ...body.rigging.tree import Tree
from ..limits import MAX_DEPTH, check_limit
from .container import Array, Json, item

Poses = Mapping[int, Array]


class Nodes:
    """Arrays have a row for each node. `shown` are the scene's nodes that have a mesh, and `joints` those in skins."""

    def __init__(self, document: Json, *, name: str) -> None:
        nodes = document["nodes"]
        self.names = [str(node.get("name") or "") for node in nodes]
        self.parents: list[int | None] = [None] * len(nodes)
        for parent, node in enumerate(nodes):
            for child in node.get("children", []):
                if item(self.parents, child) is not None:
                    raise ValueError("a node has two parents")
                self.parents[child] = parent
        self.tree = Tree(self.parents)
        if len(self.tree.order) < len(nodes):
            raise ValueError("a node is its own ancestor")
        check_limit(name, "levels of nodes", max(self.tree.depths), MAX_DEPTH)

        self.translations, self.rotations, self.scales = map(np.array, zip(*map(_transform, nodes), strict=True))
        if not all(np.isfinite(part).all() for part in (self.translations, self.rotations, self.scales)):
            raise ValueError("a node's place is not a number")
        self.local = _matrices(self.translations, self.rotations, self.scales)
        self.joints = {joint for skin in document.get("skins", []) for joint in skin["joints"]}

        scenes = document.get("scenes")
        listed = item(scenes, document.get("scene", 0)).get("nodes", []) if scenes else self.tree.order
        in_scene = set()
        for node in listed:
            item(nodes, node)
            in_scene.add(node)
        for node in self.tree.order:
            if self.parents[node] in in_scene:
                in_scene.add(node)
        self.shown = [node for node in sorted(in_scene) if "mesh" in nodes[node]]
        depths = np.array(self.tree.depths)
        levels = [np.flatnonzero(depths == depth) for depth in range(1, depths.max() + 1)]
        self._levels = [(level, np.array([self.parents[node] for node in level])) for level in levels]

    def world(self, rotations: Poses | None = None, translations: Poses | None = None) -> Array:
        """(nodes, 4, 4), with these local rotations and translations in place of those at rest."""
        turned, moved = self.rotations.copy(), self.translations.copy()
        for rows, changes in ((turned, rotations), (moved, translations)):
            if changes:
                rows[list(changes)] = list(changes.values())
        world = _matrices(moved, turned, self.scales)
        for level, parents in self._levels:
            world[level] = world[parents] @ world[level]
        return world

    def label(self, node: int) -> str:
        """What a mapping file calls a node: its name if no other has it, else its number."""
        name = self.names[node]
        return name if name and self.names.count(name) == 1 else f"{name}#{node}"

    def find(self, label: str) -> int | None:
        named = [node for node, name in enumerate(self.names) if label in (name, f"{name}#{node}")]
        return max(named, key=self.joints.__contains__, default=None)


def rotation_matrix(rotations: Array) -> Array:
    return np.swapaxes(rotate(rotations[..., None, :], np.eye(3)), -1, -2)


def _transform(node: Json) -> tuple[Array, Array, Array]:
    if "matrix" in node:
        matrix = np.array(node["matrix"], float).reshape(4, 4).T
        sign = -1 if np.linalg.det(matrix[:3, :3]) < 0 else 1
        return matrix[:3, 3], from_matrix(matrix[:3, :3]), sign * np.linalg.norm(matrix[:3, :3], axis=0)
    rotation = np.array(node.get("rotation", IDENTITY), float).reshape(4)
    return (
        np.array(node.get("translation", (0, 0, 0)), float).reshape(3),
        unit(rotation) if rotation.any() else IDENTITY,
        np.array(node.get("scale", (1, 1, 1)), float).reshape(3),
    )


def _matrices(translations: Array, rotations: Array, scales: Array) -> Array:
    matrices = np.tile(np.eye(4), (len(scales), 1, 1))
    matrices[:, :3, :3] = rotation_matrix(rotations) * scales[:, None, :]
    matrices[:, :3, 3] = translations
    return matrices
