"""Patches of a mesh with their bounds, so that what is out of shot is never drawn."""

import numpy as np
from numpy.typing import NDArray

from .morphs import Floats

Indices = NDArray[np.intp]


class Patches:
    """A patch is the triangles that one joint moves most. Without `may_reorder`, the whole mesh is one.

    A skinned vertex lies between the places where its joints would put it. So a box in each joint's space, round the
    vertices of the patch that the joint moves, bounds the patch in any pose.
    """

    def __init__(
        self, low: Floats, high: Floats, triangles: Indices, joints: Indices, weights: Floats, *, may_reorder: bool
    ) -> None:
        strongest = np.take_along_axis(joints, weights.argmax(axis=1)[:, None], axis=1)[:, 0]
        owners = strongest[triangles[:, 0]] * may_reorder
        self.triangles = triangles[np.argsort(owners, kind="stable")]
        _, sizes = np.unique(owners, return_counts=True)
        self._edges = np.append(0, sizes.cumsum())

        centres, halves, patch_joints = [], [], []
        for patch in np.split(self.triangles, self._edges[1:-1]):
            vertices = np.unique(patch)
            influences = np.where(weights[vertices] > 0, joints[vertices], -1)
            patch_joints.append(np.setdiff1d(influences, -1))
            for joint in patch_joints[-1]:
                moved = vertices[(influences == joint).any(axis=1)]
                least, most = low[moved].min(axis=0), high[moved].max(axis=0)
                centres.append([*(least + most) / 2, 1])
                halves.append([*(most - least) / 2, 0])
        self._joints = np.concatenate(patch_joints)
        self._firsts = np.cumsum([0, *map(len, patch_joints[:-1])])
        self._centres, self._halves = np.array(centres)[:, None], np.array(halves)[:, None]

    def bounds(self, palette: Floats) -> NDArray[np.float64]:
        """(patches, 2, 3): the least and greatest corners in the world, for joints' matrices (joints, 3, 4)."""
        matrices = palette[self._joints]
        centres, halves = np.vecdot(matrices, self._centres), np.vecdot(abs(matrices), self._halves)
        low, high = (
            np.minimum.reduceat(centres - halves, self._firsts),
            np.maximum.reduceat(centres + halves, self._firsts),
        )
        return np.stack([low, high], axis=1)

    def runs(self, wanted: NDArray[np.bool_]) -> list[list[int]]:
        """The start and stop, in `triangles`, of each run of wanted patches."""
        edges: list[list[int]] = (
            self._edges[np.flatnonzero(np.diff(wanted, prepend=0, append=0))].reshape(-1, 2).tolist()
        )
        return edges
