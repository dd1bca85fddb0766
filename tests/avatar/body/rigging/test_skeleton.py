import numpy as np
import pytest

from avatar.body import STANCE, BodyPose, Motion, Skeleton
from avatar.body.quaternions import multiply
from tests.avatar.body.figures import A_POSE, I_POSE, LIMBS, T_POSE, Rigged, degrees_between, posed, spin

WORLDS = {
    "as glTF": np.eye(3),
    "facing away": spin("y", 180),
    "Z up, in centimetres": 100 * spin("x", 90),
    "mirrored": np.diag([-1.0, 1, 1]),
}


def poses():
    return [STANCE, *(Motion.load(name).pose(1) for name in ("wave", "point-right", "bow"))]


@pytest.mark.parametrize("world", WORLDS.values(), ids=WORLDS)
@pytest.mark.parametrize("rest", [T_POSE, A_POSE, I_POSE], ids="TAI")
def test_a_pose_looks_the_same_on_any_rig(rest, world):
    rigged = Rigged(rest, world=world)
    for pose in poses():
        for got, expected in zip(rigged.posed(pose), posed(pose), strict=True):
            for bone in expected:
                assert got[bone] == pytest.approx(expected[bone], abs=0.003), bone


def test_a_missing_bone_gives_its_turn_to_the_next():
    rigged = Rigged(without=("upperChest", "neck", "leftShoulder", "rightShoulder"))
    for pose in poses():
        turns, expected = rigged.posed(pose)[1], posed(pose)[1]
        for bone in ("head", "leftHand", "rightHand"):
            assert turns[bone] == pytest.approx(expected[bone], abs=1e-6)


def test_the_table_gives_what_the_skeleton_does():
    skeleton, pose = Rigged(A_POSE, world=spin("x", 90), without=["chest"]).skeleton, poses()[-1]
    table, rotations = skeleton.to_json(), skeleton.rotations(pose)
    assert len(table["nodes"]) == len(rotations) == 51
    for row in table["nodes"]:
        turn = multiply(np.array(row["before"]), *pose.rotations[row["bones"]], np.array(row["after"]))
        assert turn == pytest.approx(rotations[row["node"]])
    assert table["hips"]["rest"] + pose.offset @ table["hips"]["axes"] == pytest.approx(skeleton.hips_translation(pose))


def test_a_model_without_bones_is_left_alone():
    skeleton = Skeleton([None], [np.eye(4)], {})
    assert (skeleton.hips, skeleton.rotations(STANCE)) == (None, {})


class Skirt:
    def __init__(self, radius):
        self.points = np.array([0, 0.9, 0]) + spin("y", np.arange(0, 360, 5)) @ (radius, 0, 0)

    def follows(self, node):
        return np.full(len(self.points), node == 1)


def test_arms_make_room_for_a_wide_body():
    assert Rigged(flesh=Skirt(0.17)).skeleton.arm_room == 0
    wide = Rigged(flesh=Skirt(0.4))
    places, slim = wide.posed(STANCE)[0], posed(STANCE)[0]
    assert [places["leftHand"][0], places["rightHand"][0]] == pytest.approx([0.4, -0.4], abs=0.02)
    for start, end in LIMBS:
        turned = degrees_between(places[end] - places[start], slim[end] - slim[start])
        assert turned == pytest.approx(wide.skeleton.arm_room * ("Arm" in start), abs=1)


def test_poses_blend_the_short_way_and_become_json():
    other = BodyPose(-A_POSE.rotations, np.array([0.2, 0, 0]))
    half = T_POSE.blended(other, 0.5)
    places = posed(half)[0]
    assert degrees_between(places["leftLowerArm"] - places["leftUpperArm"], [1, 0, 0]) == pytest.approx(22.5)
    assert half.to_json()["offset"] == [0.1, 0, 0]
    assert half.to_json()["rotations"] == pytest.approx(half.rotations.ravel(), abs=1e-4)
