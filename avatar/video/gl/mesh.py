"""One primitive of a character in the graphics driver. Morphs are applied here, and joints by the shaders."""

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL

from .geometry import MAX_JOINTS, Geometry
from .materials import Material
from .morphs import Floats

_JOINT_BYTES = 48
# figure.vert's locations: position and normal, which morphs move, then the attributes that stay as they are.
_MORPHED, _FIXED = 0, 2


class Mesh:
    def __init__(self, geometry: Geometry, material: Material) -> None:
        self.geometry, self.material, self.settings = geometry, material, material.settings
        self._vertex_array = GL.glGenVertexArrays(1)
        GL.glBindVertexArray(self._vertex_array)
        self._buffers = self._vertices, fixed, indices, self._palette = GL.glGenBuffers(4)
        _attach(self._vertices, _MORPHED, np.hsplit(geometry.rest, 2))
        _attach(fixed, _FIXED, self._fixed_attributes())
        GL.glBindBuffer(GL.GL_ELEMENT_ARRAY_BUFFER, indices)
        triangles = np.ascontiguousarray(geometry.patches.triangles, np.uint32)
        GL.glBufferData(GL.GL_ELEMENT_ARRAY_BUFFER, triangles.nbytes, triangles, GL.GL_STATIC_DRAW)
        GL.glBindBuffer(GL.GL_UNIFORM_BUFFER, self._palette)
        GL.glBufferData(GL.GL_UNIFORM_BUFFER, _JOINT_BYTES * MAX_JOINTS, None, GL.GL_DYNAMIC_DRAW)
        self._shown = np.zeros(0, np.float32)

    def draw(self, palette: Floats, weights: Floats, seen: NDArray[np.bool_]) -> None:
        """Draws the patches that are `seen`, with the material that is in use."""
        if (morphs := self.geometry.morphs) and not np.array_equal(weights, self._shown):
            self._shown = weights
            GL.glBindBuffer(GL.GL_ARRAY_BUFFER, self._vertices)
            moved = morphs.vertices(weights)
            GL.glBufferSubData(
                GL.GL_ARRAY_BUFFER, morphs.moved.start * self.geometry.rest[0].nbytes, moved.nbytes, moved
            )
        GL.glBindBufferBase(GL.GL_UNIFORM_BUFFER, 0, self._palette)
        GL.glBufferSubData(GL.GL_UNIFORM_BUFFER, 0, palette.nbytes, palette)
        GL.glFrontFace(GL.GL_CW if np.linalg.det(palette[0, :, :3]) < 0 else GL.GL_CCW)
        GL.glBindVertexArray(self._vertex_array)
        for start, stop in self.geometry.patches.runs(seen):
            GL.glDrawElements(GL.GL_TRIANGLES, 3 * (stop - start), GL.GL_UNSIGNED_INT, ctypes.c_void_p(12 * start))

    def delete(self) -> None:
        GL.glDeleteVertexArrays(1, [self._vertex_array])
        GL.glDeleteBuffers(len(self._buffers), self._buffers)

    def _fixed_attributes(self) -> list[NDArray[Any]]:
        geometry = self.geometry

        def padded(name: str | None, default: list[int]) -> Floats:
            """The default stands for an attribute that is absent, or for its last columns."""
            columns = np.tile(np.array(default, np.float32), (len(geometry.rest), 1))
            if name in geometry.attributes:
                given = geometry.attributes[name][:, : len(default)]
                columns[:, : given.shape[1]] = given
            return columns

        colours = padded("COLOR_0" if self.settings.takes_colours else None, [1, 1, 1, 1])
        coordinates = [padded(f"TEXCOORD_{number}", [0, 0]) for number in range(2)]
        return [padded("TANGENT", [1, 0, 0, 1]), *coordinates, colours, geometry.joints, geometry.weights]


def _attach(buffer: int, first_location: int, attributes: list[NDArray[Any]]) -> None:
    """Interleaves the attributes, each of shape (vertices, width), at successive locations."""
    rows, offset = np.ascontiguousarray(np.hstack(attributes), np.float32), 0
    GL.glBindBuffer(GL.GL_ARRAY_BUFFER, buffer)
    GL.glBufferData(GL.GL_ARRAY_BUFFER, rows.nbytes, rows, GL.GL_DYNAMIC_DRAW)
    for location, attribute in enumerate(attributes, first_location):
        width = attribute.shape[1]
        GL.glVertexAttribPointer(location, width, GL.GL_FLOAT, False, rows[0].nbytes, ctypes.c_void_p(offset))
        GL.glEnableVertexAttribArray(location)
        offset += width * rows.itemsize
