"""Draws the pictures of a video. This is the work that is spread over worker processes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from visemes import InputError

from ..characters import Character
from .gl.context import open_context
from .layer import Layer
from .planning.poses import Picture, Pose

if TYPE_CHECKING:
    from .gl.character import CharacterRenderer
    from .gl.studio_set import StudioSet


class LayerRenderer:
    """Draws poses as layers. A layer depends only on its pose, so any worker may draw any pose."""

    def __init__(self, character: Character, size: tuple[int, int], *, shadow: bool) -> None:
        self._character, self._size, self._shadow = character, size, shadow
        self._renderer: CharacterRenderer | None = None

    def __call__(self, poses: Sequence[Pose]) -> list[Layer]:
        open_context()
        from OpenGL.error import GLError

        from .gl.character import CharacterRenderer

        try:
            self._renderer = self._renderer or CharacterRenderer(self._character, self._size, shadow=self._shadow)
            return [self._renderer.draw(pose) for pose in poses]
        except InputError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError, GLError) as error:
            # Loading a character does not check what only drawing reads.
            cause = f"a material, mesh or skin is damaged ({error!r:.100})"
            raise InputError(f"{self._character.name}: {cause}; export it again") from error

    def close(self) -> None:
        if self._renderer:
            self._renderer.delete()


class PictureRenderer:
    """Draws a layer for each character in a picture, and the set too if its view has changed."""

    def __init__(self, characters: Sequence[Character], size: tuple[int, int], *, shadow: bool) -> None:
        self._characters = [LayerRenderer(character, size, shadow=shadow) for character in characters]
        self._size = size
        self._set: StudioSet | None = None

    def __call__(self, pictures: Sequence[Picture]) -> list[tuple[Layer | None, list[Layer]]]:
        open_context()
        from .gl.studio_set import StudioSet

        drawn = []
        for poses, view in pictures:
            layers = [draw([pose])[0] for draw, pose in zip(self._characters, poses, strict=True) if pose]
            if view and not self._set:
                self._set = StudioSet(self._size)
            drawn.append((self._set.draw(view) if view and self._set else None, layers))
        return drawn

    def close(self) -> None:
        for renderer in self._characters:
            renderer.close()
        if self._set:
            self._set.delete()
