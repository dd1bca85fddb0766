"""The shipped characters, read the way a program with no glTF library would read them."""

import json
import struct
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np
import pytest

from visemes.animation.curves import ARKIT_SHAPES, VISEME_CURVES

FOLDER = Path(__file__).parents[2] / "assets" / "character"

# Millimetres that a shape adds between the lips. The engine's closures count on them.
LIP_GAPS = {
    "jawOpen": 33.7, "mouthClose": -34.0, "mouthFunnel": 11.8, "mouthPucker": -3.1, "mouthShrugLower": -5.2,
    "mouthShrugUpper": 3.5, "mouthRollLower": -1.9, "mouthRollUpper": -1.2, "mouthLowerDown": 4.0, "mouthUpperUp": 5.0,
    "mouthPress": -2.2, "mouthSmile": -2.8,
}  # fmt: skip
STEP_MM = 0.25


@dataclass(eq=False)
class Part:
    """In millimetres."""

    rest: np.ndarray
    triangles: np.ndarray
    morphs: dict[str, np.ndarray]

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


class Presenter:
    def __init__(self, file: bytes) -> None:
        (length,) = struct.unpack_from("<I", file, 12)
        self.file, self.gltf, self.buffer = file, json.loads(file[20 : 20 + length]), file[28 + length :]
        self.parts = {mesh["name"]: self.part(mesh) for mesh in self.gltf["meshes"]}
        teeth = self.parts["Teeth"].rest
        _, mouth_y, self.teeth_z = teeth[teeth[:, 2].argmax()]
        self.mouth_heights = mouth_y + np.arange(-35, 12, STEP_MM)

    def part(self, mesh: dict) -> Part:
        (primitive,) = mesh["primitives"]
        targets = zip(mesh.get("extras", {}).get("targetNames", []), primitive.get("targets", []), strict=True)
        morphs = {name: 1000 * self.read(target["POSITION"]) for name, target in targets}
        rest = 1000.0 * self.read(primitive["attributes"]["POSITION"])
        return Part(rest, self.read(primitive["indices"]).reshape(-1, 3), morphs)

    def read(self, index: int) -> np.ndarray:
        def view(holder: dict, component: int, count: int, width: int) -> np.ndarray:
            dtype = {5121: "u1", 5123: "<u2", 5126: "<f4"}[component]
            offset = self.gltf["bufferViews"][holder["bufferView"]]["byteOffset"]
            return np.frombuffer(self.buffer, dtype, count * width, offset).reshape(count, width)

        accessor = self.gltf["accessors"][index]
        width = {"SCALAR": 1, "VEC3": 3, "VEC4": 4}[accessor["type"]]
        if not (sparse := accessor.get("sparse")):
            return view(accessor, accessor["componentType"], accessor["count"], width)
        rows = np.zeros((accessor["count"], width))
        moved = view(sparse["indices"], sparse["indices"]["componentType"], sparse["count"], 1)[:, 0]
        rows[moved] = view(sparse["values"], accessor["componentType"], sparse["count"], width)
        return rows

    def seen_between_lips(self, pose: Mapping[str, float], x: float = 1.3) -> dict[str, float]:
        """Millimetres of teeth, tongue and dark along an upright line."""
        head, teeth, tongue = (
            self.parts[name].depth(pose, x, self.mouth_heights) for name in ("Head", "Teeth", "Tongue")
        )
        nearest = np.argmax([head, teeth, tongue, np.full_like(head, self.teeth_z - 28)], axis=0)
        return dict(zip(("teeth", "tongue", "dark"), STEP_MM * np.bincount(nearest, minlength=4)[1:], strict=True))

    def gap(self, pose: Mapping[str, float], x: float = 1.3) -> float:
        return sum(self.seen_between_lips(pose, x).values())

    def opening_width(self, pose: Mapping[str, float]) -> float:
        return 2 * sum(self.gap(pose, x) > 0 for x in np.arange(0.3, 32))


@pytest.fixture(scope="module", params=["default.glb", "built-in-2.glb"])
def presenter(request):
    return Presenter((FOLDER / request.param).read_bytes())


def test_it_is_detailed_small_and_needs_nothing_else(presenter):
    assert struct.unpack_from("<4sII", presenter.file) == (b"glTF", 2, len(presenter.file))
    assert len(presenter.file) <= 6_000_000
    assert sum(len(part.rest) for part in presenter.parts.values()) >= 20_000
    assert "extensionsRequired" not in presenter.gltf
    assert not any("uri" in item for item in presenter.gltf["buffers"] + presenter.gltf["images"])


def test_it_stands_on_the_ground_in_metres_facing_z(presenter):
    points = np.concatenate([part.rest for part in presenter.parts.values()])
    assert points[:, 1].min() == pytest.approx(0, abs=2)
    assert 1550 < points[:, 1].max() < 1800
    assert presenter.parts["Eyes"].rest[:, 2].mean() > presenter.parts["Hair"].rest[:, 2].mean() + 30


@pytest.mark.parametrize("name", ARKIT_SHAPES + VISEME_CURVES)
def test_every_curve_has_a_morph_that_can_be_seen(presenter, name):
    largest = max(np.abs(part.morphs[name]).max() for part in presenter.parts.values() if name in part.morphs)
    assert largest < 0.1 if name == "viseme_sil" else 2 < largest < 50


