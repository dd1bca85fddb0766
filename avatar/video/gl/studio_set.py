"""Draws the studio's built-in set, with the shader that the program page uses. It needs a current OpenGL context."""

import math

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL
from OpenGL.GL.shaders import compileProgram, compileShader
from PIL import Image
from scipy.signal import fftconvolve

from ...resources import asset
from ..layer import Layer
from ..planning.stage import SetView

_VERTEX = """#version 330 core
uniform vec3 ahead, right, up;
out vec3 ray;
void main() {
  vec2 corner = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
  // Upside down, since OpenGL counts rows from the bottom.
  ray = ahead + corner.x * right - corner.y * up;
  gl_Position = vec4(corner, 0.0, 1.0);
}"""
_FRAGMENT = """#version 330 core
%s
uniform vec3 eye;
in vec3 ray;
out vec4 colour;
void main() { colour = vec4(studioSet(eye, normalize(ray)), 1.0); }"""

# A blurred set is drawn smaller, so that the blur's radius is about this many pixels, but not so small as to lose the
# windows.
_RADIUS, _FEWEST_ROWS = 4, 270
# Blurring a high power of the colours lets lamps spread into discs, as they do in a lens.
_POWER = 3


class StudioSet:
    def __init__(self, size: tuple[int, int]) -> None:
        self._size = size
        self._vertex_array, self._framebuffer = GL.glGenVertexArrays(1), GL.glGenFramebuffers(1)
        self._store = GL.glGenRenderbuffers(1)
        GL.glBindVertexArray(self._vertex_array)
        fragment = compileShader(_FRAGMENT % asset("set/set.glsl").read_text("utf-8"), GL.GL_FRAGMENT_SHADER)
        self._program = compileProgram(compileShader(_VERTEX, GL.GL_VERTEX_SHADER), fragment, validate=False)
        # Without dither, so dark a gradient shows as rings.
        self._dither = np.random.default_rng(0).random(size[::-1], np.float32)

    def draw(self, view: SetView) -> Layer:
        width, height = self._size
        rows = min(max(round(_RADIUS / view.softness), _FEWEST_ROWS), height) if view.softness else height
        radius, columns = view.softness * rows, max(round(width * rows / height), 1)
        margin = math.ceil(radius)
        colours = self._drawn(view, (columns, rows), margin)
        if margin:
            steps = np.arange(-margin, margin + 1, dtype=np.float32)
            disc = (radius + 0.5 - np.hypot(*np.meshgrid(steps, steps))).clip(0, 1)[..., None]
            colours = fftconvolve(colours**_POWER, disc / disc.sum(), "valid", axes=(0, 1)).clip(0) ** (1 / _POWER)
        pixels = np.empty((height, width, 3), np.uint8)
        for channel in range(3):
            plane = 254 * colours[..., channel].clip(0, 1)
            if rows < height:
                plane = np.asarray(Image.fromarray(plane).resize(self._size, Image.Resampling.BILINEAR))
            np.add(plane, self._dither, out=pixels[..., channel], casting="unsafe")
        return Layer(0, 0, pixels)

    def delete(self) -> None:
        GL.glUseProgram(0)
        GL.glDeleteProgram(self._program)
        GL.glDeleteVertexArrays(1, [self._vertex_array])
        GL.glDeleteFramebuffers(1, [self._framebuffer])
        GL.glDeleteRenderbuffers(1, [self._store])

    def _drawn(self, view: SetView, size: tuple[int, int], margin: int) -> NDArray[np.float32]:
        """(rows, columns, 3), with `margin` more pixels on every side."""
        columns, rows = size[0] + 2 * margin, size[1] + 2 * margin
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._framebuffer)
        GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, self._store)
        GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, GL.GL_RGBA32F, columns, rows)
        GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, GL.GL_COLOR_ATTACHMENT0, GL.GL_RENDERBUFFER, self._store)
        GL.glViewport(0, 0, columns, rows)
        for test in (GL.GL_DEPTH_TEST, GL.GL_BLEND, GL.GL_CULL_FACE):
            GL.glDisable(test)
        GL.glUseProgram(self._program)
        right, up = np.multiply(view.right, columns / size[0]), np.multiply(view.up, rows / size[1])
        for name, vector in {"eye": view.eye, "ahead": view.ahead, "right": right, "up": up}.items():
            GL.glUniform3f(GL.glGetUniformLocation(self._program, name), *vector)
        GL.glUniform4f(GL.glGetUniformLocation(self._program, "spots"), *view.spots)
        GL.glBindVertexArray(self._vertex_array)
        GL.glDrawArrays(GL.GL_TRIANGLES, 0, 3)
        pixels = np.empty((rows, columns, 4), np.float32)
        GL.glReadPixels(0, 0, columns, rows, GL.GL_RGBA, GL.GL_FLOAT, pixels)
        return pixels[..., :3]
