"""Sleeves that are cut as two straight tubes, and fold at the elbow. Metres, worked out on the left side."""

from dataclasses import replace

import numpy as np

from ..body.figure import Figure
from ..geometry.maths import MM, Array, Z, length, mix, ramp, unit
from ..geometry.mesh import Mesh

# The least radius, by the distance past the elbow.
_RADII = ((-0.2, 0.046), (-0.1, 0.046), (0, 0.044), (0.1, 0.04), (0.22, 0.033))
# How far each side of the elbow the two bones share the cloth: inside the bend, and over the point.
_HINGE_INSIDE, _HINGE_OUTSIDE = 0.04, 0.02
# Each fold's distance past the elbow, its slant round the arm, its width and its height.
_FOLDS = (
    (-0.115, 0.035, 0.013, 1.6), (-0.062, -0.02, 0.01, 2.4), (-0.026, 0.012, 0.008, 3.4),
    (0.01, -0.008, 0.008, 3.4), (0.046, 0.02, 0.01, 2.4), (0.1, -0.03, 0.013, 1.3),
)  # fmt: skip


class _Arms:
    """Each vertex's place along the nearer arm, and round it."""

    def __init__(self, figure: Figure, mesh: Mesh) -> None:
        skeleton = figure.skeleton
        shoulder, elbow, wrist = (skeleton.joint(f"Left{bone}") for bone in ("Arm", "ForeArm", "Hand"))
        upper, lower = unit(elbow - shoulder), unit(wrist - elbow)
        self.mirror = np.where(mesh.positions[:, :1] < 0, (-1, 1, 1), 1)
        offsets = mesh.positions * self.mirror - elbow
        self.past_elbow = offsets @ unit(upper + lower)
        axis = unit(mix(upper, lower, ramp(self.past_elbow, -0.012, 0.012)))
        self.outward = offsets - axis * np.vecdot(offsets, axis)[:, None]
        self.inside = unit(self.outward) @ unit(lower - upper)
        self.round = unit(self.outward) @ unit(np.cross(upper, Z))
        arm = skeleton.share(mesh.layers["skin"], "Arm", "Hand")
        self.share = ramp(arm, 0.6, 0.95)
        self.on_top = ramp(arm, 0.1, 0.6) * ramp(unit(self.outward)[:, 1], -0.3, 0.3)


def cut_straight(figure: Figure, cloth: Mesh, *, girth: float) -> Mesh:
    """Cloth that follows the muscles looks like a wetsuit."""
    arms = _Arms(figure, cloth)
    wanted = girth * np.interp(arms.past_elbow, *np.transpose(_RADII))
    slack = wanted - length(arms.outward)
    widening = slack.clip(min=0) * arms.share * ramp(arms.past_elbow, -0.23, -0.16)
    slack = widening + 0.9 * slack.clip(max=0) * np.maximum(arms.share, arms.on_top) * ramp(
        arms.past_elbow, -0.29, -0.2
    )
    return replace(cloth, positions=cloth.positions + unit(arms.outward) * arms.mirror * slack[:, None])


def hinged(figure: Figure, cloth: Mesh) -> Mesh:
    """The body's weights bend an arm as flesh. A sleeve bends only at the elbow, and not at the cuff."""
    arms, skeleton = _Arms(figure, cloth), figure.skeleton
    reach = _HINGE_OUTSIDE + (_HINGE_INSIDE - _HINGE_OUTSIDE) * ramp(arms.inside, -0.5, 0.8)
    forearm = ramp(arms.past_elbow, -reach, reach)
    left, right = (
        mix(skeleton.rigid(f"{side}Arm", 1), skeleton.rigid(f"{side}ForeArm", 1), forearm) for side in ("Left", "Right")
    )
    own = np.where(arms.mirror[:, :1] > 0, left, right)
    skin = mix(cloth.layers["skin"], own, arms.share * ramp(arms.past_elbow, -0.2, -0.13))
    return replace(cloth, layers=cloth.layers | {"skin": skin})


def folded(figure: Figure, cloth: Mesh) -> Mesh:
    """Ridges that fan out from the inside of the elbow."""
    arms = _Arms(figure, cloth)
    ridges = np.zeros(len(cloth.positions))
    for place, slant, width, height in _FOLDS:
        away = (arms.past_elbow - place * (1.25 - 0.35 * arms.inside) - slant * arms.round) / width
        ridges += height * MM * (1 - 1.2 * away**2) * np.exp(-0.7 * away**2)
    lift = ridges * arms.share * ramp(arms.inside, -0.8, 0.5)
    moved = Mesh(cloth.positions + cloth.normals() * lift[:, None], cloth.triangles)
    turn = moved.normals() - Mesh(cloth.positions, cloth.triangles).normals()
    return replace(cloth, positions=moved.positions, layers=cloth.layers | {"normal": cloth.normals() + turn})


def near_elbow(figure: Figure, cloth: Mesh) -> Array:
    arms = _Arms(figure, cloth)
    return np.asarray((abs(arms.past_elbow) < 0.13) & (arms.share > 0.5) & (arms.inside > -0.6))
