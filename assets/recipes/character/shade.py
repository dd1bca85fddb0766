"""Bakes soft shadows into vertex colours, so that the character has depth under any lights."""

from collections.abc import Sequence

import numpy as np

from .geometry.maths import Array
from .geometry.mesh import Mesh
from .geometry.rays import Obstacle
from .material import Part

# Shade is baked with the mouth ajar and the lids a little lowered, or the creases that open would be black.
_POSE = {"jawOpen": 0.35, "eyeBlinkLeft": 0.2, "eyeBlinkRight": 0.2}

# For each material, the power of the openness in red, green and blue. Light bleeds through skin, and reddens shade.
_FALLOFF = {
    "skin": (0.74, 0.94, 0.98),
    "hair": (0.7, 0.78, 0.8),
    "cloth": (0.8, 0.8, 0.8),
}
# Light passes through hair, and most of all through its loose ends.
_LEAST_LIGHT = {"Hair": 0.2, "Strands": 0.45}


def bake_shade(parts: Sequence[Part]) -> None:
    solid = [part for part in parts if part.material.surface in _FALLOFF]
    obstacle = Obstacle(*(part.mesh.posed(_POSE) for part in solid if not part.material.blended))
    for part in solid:
        openness = _blurred(part.mesh, obstacle.openness(part.mesh.posed(_POSE)), 6 if part.name == "Top" else 3)
        surface = part.material.surface
        light = np.clip(1.06 * openness, _LEAST_LIGHT.get(part.name, 0.02), 1)
        part.mesh.layers["colour"] *= light[:, None] ** np.array(_FALLOFF[surface])


def _blurred(mesh: Mesh, values: Array, rounds: int) -> Array:
    """Smooths across seams too, where two vertices share a place and a normal."""
    keys = np.hstack([mesh.positions, mesh.normals()]).round(5)
    _, first, twin = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return np.asarray(Mesh(mesh.positions[first], twin[mesh.triangles]).smoothed(values[first], rounds)[twin])
