"""The bare skin: the head with its neck and the inside of its mouth, and the hands."""

from dataclasses import replace

import numpy as np

from .body.figure import Figure
from .body.topology import island, loops_around
from .clothing.clothes import NECKLINE_DIP, below_neckline
from .geometry.maths import MM, Array, colour, mix, ramp
from .geometry.mesh import Mesh
from .geometry.subdivide import subdivide
from .head.brows import build_brows
from .head.complexion import MOUTH_TEXEL, PLAIN_TEXEL, REFERENCE, paint_face
from .head.lips import VERMILION_LOOP
from .material import Material, Part, tint


def build_skin(figure: Figure) -> list[Part]:
    head = _head(figure)
    tone = tint(figure.presenter, "skin", REFERENCE)
    material = Material("Skin", "skin", 1.0, *paint_face(figure, head), creases=True, specular=0.8, tint=tone)
    return [Part("Head", head, material), Part("Hands", _hands(figure), material), build_brows(figure, head)]


def _head(figure: Figure) -> Mesh:
    source = figure.source
    points = figure.to_face(figure.cage.positions)
    eye_loops = np.minimum(loops_around(source, "left socket"), loops_around(source, "right socket"))
    mouth_loops = loops_around(source, "mouth")
    cage = replace(figure.cage, layers=figure.cage.layers | {"eye loop": eye_loops, "mouth loop": mouth_loops})

    quads = source.quads["body"]
    uvs = np.where(island(source, "head")[:, None, None], _face_uvs(source.quad_uvs["body"]), PLAIN_TEXEL)
    uvs[island(source, "mouth") | island(source, "left socket") | island(source, "right socket")] = MOUTH_TEXEL
    above_collar = (below_neckline(figure, cage.positions, dip=NECKLINE_DIP) < 0.035) & (abs(points[:, 0]) < 100)
    keep = above_collar[quads].any(axis=1) & (eye_loops[quads] >= -1).all(axis=1)
    hidden = (mouth_loops < -1) | ((points[:, 2] < -55) & (points[:, 1] > -70)) | (points[:, 1] > 80)
    tolerance = np.where(hidden, 5, np.where(mouth_loops <= VERMILION_LOOP + 2, 0.06, 0.13)) * MM
    tolerance[points[:, 1] < -125] = 0  # for the shade of the collar
    head = subdivide(cage, quads[keep], tolerance=tolerance, uvs=uvs[keep])
    depth = ramp(head.layers["mouth loop"], 0, -4)
    return head.painted(mix(np.ones(3), colour("#50383c"), depth))


def _face_uvs(uvs: Array) -> Array:
    """Fills the texture with MakeHuman's head island, upright, and gives most of it to the face."""
    across = np.arcsinh((uvs[..., 1] - 0.483) / 0.05) / np.arcsinh(0.36 / 0.05)
    down = np.arcsinh((uvs[..., 0] - 0.86) / 0.07)
    top, bottom = np.arcsinh((np.array([0.62, 1.0]) - 0.86) / 0.07)
    return np.stack([(across + 1) / 2, (down - top) / (bottom - top)], axis=-1)


def _hands(figure: Figure) -> Mesh:
    cage, quads = figure.cage, figure.source.quads["body"]
    wrist = figure.skeleton.joint("LeftHand")
    keep = (abs(cage.positions[quads, 0]) > wrist[0] - 0.045).all(axis=1)
    hands = subdivide(replace(cage, morphs={}), quads[keep], tolerance=1.0)
    hands.layers["uv"] = np.tile(PLAIN_TEXEL, (len(hands.positions), 1))
    fingers = figure.skeleton.share(hands.layers["skin"], "2", "3")
    return hands.painted(mix(np.ones(3), colour("#fcecea"), fingers))
