"""The shipped character, read the way a program with no glTF library would read it."""

import json
import struct
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest

from visemes.animation.curves import ARKIT_SHAPES, VISEME_CURVES

FILE = (Path(__file__).parents[2] / "assets" / "character" / "default.glb").read_bytes()
(JSON_LENGTH,) = struct.unpack_from("<I", FILE, 12)
GLTF = json.loads(FILE[20 : 20 + JSON_LENGTH])
BUFFER = FILE[28 + JSON_LENGTH :]

# Millimetres that a shape adds between the lips. The engine's closures count on them.
LIP_GAPS = {
    "jawOpen": 33.7, "mouthClose": -34.0, "mouthFunnel": 11.8, "mouthPucker": -3.1, "mouthShrugLower": -5.2,
    "mouthShrugUpper": 3.5, "mouthRollLower": -1.9, "mouthRollUpper": -1.2, "mouthLowerDown": 4.0, "mouthUpperUp": 5.0,
    "mouthPress": -2.2, "mouthSmile": -2.8,
}  # fmt: skip
STEP_MM = 0.25


def read(index: int) -> np.ndarray:
    def view(holder: dict, component: int, count: int, width: int) -> np.ndarray:
        dtype = {5121: "u1", 5123: "<u2", 5126: "<f4"}[component]
        offset = GLTF["bufferViews"][holder["bufferView"]]["byteOffset"]
        return np.frombuffer(BUFFER, dtype, count * width, offset).reshape(count, width)

    accessor = GLTF["accessors"][index]
    width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
    if not (sparse := accessor.get("sparse")):
        return view(accessor, accessor["componentType"], accessor["count"], width)
    rows = np.zeros((accessor["count"], width))
    moved = view(sparse["indices"], sparse["indices"]["componentType"], sparse["count"], 1)[:, 0]
    rows[moved] = view(sparse["values"], accessor["componentType"], sparse["count"], width)
    return rows


@dataclass(eq=False)
class Part:
    """In millimetres."""

    rest: np.ndarray
    triangles: np.ndarray
    morphs: dict[str, np.ndarray]

    @classmethod
    def of(cls, mesh: dict) -> "Part":
        (primitive,) = mesh["primitives"]
        targets = zip(mesh.get("extras", {}).get("targetNames", []), primitive.get("targets", []), strict=True)
        morphs = {name: 1000 * read(target["POSITION"]) for name, target in targets}
        return cls(
            1000.0 * read(primitive["attributes"]["POSITION"]), read(primitive["indices"]).reshape(-1, 3), morphs
        )

    def posed(self, pose: Mapping[str, float]) -> np.ndarray:
        """A name without a side stands for both sides."""
        weights = {name + side: weight for name, weight in pose.items() for side in ("", "Left", "Right")}
        return sum((weights[name] * self.morphs[name] for name in weights.keys() & self.morphs.keys()), self.rest)

    def depth(self, pose: Mapping[str, float], x: float, heights: np.ndarray) -> np.ndarray:
        """The z of the surface that is seen from the front, along an upright line."""
        corners, low, high = posed_triangles(self, tuple(pose.items()))
        corners = corners[(low[:, 0] < x) & (high[:, 0] > x) & (low[:, 1] < heights[-1]) & (high[:, 1] > heights[0])]
        dx, dy = corners[..., 0] - x, corners[..., 1] - heights[:, None, None]
        areas = np.roll(dx, -1, -1) * np.roll(dy, -2, -1) - np.roll(dx, -2, -1) * np.roll(dy, -1, -1)
        z = (areas * corners[..., 2]).sum(axis=-1) / np.maximum(areas.sum(axis=-1), 1e-12)
        return np.where((areas > 0).all(axis=-1), z, -np.inf).max(axis=1, initial=-np.inf)


