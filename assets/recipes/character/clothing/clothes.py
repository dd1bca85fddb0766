"""A jacket over a round-necked top or a shirt, with trousers. Metres, with heights taken from the skeleton."""

from dataclasses import replace

import numpy as np
from scipy.spatial import ConvexHull

from ..body.figure import NECK_HEIGHT, Figure
from ..geometry.maths import MM, Array, Y, blob, colour, length, mix, ramp, unit
from ..geometry.mesh import Mesh, join
from ..geometry.rays import Obstacle
from ..geometry.subdivide import subdivide
from ..material import Material, Part, tint
from .lapels import build_buttons, build_lapels, opening
from .shirt import build_collar, build_tie
from .shoes import build_shoes
from .sleeves import cut_straight, folded, hinged, near_elbow
from .tailoring import cord, cut, drape, hemmed, seamed, sewn_on

TROUSERS = colour("#252b3a")
NECKLINE_DIP = 0.056
CLOTH = Material("Cloth", "cloth", 0.85, specular=0.25, double_sided=True)


def build_clothes(figure: Figure) -> list[Part]:
    body = _mannequin(figure)
    jacket, buttons = _jacket(figure, body)
    is_suit = figure.presenter.outfit.is_suit
    dyed = replace(CLOTH, name="Jacket", tint=tint(figure.presenter, "clothes", np.ones(3)))
    return [
        Part("Jacket", jacket, dyed),
        Part("Top", join([_top(figure, body), buttons]), CLOTH),
        Part(
            "Trousers",
            _trousers(figure, body).painted(np.full(3, 0.85) if is_suit else TROUSERS),
            dyed if is_suit else CLOTH,
        ),
        build_shoes(figure),
    ]


def _mannequin(figure: Figure) -> Mesh:
    """The body as a tailor's dummy has it: padded shoulders, and a chest that runs straight to the waist."""
    body = replace(figure.cage, morphs={})
    x, y, z = body.positions.T
    arm = figure.skeleton.share(body.layers["skin"], "Arm", "Hand")
    trunk = np.isin(np.arange(len(y)), body.triangles) & (arm < 0.4) & (y > 0.95) & (y < 1.3)
    chest = body.smoothed(body.positions, 6)[trunk]
    spine = np.column_stack([0 * x, y.clip(1.0, 1.25), np.full_like(z, 0.04)])
    hull = Obstacle(Mesh(chest, ConvexHull(chest).simplices))
    outward = unit((body.positions - spine) * (1, 0, 1) + 1e-6)
    # A mean over nearby rays rounds the hull's corners.
    rays = [
        hull.distance(spine + rise * Y, outward + turn * np.cross(outward, Y))
        for rise in np.linspace(-0.04, 0.04, 7)
        for turn in np.linspace(-0.3, 0.3, 7)
    ]
    filled = spine + outward * np.mean(np.minimum(rays, 0.2), axis=0)[:, None]
    filled[:, 1] = y
    padding = trunk * ramp(y, 0.95, 1.03) * ramp(y, 1.29, 1.22) * ramp(arm, 0.4, 0.15)
    padding *= 1 - figure.presenter.outfit.waist * ramp(z, 0.09, 0.03)
    points = mix(body.positions, filled, padding)
    points = body.smoothed(points, 4, amount=0.5 * padding)
    shoulder = figure.skeleton.joint("LeftArm") + np.array([0.008, 0.04, 0])
    points[:, 1] += 0.013 * blob(np.column_stack([abs(x), y, z]), shoulder, (0.055, 0.045, 0.055))
    return replace(body, positions=points)


def _rounded(figure: Figure, cloth: Mesh, tolerance: Array | float) -> Mesh:
    quads = figure.source.quads["body"]
    return subdivide(cloth, quads[(cloth.positions[quads, 1] < NECK_HEIGHT + 0.058).all(axis=1)], tolerance=tolerance)


def _slack(body: Mesh) -> Array:
    """Cloth rests on the shoulders, follows the arms, and hangs free from the chest."""
    x, y, _ = body.positions.T
    return np.asarray(0.025 * ramp(y, 1.31, 1.21) * ramp(abs(x), 0.19, 0.1))


def _past_wrist(figure: Figure, points: Array) -> Array:
    elbow, wrist = figure.skeleton.joint("LeftForeArm"), figure.skeleton.joint("LeftHand")
    left = np.column_stack([abs(points[:, 0]), points[:, 1:]])
    return np.where(left[:, 0] > 0.26, (left - wrist) @ unit(wrist - elbow), -1)


