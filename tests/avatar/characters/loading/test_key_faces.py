import numpy as np
import pytest
import trimesh
from PIL import Image

from avatar.characters import NoMouthError, bake, load_character
from tests.avatar.characters.models import POINTS, TRIANGLES, shift
from visemes import InputError


def write_faces(folder, pattern, names):
    for name in names:
        points = POINTS if name in ("neutral", "") else POINTS + shift(name)
        trimesh.Trimesh(points, TRIANGLES, process=False).export(folder / pattern.format(name).replace("_.", "."))


def obj(points, head=""):
    lines = [head, "# bouche fermée", *(f"v {x} {y} {z}\nvt {x} {y}" for x, y, z in points)]
    for index, (a, b, c) in enumerate(TRIANGLES + 1):
        lines += [f"usemtl {'skin' if index < 3 else 'hair'}", f"f {a}/{a} {b}/{b} {c}/{c}"]
    return "\r\n".join(lines).encode("cp1252")


@pytest.mark.parametrize(
    ("pattern", "rest", "given"),
    [
        ("{}.obj", "neutral", "neutral.obj"),
        ("{}.obj", "neutral", "aa.obj"),
        ("anna_{}.ply", "neutral", ""),
        ("anna_{}.stl", "", "anna.stl"),
        ("anna_{}.off", "", ""),
    ],
)
def test_each_mesh_is_a_morph(tmp_path, pattern, rest, given):
    write_faces(tmp_path, pattern, [rest, "aa", "O", "blink"])
    character = load_character(tmp_path / given)
    report, (primitive,) = character.report(), character.model.primitives(0)
    assert (report["visemes"]["aa"], report["shapes"]["eyeBlinkLeft"]) == (["aa"], ["blink"])
    assert report["features"]["head"] == "bones"
    opened = primitive.attributes["POSITION"] + character.model.morph(primitive.source, report["morphs"].index("aa"))
    corners = opened[primitive.triangles] + character.nodes.translations[0]
    assert corners == pytest.approx((POINTS + shift("aa"))[TRIANGLES], abs=1e-6)


def test_materials_are_kept_and_the_result_is_valid(tmp_path, track, validator_errors):
    (tmp_path / "neutral.obj").write_bytes(obj(POINTS, "mtllib my head.mtl"))
    (tmp_path / "aa.obj").write_bytes(obj(POINTS + shift("aa"), "mtllib gone.mtl"))
    (tmp_path / "my head.mtl").write_text("newmtl skin\nmap_Kd skin.tga\nnewmtl hair\nKd 1 0 0\n", "utf-16")
    Image.new("RGB", (4, 4), (0, 200, 0)).save(tmp_path / "skin.tga")
    character = load_character(tmp_path / "neutral.obj")
    surfaces = [material["pbrMetallicRoughness"] for material in character.model.document["materials"]]
    assert [surface["baseColorFactor"] for surface in surfaces if "baseColorTexture" not in surface] == [[1, 0, 0, 1]]
    assert np.allclose(character.model.image(0), [0, 200, 0, 255], atol=3)
    assert validator_errors(character.glb(), bake(character, track)) == []


@pytest.mark.parametrize("outside", ["../head.mtl", "head.mtl"])
def test_a_material_outside_the_folder_is_not_read(tmp_path, outside):
    (folder := tmp_path / "model").mkdir()
    Image.new("RGB", (4, 4)).save(tmp_path / "secret.png")
    for place in (tmp_path, folder):
        (place / "head.mtl").write_text(f"newmtl skin\nmap_Kd {tmp_path / 'secret.png'}\n")
    (folder / "neutral.obj").write_bytes(obj(POINTS, f"mtllib {outside}"))
    with pytest.warns(UserWarning, match="outside its folder"):
        assert "images" not in load_character(folder, need_mouth=False).model.document


def test_a_face_that_does_not_fit_is_named_and_left_out(tmp_path):
    write_faces(tmp_path, "{}.obj", ["neutral"])
    for name in ("aa", "teapot"):
        trimesh.creation.box().export(tmp_path / f"{name}.obj")
    with pytest.warns(UserWarning, match=r"'aa\.obj' has other triangles") as warned, pytest.raises(NoMouthError):
        load_character(tmp_path / "neutral.obj")
    assert len(warned) == 1


def test_a_mesh_of_too_many_lines_is_refused_unparsed(tmp_path):
    (tmp_path / "neutral.obj").write_bytes(b"v\n" * 4_000_001)
    with pytest.raises(InputError, match=r"lines in 'neutral\.obj', and the limit is 4,000,000"):
        load_character(tmp_path)
