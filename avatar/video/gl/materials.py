"""Materials in the graphics driver. pyrender's own shaders have no skinning, toon shading or page-like skin."""

from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from OpenGL import GL
from OpenGL.GL.shaders import compileShader

from .lights import LIGHTS
from .material_settings import MaterialSettings, placement
from .textures import Textures

_SHADERS = Path(__file__).with_name("shaders")
_FLAGS = {"BLEND": "BLENDED", "MASK": "MASKED", "hair": "HAIR", "cloth": "CLOTH"}
# By how many numbers they take.
_SETTERS = {1: GL.glUniform1fv, 2: GL.glUniform2fv, 3: GL.glUniform3fv, 4: GL.glUniform4fv}


class Program:
    def __init__(self, fragment: str, flags: frozenset[str]) -> None:
        self.id = GL.glCreateProgram()
        for name, kind in (("figure.vert", GL.GL_VERTEX_SHADER), (fragment, GL.GL_FRAGMENT_SHADER)):
            version, _, body = (_SHADERS / name).read_text("utf-8").partition("\n")
            shader = compileShader("\n".join([version, *(f"#define {flag}" for flag in sorted(flags)), body]), kind)
            GL.glAttachShader(self.id, shader)
            # The driver frees it with the program.
            GL.glDeleteShader(shader)
        GL.glLinkProgram(self.id)
        if not GL.glGetProgramiv(self.id, GL.GL_LINK_STATUS):
            raise RuntimeError(f"the graphics driver cannot link {fragment}: {GL.glGetProgramInfoLog(self.id)!r}")
        self.location = cache(partial(GL.glGetUniformLocation, self.id))
        self._held: dict[int, bytes] = {}

    def located(self, uniforms: dict[str, Any]) -> dict[int, NDArray[np.float32]]:
        """The values of the uniforms that this program uses, by their locations."""
        found = {self.location(name): value for name, value in uniforms.items()}
        return {at: np.ascontiguousarray(value, np.float32) for at, value in found.items() if at >= 0}

    def use(self, located: dict[int, NDArray[np.float32]]) -> None:
        """Only changes are sent, since a call through PyOpenGL is slow."""
        GL.glUseProgram(self.id)
        for location, numbers in located.items():
            if self._held.get(location) != numbers.tobytes():
                self._held[location] = numbers.tobytes()
                if numbers.ndim == 2:
                    GL.glUniformMatrix4fv(location, 1, True, numbers)
                else:
                    _SETTERS[numbers.size](location, 1, numbers)


class Programs:
    """Materials that differ only in their numbers and textures share a program."""

    def __init__(self) -> None:
        self._linked: dict[tuple[str, frozenset[str]], Program] = {}

    def get(self, fragment: str, flags: list[str]) -> Program:
        if (key := (fragment, frozenset(flags))) not in self._linked:
            self._linked[key] = Program(*key)
        return self._linked[key]

    def delete(self) -> None:
        GL.glUseProgram(0)
        for program in self._linked.values():
            GL.glDeleteProgram(program.id)


class Material:
    """All the state for drawing with one material."""

    def __init__(self, settings: MaterialSettings, programs: Programs, textures: Textures, *, is_skinned: bool) -> None:
        self.settings = settings
        self._maps: dict[str, int] = {
            name: texture for name, place in settings.maps.items() if (texture := textures.get(place["index"]))
        }
        flags = [settings.model, *(f"{name.upper()}_MAP" for name in self._maps), *["SKINNED"] * is_skinned]
        flags += [flag for key, flag in _FLAGS.items() if key in (settings.alpha_mode, settings.surface)]
        self._program = programs.get("portrait.frag" if settings.model == "PORTRAIT" else "standard.frag", flags)
        self._fixed = self._program.located(LIGHTS | settings.uniforms | self._places(None))

    def use(self, uniforms: dict[str, Any], shift: NDArray[Any] | None) -> None:
        """`shift` is the offset and scale of its textures, where an expression moves them."""
        changing = self._program.located(uniforms if shift is None else uniforms | self._places(shift))
        self._program.use(self._fixed | changing)
        for unit, (name, texture) in enumerate(self._maps.items()):
            GL.glActiveTexture(GL.GL_TEXTURE0 + unit)
            GL.glBindTexture(GL.GL_TEXTURE_2D, texture)
            GL.glUniform1i(self._program.location(f"{name}Map"), unit)
        (GL.glDisable if self.settings.double_sided else GL.glEnable)(GL.GL_CULL_FACE)
        (GL.glEnable if self.settings.alpha_mode == "BLEND" else GL.glDisable)(GL.GL_BLEND)
        GL.glDepthMask(self.settings.writes_depth)

    def _places(self, shift: NDArray[Any] | None) -> dict[str, Any]:
        places = {name: placement(self.settings.maps[name], shift) for name in self._maps}
        return {f"{name}Place.{key}": value for name, place in places.items() for key, value in place.items()}