def below_neckline(figure: Figure, points: Array, *, dip: float) -> Array:
    """Depth below a ring round the neck that is `dip` lower in front."""
    neck = figure.skeleton.joint("Neck")
    return np.asarray(neck[1] + 0.004 - dip * ramp(points[:, 2] - neck[2], -0.05, 0.11) - points[:, 1])


def _jacket(figure: Figure, body: Mesh) -> tuple[Mesh, Mesh]:
    """The cloth, and its buttons."""
    skeleton, y = figure.skeleton, body.positions[:, 1]
    forearm = skeleton.share(body.layers["skin"], "ForeArm", "Hand")
    ease = 7.5 + 5 * forearm + 1 * ramp(y, 1.28, 1.34) + 9 * ramp(y, 1.12, 1.0) * (1 - forearm)
    cloth = drape(body, ease * MM, rounds=90, slack=_slack(body))
    cloth = hinged(figure, cut_straight(figure, cloth, girth=figure.presenter.outfit.sleeves))
    whole = folded(figure, _rounded(figure, cloth, np.where(near_elbow(figure, cloth), 0, 0.6 * MM)))
    jacket = cut(whole, -0.012 - _past_wrist(figure, whole.positions))
    jacket = cut(jacket, jacket.positions[:, 1] - skeleton.joint("Hips")[1] + figure.presenter.outfit.hem)
    jacket = cut(
        jacket,
        below_neckline(figure, jacket.positions, dip=0.03) + 0.03 * ramp(abs(jacket.positions[:, 0]), 0.06, 0.09),
    )
    jacket = cut(jacket, -opening(figure, jacket.positions))
    jacket = hemmed(jacket, 9 * MM).painted(np.ones(3))
    sleeve = jacket.smoothed(skeleton.share(jacket.layers["skin"], "Arm", "Hand"), 10)
    armhole = np.minimum(
        (abs(jacket.positions[:, 0]) - skeleton.joint("LeftArm")[0] + 0.01) / 0.003, (sleeve - 0.12) / 0.02
    )
    return join([seamed(jacket, armhole), build_lapels(figure, whole)]), build_buttons(figure, whole)


def _top(figure: Figure, body: Mesh) -> Mesh:
    ease = 2.5 + 1.5 * ramp(body.positions[:, 1], 1.3, 1.2)
    whole = _rounded(figure, drape(body, ease * MM, rounds=60, slack=0.6 * _slack(body)), 0.5 * MM)
    outfit = figure.presenter.outfit
    top = cut(whole, below_neckline(figure, whole.positions, dip=0.03 if outfit.is_suit else NECKLINE_DIP))
    front = top.only((opening(figure, top.positions) > -0.035)[top.triangles].max(axis=1))
    if outfit.is_suit:
        return join(
            [join([front, build_collar(figure, body, whole)]).painted(colour(outfit.top)), build_tie(figure, whole)]
        )
    rim = top.positions[np.unique(top.border())]
    centred = rim - rim.mean(axis=0)
    angles, even = np.arctan2(centred[:, 0], centred[:, 2]), np.linspace(-np.pi, np.pi, 48, endpoint=False)
    binding = cord(np.column_stack([np.interp(even, angles, axis, period=2 * np.pi) for axis in rim.T]), 2.8 * MM)
    return join([front, sewn_on(binding, whole)]).painted(colour(outfit.top))


def _trousers(figure: Figure, body: Mesh) -> Mesh:
    skeleton = figure.skeleton
    legs = drape(body, np.full(len(body.positions), 6 * MM), rounds=25)
    x, y, _ = legs.positions.T
    bones = np.array([skeleton.joint(name) for name in ("LeftFoot", "LeftLeg", "LeftUpLeg")])
    axis = np.column_stack(
        [np.sign(x) * np.interp(y, bones[:, 1], bones[:, 0]), y, np.interp(y, bones[:, 1], bones[:, 2] - (0, 0.018, 0))]
    )
    outward = legs.positions - axis
    # Below the thigh a trouser leg hangs straight, whatever the calf does.
    slack = np.maximum(np.interp(y, (0.08, 0.5), (0.052, 0.066)) - length(outward), 0) * ramp(y, 0.7, 0.55)
    legs = _rounded(figure, replace(legs, positions=legs.positions + unit(outward) * slack[:, None]), 2 * MM)
    legs = cut(legs, legs.positions[:, 1] - bones[0, 1] - 0.005)
    legs = cut(legs, skeleton.joint("Hips")[1] + 0.02 - legs.positions[:, 1])
    return legs.only(abs(legs.positions[legs.triangles[:, 0], 0]) < 0.3)
