"""Shapes MakeHuman's base mesh into a presenter."""

from dataclasses import dataclass

import numpy as np

from visemes.animation.curves import ARKIT_SHAPES

from ..geometry.maths import MIRROR, MM, Array, Y, blob, length, ramp
from ..geometry.mesh import Mesh, triangulate
from ..presenters import Presenter
from .skeleton import Skeleton, fit_skeleton
from .source import MakeHuman
from .topology import loops_around

# Clothes and hair are cut for one height, to which each figure is brought.
NECK_HEIGHT = 1.361
SOLE_THICKNESS = 12 * MM


@dataclass
class Figure:
    """The unsubdivided body with its helpers. Its vertices keep MakeHuman's numbering."""

    presenter: Presenter
    source: MakeHuman
    cage: Mesh
    skeleton: Skeleton

    def centre(self, group: str) -> Array:
        return np.asarray(self.cage.positions[self.source.vertices(group)].mean(axis=0))

    @property
    def face_origin(self) -> Array:
        """The point between the centres of the eyeballs."""
        return np.asarray(self.centre("helper-l-eye") * (0, 1, 1))

    def to_face(self, points: Array) -> Array:
        """Into face space, in which features are drawn: millimetres from `face_origin`."""
        return np.asarray((points - self.face_origin) / MM)

    def from_face(self, points: Array) -> Array:
        return np.asarray(points * MM + self.face_origin)

    def on_head(self, mesh: Mesh) -> Mesh:
        """Takes a mesh out of face space and ties it to the head bone."""
        layers = mesh.layers | {"skin": self.skeleton.rigid("Head", len(mesh.positions))}
        morphs = {name: offsets * MM for name, offsets in mesh.morphs.items()}
        return Mesh(self.from_face(mesh.positions), mesh.triangles, layers, morphs)


def shape_figure(source: MakeHuman, presenter: Presenter) -> Figure:
    natural = source.positions.copy()
    for folder, targets in presenter.targets.items():
        for pattern, weight in targets.items():
            for name in sorted({pattern.replace("*", side) for side in "lr"}):
                natural += weight * source.target(f"{folder}/{name}")
    for name in ARKIT_SHAPES:
        weight = presenter.resting_face.get(name.removesuffix("Left").removesuffix("Right"), 0)
        natural += weight * source.face_unit(name)
    natural -= natural[source.vertices("body"), 1].min() * Y
    scale = (NECK_HEIGHT - SOLE_THICKNESS) / fit_skeleton(source, natural)[0].joint("Neck")[1]
    natural = scale * natural + SOLE_THICKNESS * Y
    skeleton, skin = fit_skeleton(source, natural)
    eye = natural[source.vertices("helper-l-eye")].mean(axis=0)
    head_growth = (presenter.head_scale - 1) * skeleton.share(skin, "Head")[:, None]

    def stylise(points: Array) -> Array:
        """Enlarges the eyes and the head. The morphs go through this too, so that larger lids still shut."""
        from_eyes = points - np.array([[eye], [eye * MIRROR]])
        nearness = ramp(length(from_eyes), 42 * MM, 15 * MM)[..., None]
        points = points + (presenter.eye_scale - 1) * (nearness * (from_eyes - (0, 0, 8 * MM))).sum(axis=0)
        return np.asarray(points + head_growth * (points - skeleton.joint("Head")))

    positions = stylise(natural)
    morphs = {name: stylise(natural + scale * source.face_unit(name)) - positions for name in ARKIT_SHAPES}
    figure = Figure(
        presenter, source, Mesh(positions, triangulate(source.quads["body"]), {"skin": skin}, morphs), skeleton
    )
    _soften(figure)
    return figure


def _soften(figure: Figure) -> None:
    """Fills the hollows under the brows and beside the nose, which make a face look tired."""
    points = figure.to_face(figure.cage.positions)
    points[:, 0] = abs(points[:, 0])
    hollows = blob(points, (24, 15, 20), (20, 6, 20)) + blob(points, (11, 4, 20), (5, 12, 20))
    clear_of_lids = ramp(
        np.minimum(*(loops_around(figure.source, f"{side} socket") for side in ("left", "right"))), 6, 9
    )
    figure.cage.positions = figure.cage.smoothed(
        figure.cage.positions, 5, amount=0.5 * hollows.clip(0, 1) * clear_of_lids
    )
