"""A framebuffer of twice the size, of which only the part that the character covers is reduced and read.

In software this is no slower than multisampling, and it smooths highlights and cut-out hair as well as outlines.
"""

import numpy as np
from OpenGL import GL

from visemes import InputError

from ..layer import Box, Layer

_SCALE = 2


class Canvas:
    def __init__(self, size: tuple[int, int]) -> None:
        largest = int(GL.glGetIntegerv(GL.GL_MAX_RENDERBUFFER_SIZE)) // _SCALE
        if max(size) > largest:
            raise InputError(f"this graphics driver draws at most {largest} pixels a side; give a smaller --size")
        self._size = size
        self._drawn, self._reduced = GL.glGenFramebuffers(2)
        self._stores = GL.glGenRenderbuffers(3)
        attachments = (
            (self._drawn, GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8, _SCALE),
            (self._drawn, GL.GL_DEPTH_ATTACHMENT, GL.GL_DEPTH_COMPONENT24, _SCALE),
            (self._reduced, GL.GL_COLOR_ATTACHMENT0, GL.GL_RGBA8, 1),
        )
        for store, (framebuffer, attachment, layout, scale) in zip(self._stores, attachments, strict=True):
            GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, framebuffer)
            GL.glBindRenderbuffer(GL.GL_RENDERBUFFER, store)
            GL.glRenderbufferStorage(GL.GL_RENDERBUFFER, layout, scale * size[0], scale * size[1])
            GL.glFramebufferRenderbuffer(GL.GL_FRAMEBUFFER, attachment, GL.GL_RENDERBUFFER, store)

    def clear(self) -> None:
        GL.glBindFramebuffer(GL.GL_FRAMEBUFFER, self._drawn)
        GL.glViewport(0, 0, _SCALE * self._size[0], _SCALE * self._size[1])
        GL.glDepthMask(True)
        GL.glClearColor(0, 0, 0, 0)
        GL.glClear(GL.GL_COLOR_BUFFER_BIT | GL.GL_DEPTH_BUFFER_BIT)

    def read(self, box: Box) -> Layer:
        left, top, right, bottom = box
        # OpenGL counts rows from the bottom.
        corners = left, self._size[1] - bottom, right, self._size[1] - top
        GL.glBindFramebuffer(GL.GL_DRAW_FRAMEBUFFER, self._reduced)
        GL.glBlitFramebuffer(*(_SCALE * side for side in corners), *corners, GL.GL_COLOR_BUFFER_BIT, GL.GL_LINEAR)
        GL.glBindFramebuffer(GL.GL_READ_FRAMEBUFFER, self._reduced)
        pixels = np.empty((bottom - top, right - left, 4), np.uint8)
        GL.glReadPixels(*corners[:2], right - left, bottom - top, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
        return Layer(left, top, pixels[::-1])

    def delete(self) -> None:
        GL.glDeleteFramebuffers(2, [self._drawn, self._reduced])
        GL.glDeleteRenderbuffers(3, self._stores)