@lru_cache(maxsize=6)
def posed_triangles(part: Part, pose: tuple[tuple[str, float], ...]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    corners = part.posed(dict(pose))[part.triangles]
    return corners, corners.min(axis=1), corners.max(axis=1)


PARTS = {mesh["name"]: Part.of(mesh) for mesh in GLTF["meshes"]}
_, MOUTH_Y, TEETH_Z = PARTS["Teeth"].rest[PARTS["Teeth"].rest[:, 2].argmax()]
MOUTH_HEIGHTS = MOUTH_Y + np.arange(-35, 10, STEP_MM)


def seen_between_lips(pose: Mapping[str, float], x: float = 1.3) -> dict[str, float]:
    """Millimetres of teeth, tongue and dark along an upright line."""
    head, teeth, tongue = (PARTS[name].depth(pose, x, MOUTH_HEIGHTS) for name in ("Head", "Teeth", "Tongue"))
    nearest = np.argmax([head, teeth, tongue, np.full_like(head, TEETH_Z - 28)], axis=0)
    return dict(zip(("teeth", "tongue", "dark"), STEP_MM * np.bincount(nearest, minlength=4)[1:], strict=True))


def gap(pose: Mapping[str, float], x: float = 1.3) -> float:
    return sum(seen_between_lips(pose, x).values())


def opening_width(pose: Mapping[str, float]) -> float:
    return 2 * sum(gap(pose, x) > 0 for x in np.arange(0.3, 32))


def test_it_is_detailed_small_and_needs_nothing_else():
    assert struct.unpack_from("<4sII", FILE) == (b"glTF", 2, len(FILE))
    assert len(FILE) <= 6_000_000
    assert sum(len(part.rest) for part in PARTS.values()) >= 20_000
    assert "extensionsRequired" not in GLTF
    assert not any("uri" in item for item in GLTF["buffers"] + GLTF["images"])


def test_she_stands_on_the_ground_in_metres_facing_z():
    points = np.concatenate([part.rest for part in PARTS.values()])
    assert points[:, 1].min() == pytest.approx(0, abs=2)
    assert 1550 < points[:, 1].max() < 1800
    assert PARTS["Eyes"].rest[:, 2].mean() > PARTS["Hair"].rest[:, 2].mean() + 30


@pytest.mark.parametrize("name", ARKIT_SHAPES + VISEME_CURVES)
def test_every_curve_has_a_morph_that_can_be_seen(name):
    largest = max(np.abs(part.morphs[name]).max() for part in PARTS.values() if name in part.morphs)
    assert largest < 0.1 if name == "viseme_sil" else 2 < largest < 50


@pytest.mark.parametrize(
    "name", [name for name in ARKIT_SHAPES if name.endswith("Left") and name[:-4] not in ("jaw", "mouth")]
)
def test_left_shapes_move_her_left(name):
    head = PARTS["Head"]
    assert np.average(head.rest[:, 0], weights=np.linalg.norm(head.morphs[name], axis=1)) > 3


def test_the_skeleton_is_a_mixamo_humanoid_that_carries_every_part():
    (skin,) = GLTF["skins"]
    bones = {GLTF["nodes"][joint]["name"].removeprefix("mixamorig:"): joint for joint in skin["joints"]}
    limbs = ("Shoulder", "Arm", "ForeArm", "Hand", "HandIndex1", "UpLeg", "Leg", "Foot")
    assert {"Hips", "Spine", "Neck", "Head", *(side + limb for side in ("Left", "Right") for limb in limbs)} <= set(
        bones
    )
    for index, node in enumerate(GLTF["nodes"]):
        if "skin" in node:
            weights = read(GLTF["meshes"][node["mesh"]]["primitives"][0]["attributes"]["WEIGHTS_0"])
            assert (weights.sum(axis=1) == 255).all()
        elif "mesh" in node:
            assert index in GLTF["nodes"][bones["Head"]]["children"]


@pytest.mark.parametrize(
    "pose",
    [
        {},
        {"viseme_PP": 1},
        {"jawOpen": 1 / LIP_GAPS["jawOpen"]},
        {"jawOpen": 0.3, "mouthClose": 0.3},
        {"jawOpen": 0.2, "mouthClose": 0.2, "mouthPucker": 0.6},
        {"jawOpen": 0.1, "mouthClose": 0.1, "mouthSmile": 0.3, "mouthPress": 0.4},
        {"mouthRollLower": 0.5, "mouthRollUpper": 0.5},
    ],
    ids=str,
)
def test_shut_lips_show_nothing_from_corner_to_corner(pose):
    assert opening_width(pose) == 0


@pytest.mark.parametrize(("shape", "millimetres"), LIP_GAPS.items())
def test_shapes_part_the_lips_as_far_as_the_engine_expects(shape, millimetres):
    ajar = {"jawOpen": 0.4}
    weight = 0.2 if shape in ("jawOpen", "mouthClose") else 1
    change = gap(ajar | {shape: ajar.get(shape, 0) + weight}) - gap(ajar)
    assert change == pytest.approx(weight * millimetres, abs=1.5)


def test_f_rests_the_teeth_on_the_lip():
    seen = seen_between_lips({"viseme_FF": 1})
    assert seen["teeth"] >= 2
    assert seen["tongue"] == seen["dark"] == 0


def test_th_puts_the_tongue_past_the_teeth():
    assert seen_between_lips({"viseme_TH": 1})["tongue"] >= 3
    assert PARTS["Tongue"].posed({"viseme_TH": 1})[:, 2].max() > TEETH_Z + 2


def test_oo_is_open_and_under_half_as_wide_as_ee():
    assert 0 < opening_width({"viseme_U": 1}) < opening_width({"viseme_I": 1}) / 2


@pytest.mark.parametrize("viseme", ["TH", "DD", "kk", "nn", "RR"])
def test_tongue_morphs_raise_the_tongue_and_move_nothing_else(viseme):
    assert [name for name, part in PARTS.items() if f"tongue_{viseme}" in part.morphs] == ["Tongue"]
    assert PARTS["Tongue"].morphs[f"tongue_{viseme}"][:, 1].max() > 4


def test_a_blink_covers_the_eyes():
    eyes = PARTS["Eyes"]
    heights = eyes.rest[:, 1].mean() + np.arange(-12, 12, STEP_MM)

    def eye_seen(pose: Mapping[str, float]) -> int:
        columns = np.concatenate([np.arange(-46.3, -15, 2), np.arange(16.3, 47, 2)])
        return sum((eyes.depth(pose, x, heights) > PARTS["Head"].depth(pose, x, heights)).sum() for x in columns)

    assert eye_seen({}) > 500
    assert eye_seen({"eyeBlink": 1}) == 0
