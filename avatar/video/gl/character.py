"""Draws a character in a pose. It needs a current OpenGL context."""

import numpy as np
from OpenGL import GL
from trimesh.transformations import quaternion_matrix

from ...characters import Character
from ..layer import Layer
from ..planning.camera import Proportions
from ..planning.poses import Pose
from ..shadow import with_shadow
from .canvas import Canvas
from .geometry import Geometry
from .material_settings import face_uniforms, settings_of
from .materials import Material, Programs
from .mesh import Mesh
from .textures import Textures

_NOTHING = Layer(0, 0, np.zeros((1, 1, 4), np.uint8))


class CharacterRenderer:
    def __init__(self, character: Character, size: tuple[int, int], *, shadow: bool) -> None:
        self._character = character
        self._proportions = Proportions.of(character.table)
        self._has_shadow = shadow and self._proportions.has_body
        self._facing = quaternion_matrix(np.roll(character.table["facing"], 1))
        self._canvas, self._programs, self._textures = Canvas(size), Programs(), Textures(character)
        self._meshes = []
        document = character.model.document
        for node in character.nodes.shown:
            for primitive in character.model.primitives(document["nodes"][node]["mesh"]):
                if "POSITION" in primitive.attributes and len(primitive.triangles):
                    index = primitive.source.get("material")
                    settings = settings_of(document, index, has_colours="COLOR_0" in primitive.attributes)
                    geometry = Geometry(character, node, primitive, may_reorder=settings.alpha_mode != "BLEND")
                    material = Material(settings, self._programs, self._textures, is_skinned=geometry.is_skinned)
                    self._meshes.append(Mesh(geometry, material))

    def draw(self, pose: Pose) -> Layer:
        rig = self._character.rig.pose(pose.face, pose.body)
        world = pose.turn @ self._facing @ self._character.nodes.world(rig.rotations, rig.translations)
        camera = pose.camera
        palettes = [mesh.geometry.palette(world) for mesh in self._meshes]
        bounds = [mesh.geometry.patches.bounds(palette) for mesh, palette in zip(self._meshes, palettes, strict=True)]
        spans = [camera.spans(boxes) for boxes in bounds]
        box = camera.box(np.concatenate(spans)) if spans else None
        if box is None:
            return _NOTHING

        def draw_order(index: int) -> tuple[bool, int, float]:
            """Opaque meshes come first. Transparent ones follow, from back to front."""
            settings = self._meshes[index].settings
            return (
                (True, settings.queue, bounds[index][..., 2].mean())
                if settings.alpha_mode == "BLEND"
                else (False, 0, 0)
            )

        self._canvas.clear()
        GL.glEnable(GL.GL_DEPTH_TEST)
        GL.glDepthFunc(GL.GL_LEQUAL)
        GL.glBlendFuncSeparate(GL.GL_SRC_ALPHA, GL.GL_ONE_MINUS_SRC_ALPHA, GL.GL_ONE, GL.GL_ONE_MINUS_SRC_ALPHA)
        for index in sorted(range(len(self._meshes)), key=draw_order):
            mesh, seen = self._meshes[index], camera.sees(spans[index])
            if seen.any():
                uniforms = {"toScreen": camera.to_screen, "eye": camera.eye, **face_uniforms(mesh.settings, pose.face)}
                mesh.material.use(uniforms, rig.textures.get(mesh.settings.material))
                mesh.draw(palettes[index], rig.weights.get(mesh.geometry.node, mesh.geometry.default_weights), seen)
        layer = self._canvas.read(box)
        return with_shadow(layer, np.concatenate(bounds), camera, self._proportions) if self._has_shadow else layer

    def delete(self) -> None:
        for mesh in self._meshes:
            mesh.delete()
        self._programs.delete()
        self._textures.delete()
        self._canvas.delete()
