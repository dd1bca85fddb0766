"""A character's textures in the graphics driver."""

import numpy as np
from OpenGL import GL
from PIL import Image

from ...characters import Character

# Larger ones cost memory in every worker, and a video shows no more of them.
_LARGEST = 4096
_WRAP_AXES = {"wrapS": GL.GL_TEXTURE_WRAP_S, "wrapT": GL.GL_TEXTURE_WRAP_T}


class Textures:
    def __init__(self, character: Character) -> None:
        self._model = character.model
        self._loaded: dict[int, int] = {}

    def get(self, index: int) -> int | None:
        """The driver's number for the model's texture. None if it has no image."""
        if index not in self._loaded and (image := self._model.texture_image(index)) is not None:
            picture = Image.fromarray(self._model.image(image))
            picture.thumbnail((_LARGEST, _LARGEST))
            self._loaded[index] = int(GL.glGenTextures(1))
            GL.glBindTexture(GL.GL_TEXTURE_2D, self._loaded[index])
            pixels = np.asarray(picture)
            GL.glTexImage2D(GL.GL_TEXTURE_2D, 0, GL.GL_RGBA, *picture.size, 0, GL.GL_RGBA, GL.GL_UNSIGNED_BYTE, pixels)
            GL.glGenerateMipmap(GL.GL_TEXTURE_2D)
            for name, value in self._sampler(index).items():
                GL.glTexParameteri(GL.GL_TEXTURE_2D, name, value)
        return self._loaded.get(index)

    def delete(self) -> None:
        for texture in self._loaded.values():
            GL.glDeleteTextures(1, [texture])

    def _sampler(self, index: int) -> dict[int, int]:
        given = self._model.document["textures"][index].get("sampler")
        settings = {} if given is None else self._model.document["samplers"][given]
        wraps = (GL.GL_CLAMP_TO_EDGE, GL.GL_MIRRORED_REPEAT)
        return {
            GL.GL_TEXTURE_MAG_FILTER: GL.GL_NEAREST if settings.get("magFilter") == GL.GL_NEAREST else GL.GL_LINEAR,
            # Blending two levels would double the texels that a software driver reads.
            GL.GL_TEXTURE_MIN_FILTER: GL.GL_LINEAR_MIPMAP_NEAREST,
            **{name: int(settings[axis]) for axis, name in _WRAP_AXES.items() if settings.get(axis) in wraps},
        }
