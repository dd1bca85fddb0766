import json

import pytest

from avatar.cli import main
from tests.avatar.characters.models import OCULUS, Gltf


@pytest.fixture
def inspect(tmp_path, capsys):
    def inspect(data, *options):
        (tmp_path / "face.glb").write_bytes(data)
        return main(["inspect", str(tmp_path / "face.glb"), *options]), *capsys.readouterr()

    return inspect


def test_json_has_the_morphs_of_each_viseme(inspect):
    status, out, err = inspect(Gltf(*"あいうえお").glb(), "--json")
    visemes = json.loads(out)["visemes"]
    assert (status, err, list(visemes), visemes["aa"]) == (0, "", OCULUS, ["あ"])


def test_text_says_what_is_found_and_what_is_missing(inspect):
    _, out, _ = inspect(Gltf(*"aiueo", "blink", "hat\x1b[2J").skin({}).glb())
    lines = {" ".join(line.split()) for line in out.splitlines()}
    assert {"aa a", "SS 0.55 i (approximated)", "Blinks morphs: blink", "Brows missing", r"Unused hat\x1b[2J"} <= lines
    assert "Head bones: mixamorig:Head, mixamorig:Neck" in lines


def test_no_mouth_is_a_finding_and_a_broken_file_an_error(inspect):
    status, out, err = inspect(Gltf("k1").glb())
    assert (status, "k1" in out, "has no mouth" in err) == (0, True, True)
    status, out, err = inspect(Gltf("k1").glb()[:99])
    assert (status, out, "face.glb: is a broken file" in err, err.count("\n")) == (1, "", True, 1)


def test_the_mapping_beside_the_model_can_be_replaced_or_ignored(inspect, tmp_path):
    for file, morph in (("face.mapping.json", "k1"), ("other.json", "k2")):
        (tmp_path / file).write_text(json.dumps({"format": "avatar-mapping", "version": 1, "visemes": {"aa": morph}}))
    choices = [], ["--mapping", str(tmp_path / "other.json")], ["--no-mapping"]
    found = [json.loads(inspect(Gltf("k1", "k2").glb(), "--json", *more)[1])["visemes"].get("aa") for more in choices]
    assert found == [["k1"], ["k2"], None]
