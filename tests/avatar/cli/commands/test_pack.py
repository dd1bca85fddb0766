import json
import struct

import numpy as np
import pytest

from avatar import resources
from avatar.body import BONES, MOTIONS, Body, Motion
from avatar.characters import load_character
from avatar.cli import main
from tests.avatar.characters.models import Gltf


def packed(path):
    data = path.read_bytes()
    return json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])["extras"]["talkingAvatar"]


@pytest.fixture
def face(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "face.glb").write_bytes(Gltf(*"aiueo").glb())
    return tmp_path / "face.glb"


def test_the_result_is_the_same_model_with_its_rig_a_looping_idle_and_motions(face, tmp_path):
    (tmp_path / "hello.bvh").write_bytes(resources.asset("motions/wave.bvh").read_bytes())
    assert main(["pack", "face.glb", "--motion", "hello.bvh"]) == 0
    pack = packed(tmp_path / "face.packed.glb")
    assert load_character("face.packed.glb").table == load_character(face).table
    assert pack["rig"]["morphs"] == load_character(face).table["morphs"]
    assert list(pack["motions"]) == [*MOTIONS, "hello"]

    spine = np.reshape(pack["idle"]["rotations"]["spine"], (-1, 4))
    assert np.ptp(spine, axis=0).max() > 0.005
    assert np.array_equal(spine[0], spine[-1])

    hello = pack["motions"]["hello"]
    pose = Motion.load("wave").pose(30 * hello["step"])
    for bone, track in hello["rotations"].items():
        frames = np.reshape(track, (-1, 4))
        np.testing.assert_allclose(frames[min(30, len(frames) - 1)], pose.rotations[BONES.index(bone)], atol=1e-3)


def test_a_page_rests_its_hands_as_a_video_does(tmp_path):
    assert main(["pack", "-o", str(tmp_path / "default.glb")]) == 0
    pack, arm = packed(tmp_path / "default.glb"), BONES.index("leftShoulder")
    clasped = np.reshape(pack["rig"]["rest"]["clasped"]["rotations"], (-1, 4))
    np.testing.assert_allclose(clasped[arm:], Body(0, load_character().skeleton).pose().rotations[arm:], atol=0.01)
    assert not set(pack["idle"]["rotations"]) & set(BONES[arm:])
    [span] = pack["motions"]["wave"]["spans"]
    assert "rightHand" in span["bones"] and 0 < span["start"] < 1 < span["end"]


@pytest.mark.parametrize(
    ("options", "named"),
    [(["-o", "face.glb"], "face.glb"), (["-o", "."], "folder"), (["--motion", "no.bvh"], "no.bvh")],
)
def test_a_mistake_is_named_and_nothing_is_written(face, capsys, options, named):
    before = face.read_bytes()
    assert main(["pack", "face.glb", *options]) == 1
    assert named in capsys.readouterr().err
    assert (list(face.parent.iterdir()), face.read_bytes()) == ([face], before)


def test_naming_a_shipped_motion_changes_nothing(tmp_path):
    assert main(["pack", "-o", str(tmp_path / "a.glb")]) == 0
    assert main(["pack", "-o", str(tmp_path / "b.glb"), "--motion", "wave"]) == 0
    assert (tmp_path / "a.glb").read_bytes() == (tmp_path / "b.glb").read_bytes()
