"""Morph targets, kept as the few vertices that each one moves."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

Floats = NDArray[np.float32]

# A smaller change in a component of a unit normal is not visible, and is dropped.
_LEAST_TURN = 1e-3


def smooth_normals(positions: Floats, triangles: NDArray[np.intp]) -> Floats:
    """Each vertex's triangles count by their area, as on the page."""
    a, b, c = positions[triangles.T]
    faces = np.cross(b - a, c - a).T
    sums = np.stack([np.bincount(triangles.ravel(), axis.repeat(3), len(positions)) for axis in faces], axis=1)
    normals: Floats = (sums / np.maximum(np.linalg.norm(sums, axis=1, keepdims=True), 1e-30)).astype(np.float32)
    return normals


@dataclass(frozen=True, eq=False)
class SparseMorphs:
    # How far each vertex can go along each axis, with room for several targets at once.
    reach: Floats
    # The rows of the mesh that any target moves.
    moved: slice
    _rest: Floats
    _targets: list[int]
    _table: sparse.csr_array

    @classmethod
    def of(
        cls, rest: Floats, triangles: NDArray[np.intp], targets: Iterable[tuple[int, Floats, Floats | None]]
    ) -> "SparseMorphs | None":
        """`rest` is (vertices, 6). A target is its number and its shifts of position, and of normal if it has them."""
        positions = rest[:, :3]
        at_rest = smooth_normals(positions, triangles)
        largest, second = np.zeros((2, len(rest), 3), np.float32)
        rows = {}
        for target, shifts, turns in targets:
            if turns is None:
                # Otherwise a blink or a pucker would keep the shading of rest.
                turns = smooth_normals(positions + shifts, triangles) - at_rest
            turns = np.where(abs(turns) > _LEAST_TURN, turns, 0)
            rows[target] = sparse.csr_array(np.hstack([shifts, turns]).reshape(1, -1))
            largest, second = np.maximum(largest, abs(shifts)), np.maximum(second, np.minimum(largest, abs(shifts)))
        table = sparse.vstack(list(rows.values()), format="csr") if rows else None
        if table is None or not table.nnz:
            return None
        start, stop = int(table.indices.min()) // 6, int(table.indices.max()) // 6 + 1
        reach = 1.5 * (largest + second)
        return cls(reach, slice(start, stop), rest[start:stop], list(rows), table[:, 6 * start : 6 * stop])

    def vertices(self, weights: Floats) -> Floats:
        """The rows `moved` of the morphed mesh."""
        weights = weights[self._targets].astype(np.float32)
        active = np.flatnonzero(weights)
        shifts: Floats = weights[active] @ self._table[active]
        return self._rest + shifts.reshape(-1, 6)
