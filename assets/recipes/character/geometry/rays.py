"""Ray casting, to lay one surface on another and to bake shade."""

import numpy as np
from embreex.mesh_construction import TriangleMesh
from embreex.rtcore_scene import EmbreeScene

from .maths import MM, Array, Y, ramp, unit
from .mesh import Mesh

_DIRECTIONS = 256


class Obstacle:
    def __init__(self, *meshes: Mesh) -> None:
        self._scene = EmbreeScene(robust=True)
        TriangleMesh(self._scene, np.concatenate([m.positions[m.triangles] for m in meshes]).astype(np.float32))

    def distance(self, origins: Array, directions: Array) -> Array:
        """How far each ray goes before it hits. A ray that misses goes very far."""
        origins, directions = np.broadcast_arrays(origins, unit(directions))
        rays = (np.ascontiguousarray(array.reshape(-1, 3), dtype=np.float32) for array in (origins, directions))
        return np.asarray(self._scene.run(*rays, query="DISTANCE"), dtype=float).reshape(origins.shape[:-1])

    def hit(self, origins: Array, directions: Array) -> Array:
        return np.asarray(origins + unit(directions) * self.distance(origins, directions)[..., None])

    def locate(self, origins: Array, direction: Array) -> tuple[Array, Array]:
        """The triangle that each ray hits, or -1, and the shares of that triangle's corners in the point."""
        rays = (np.ascontiguousarray(array, dtype=np.float32) for array in np.broadcast_arrays(origins, direction))
        hits = self._scene.run(*rays, output=1)
        return hits["primID"], np.column_stack([1 - hits["u"] - hits["v"], hits["u"], hits["v"]])

    def openness(self, mesh: Mesh, *, reach: float = 0.3) -> Array:
        """The share of a studio's soft light, strongest from above and in front, that gets to each vertex."""
        normals = mesh.normals()
        origins = mesh.positions + 0.25 * MM * normals
        seen, total = np.zeros((2, len(normals)))
        for direction in _sphere():
            strength = 1 + 0.5 * direction @ Y + 16 * max(direction @ unit(np.array([-0.4, 0.6, 1])), 0) ** 14
            weight = strength * np.maximum(normals @ direction, 0)
            facing = weight > 0
            seen[facing] += weight[facing] * ramp(self.distance(origins[facing], direction), reach / 3, reach)
            total += weight
        return np.asarray(seen / np.maximum(total, 1e-9))


def _sphere() -> Array:
    """Evenly spread directions, on a Fibonacci spiral."""
    steps = np.arange(_DIRECTIONS) + 0.5
    height, turn = 1 - 2 * steps / _DIRECTIONS, np.pi * (1 + 5**0.5) * steps
    radius = np.sqrt(1 - height**2)
    return np.column_stack([radius * np.cos(turn), height, radius * np.sin(turn)])