@pytest.mark.parametrize(
    "name", [name for name in ARKIT_SHAPES if name.endswith("Left") and name[:-4] not in ("jaw", "mouth")]
)
def test_left_shapes_move_the_left_side(presenter, name):
    head = presenter.parts["Head"]
    assert np.average(head.rest[:, 0], weights=np.linalg.norm(head.morphs[name], axis=1)) > 3


def test_the_skeleton_is_a_mixamo_humanoid_that_carries_every_part(presenter):
    (skin,) = presenter.gltf["skins"]
    bones = {presenter.gltf["nodes"][joint]["name"].removeprefix("mixamorig:"): joint for joint in skin["joints"]}
    limbs = ("Shoulder", "Arm", "ForeArm", "Hand", "HandIndex1", "UpLeg", "Leg", "Foot")
    assert {"Hips", "Spine", "Neck", "Head", *(side + limb for side in ("Left", "Right") for limb in limbs)} <= set(
        bones
    )
    for index, node in enumerate(presenter.gltf["nodes"]):
        if "skin" in node:
            weights = presenter.read(presenter.gltf["meshes"][node["mesh"]]["primitives"][0]["attributes"]["WEIGHTS_0"])
            assert (weights.sum(axis=1) == 255).all()
        elif "mesh" in node:
            assert index in presenter.gltf["nodes"][bones["Head"]]["children"]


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
def test_shut_lips_show_nothing_from_corner_to_corner(presenter, pose):
    assert presenter.opening_width(pose) == 0


@pytest.mark.parametrize(("shape", "millimetres"), LIP_GAPS.items())
def test_shapes_part_the_lips_as_far_as_the_engine_expects(presenter, shape, millimetres):
    ajar = {"jawOpen": 0.4}
    weight = 0.2 if shape in ("jawOpen", "mouthClose") else 1
    change = presenter.gap(ajar | {shape: ajar.get(shape, 0) + weight}) - presenter.gap(ajar)
    assert change == pytest.approx(weight * millimetres, abs=1.5)


def test_f_rests_the_teeth_on_the_lip(presenter):
    seen = presenter.seen_between_lips({"viseme_FF": 1})
    assert seen["teeth"] >= 2
    assert seen["tongue"] == seen["dark"] == 0


def test_th_puts_the_tongue_past_the_teeth(presenter):
    assert presenter.seen_between_lips({"viseme_TH": 1})["tongue"] >= 3
    assert presenter.parts["Tongue"].posed({"viseme_TH": 1})[:, 2].max() > presenter.teeth_z + 2


def test_oo_is_open_and_much_narrower_than_ee(presenter):
    assert 0 < presenter.opening_width({"viseme_U": 1}) < 0.62 * presenter.opening_width({"viseme_I": 1})


@pytest.mark.parametrize("viseme", ["TH", "DD", "kk", "nn", "RR"])
def test_tongue_morphs_raise_the_tongue_and_move_nothing_else(presenter, viseme):
    assert [name for name, part in presenter.parts.items() if f"tongue_{viseme}" in part.morphs] == ["Tongue"]
    assert presenter.parts["Tongue"].morphs[f"tongue_{viseme}"][:, 1].max() > 4


def test_a_blink_covers_the_eyes(presenter):
    eyes = presenter.parts["Eyes"]
    heights = eyes.rest[:, 1].mean() + np.arange(-12, 12, STEP_MM)

    def eye_seen(pose: Mapping[str, float]) -> int:
        columns = np.concatenate([np.arange(-46.3, -15, 2), np.arange(16.3, 47, 2)])
        return sum(
            (eyes.depth(pose, x, heights) > presenter.parts["Head"].depth(pose, x, heights)).sum() for x in columns
        )

    assert eye_seen({}) > 500
    assert eye_seen({"eyeBlink": 1}) == 0


def test_an_open_mouth_is_an_oval_and_no_grin(presenter):
    """Its corners are well below the middle of the upper lip."""
    pose, heights = {"viseme_aa": 1}, presenter.mouth_heights

    def opening(x: float) -> np.ndarray:
        return heights[presenter.parts["Head"].depth(pose, x, heights) < presenter.teeth_z - 20]

    corner = presenter.opening_width(pose) / 2 - 3.7
    assert opening(1.3).max() - opening(corner).mean() > 4


def test_rounded_vowels_show_a_dark_opening_and_hardly_any_teeth(presenter):
    for viseme in ("viseme_O", "viseme_U"):
        assert presenter.seen_between_lips({viseme: 1})["teeth"] < presenter.gap({viseme: 1}) / 2


def test_a_broad_smile_keeps_the_eyeballs_under_the_cheeks(presenter):
    eyes, head = presenter.parts["Eyes"], presenter.parts["Head"]
    heights = eyes.rest[:, 1].mean() + np.arange(-20, -8, STEP_MM)
    pose = {"mouthSmile": 1, "cheekSquint": 1, "eyeSquint": 0.5}
    assert not any((eyes.depth(pose, x, heights) > head.depth(pose, x, heights)).any() for x in np.arange(16.3, 50, 2))
