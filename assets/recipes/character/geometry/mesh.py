"""A triangle mesh whose colours, skin weights and morphs follow it through every edit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from .maths import Array, unit


@dataclass
class Mesh:
    positions: Array  # (vertices, 3)
    triangles: Array  # (triangles, 3)
    layers: dict[str, Array] = field(default_factory=dict)  # a row for each vertex: uv, colour, skin, normal
    morphs: dict[str, Array] = field(default_factory=dict)  # offsets, (vertices, 3)

    def blended(self, matrix: Any, triangles: Array) -> Self:
        """A mesh whose vertices are the mixes of these that the rows of `matrix` give."""
        return type(self)(
            matrix @ self.positions,
            triangles,
            {name: matrix @ values for name, values in self.layers.items()},
            {name: matrix @ offsets for name, offsets in self.morphs.items()},
        )

    def picked(self, vertices: Array, triangles: Array) -> Self:
        return self.blended(sparse.eye_array(len(self.positions), format="csr")[vertices], triangles)

    def only(self, keep: Array) -> Self:
        """The chosen triangles, without the vertices that they do not use."""
        used, triangles = np.unique(self.triangles[keep], return_inverse=True)
        return self.picked(used, triangles.reshape(-1, 3))

    def posed(self, weights: Mapping[str, float]) -> Self:
        offsets = (weight * self.morphs[name] for name, weight in weights.items() if name in self.morphs)
        return replace(self, positions=sum(offsets, self.positions))

    def scaled(self, factor: float) -> Self:
        morphs = {name: factor * offsets for name, offsets in self.morphs.items()}
        return replace(self, positions=factor * self.positions, morphs=morphs)

    def painted(self, colours: Array) -> Self:
        return replace(self, layers=self.layers | {"colour": np.broadcast_to(colours, self.positions.shape).copy()})

    def normals(self) -> Array:
        if "normal" in self.layers:
            return unit(self.layers["normal"])
        a, b, c = self.positions[self.triangles.T]
        normals = np.zeros_like(self.positions)
        np.add.at(normals, self.triangles, np.cross(b - a, c - a)[:, None])
        return unit(normals)

    def edges(self) -> Array:
        """Each side of each triangle, in its winding."""
        return np.stack([self.triangles, np.roll(self.triangles, -1, axis=1)], axis=-1).reshape(-1, 2)

    def border(self) -> Array:
        """The edges that only one triangle has."""
        edges = self.edges()
        _, inverse, counts = np.unique(np.sort(edges), axis=0, return_inverse=True, return_counts=True)
        return np.asarray(edges[counts[inverse] == 1])

    def smoothed(self, values: Array, rounds: int, *, amount: Array | float = 0.5) -> Array:
        """Moves each vertex's value toward the mean of its neighbours', again and again."""
        for _ in range(rounds):
            values = values + (amount * (self._neighbours @ values - values).T).T
        return values

    @cached_property
    def _neighbours(self) -> Any:
        edges = self.edges()
        links = sparse.csr_array((np.ones(len(edges)), edges.T), shape=(len(self.positions),) * 2)
        links = links + links.T
        links = links + sparse.diags_array(1.0 * (links.sum(axis=1) == 0))  # a loose vertex stays put
        return sparse.diags_array(1 / links.sum(axis=1)) @ links


def triangulate(quads: Array) -> Array:
    return np.concatenate([quads[:, [0, 1, 2]], quads[:, [0, 2, 3]]])


def grid(points: Array, *, closed: bool = False) -> Mesh:
    """A sheet through (rows, columns, 3) points, facing along row x column. `closed` joins each row into a ring."""
    index = np.arange(points[..., 0].size).reshape(points.shape[:2])
    if closed:
        index = np.hstack([index, index[:, :1]])
    quads = np.stack([index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]], axis=-1)
    return Mesh(points.reshape(-1, 3), triangulate(quads.reshape(-1, 4)))


def join(meshes: Sequence[Mesh]) -> Mesh:
    """One mesh out of several that have the same layers. A morph that one of them lacks leaves it still."""
    starts = np.cumsum([0, *(len(mesh.positions) for mesh in meshes[:-1])])
    morph_names = dict.fromkeys(name for mesh in meshes for name in mesh.morphs)
    return Mesh(
        np.concatenate([mesh.positions for mesh in meshes]),
        np.concatenate([mesh.triangles + start for mesh, start in zip(meshes, starts, strict=True)]),
        {name: np.concatenate([mesh.layers[name] for mesh in meshes]) for name in meshes[0].layers},
        {name: np.concatenate([m.morphs.get(name, 0 * m.positions) for m in meshes]) for name in morph_names},
    )
