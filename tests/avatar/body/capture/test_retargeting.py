from functools import cache
from itertools import permutations

import numpy as np
import pytest

from avatar.body import BONES, STANCE, BodyPose, Motion
from avatar.body.bones import LEG, SIDES, TRUNK
from avatar.body.quaternions import X, Y, Z, about, multiply, twist
from tests.avatar.body.captures import joint_places, write_bvh
from tests.avatar.body.figures import (
    A_POSE,
    BODY,
    I_POSE,
    LIMBS,
    T_POSE,
    degrees_apart,
    degrees_between,
    on_character,
    posed,
    rest_pose,
    spin,
)

FINGERS = [bone for bone in BODY if bone.endswith(("Metacarpal", "Proximal", "Intermediate", "Distal"))]
Z_UP = spin("x", 90)
DIALECTS = {"".join(order): {"order": "".join(order)} for order in permutations("XYZ")} | {
    "A pose": {"rest": A_POSE},
    "arms down": {"rest": I_POSE},
    "bones along X": {"rest": None},
    "metres": {"scale": 1},
    "Z up": {"world": Z_UP},
    "Z up at rest alone": {"rest_world": Z_UP},
    "Z up in motion alone": {"world": Z_UP, "rest_world": np.eye(3)},
    "facing away": {"world": spin("y", 180)},
    "starting turned": {"world": spin("y", 115), "rest_world": np.eye(3)},
    "positions on every joint": {"positions": 1},
    "positions of zero": {"positions": 0},
    "namespace": {"name": lambda bone: f"Actor 1:{bone}"},
}


def parse(poses, **dialect):
    return Motion.parse(write_bvh(poses, **dialect).encode(), "a.bvh")


@cache
def performance():
    """Stands, waves, shrugs, bows, and leaps ahead."""
    moments = [("wave", 0.3), ("wave", 0.5), ("wave", 1), ("shrug", 1), ("bow", 1.2)]
    poses = [STANCE, *(Motion.load(name).pose(time) for name, time in moments)]
    return [*poses, BodyPose(STANCE.rotations, np.array([0.5, 0.25, 2]))]


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_a_performance_is_the_same_however_it_was_saved(dialect):
    motion = parse(performance(), **dialect)
    # Without a rest pose the first frame serves as one, and its toes are turned out.
    exact = "rest" not in dialect or dialect["rest"] is not None
    for frame, pose in enumerate(performance()):
        (places, turns), (expected, expected_turns) = posed(motion.pose(frame / 10)), posed(pose)
        for bone in BODY:
            assert places[bone] == pytest.approx(expected[bone], abs=0.004 if exact else 0.02), bone
        for bone in ("head", "leftHand", "rightHand"):
            assert turns[bone] == pytest.approx(expected_turns[bone], abs=0.02), bone


def held(**turns):
    rotations = I_POSE.rotations.copy()
    for bone, (axis, degrees) in turns.items():
        rotations[BONES.index(bone)] = about(axis, degrees)
    return BodyPose(rotations, np.zeros(3))


STOOP = held(spine=(X, 20), chest=(X, 20), head=(X, 20))
POSTURES = {
    "stoop": STOOP,
    "bow": held(hips=(X, 50), leftUpperLeg=(X, -50), rightUpperLeg=(X, -50)),
    "leaning back": held(spine=(X, -15)),
    "sideways": held(chest=(Z, 25), head=(Z, -10)),
    "twisted": held(chest=(Y, 30), head=(Y, 25)),
    "looking down": held(head=(X, 30)),
    "seated": held(
        spine=(X, 15), leftUpperLeg=(X, -90), rightUpperLeg=(X, -90), leftLowerLeg=(X, 90), rightLowerLeg=(X, 90)
    ),
}


def assert_same_turns(pose, expected):
    turns, expected_turns = posed(pose)[1], posed(expected)[1]
    for bone in (*TRUNK, *(side + part for side in SIDES for part in LEG)):
        assert turns[bone] == pytest.approx(expected_turns[bone], abs=0.02), bone


@pytest.mark.parametrize("world", [None, Z_UP], ids=["Y up", "Z up"])
@pytest.mark.parametrize("pose", POSTURES.values(), ids=POSTURES)
def test_a_posture_held_throughout_is_kept_when_all_bones_rest_along_one_axis(pose, world):
    assert_same_turns(parse([pose] * 3, rest=None, world=world).pose(0.1), pose)


def test_offsets_that_stoop_play_stooped():
    pose = held(spine=(X, 20), chest=(X, 20))
    assert_same_turns(parse([pose] * 3, rest=pose).pose(0.1), pose)


def test_the_curve_of_an_upright_spine_is_not_a_posture():
    curved = held(spine=(X, 10), chest=(X, -18), neck=(X, 28), head=(X, -18))
    assert_same_turns(parse([curved] * 3, rest=None).pose(0.1), I_POSE)


@pytest.mark.parametrize("rest", [T_POSE, None], ids=["T pose", "bones along X"])
@pytest.mark.parametrize(("root", "child"), [("Hips", "Pelvis"), ("Hips", "Body"), ("Root", "Hips")])
def test_a_tilted_root_that_its_child_rights_tips_nothing(root, child, rest):
    text = write_bvh([STOOP] * 3, rest=rest, order="XZY").replace("ROOT hips", f"JOINT {child}")
    channels = "CHANNELS 6 Xposition Yposition Zposition Xrotation Zrotation Yrotation"
    hierarchy, frames = text.replace(channels, "CHANNELS 3 Xrotation Zrotation Yrotation").split("MOTION\n")
    rows = np.loadtxt(frames.splitlines()[2:]) - 35 * (np.arange(3 + 3 * len(BODY)) == 3)
    rows = np.insert(rows, [3, 3, 3], (35, 0, 0), axis=1)
    text = hierarchy.replace("HIERARCHY", f"HIERARCHY\nROOT {root}\n{{\nOFFSET 0 0 0\n{channels}")
    text += "}\nMOTION\nFrames: 3\nFrame Time: 0.1\n" + "\n".join(" ".join(map(str, row)) for row in rows)
    assert_same_turns(Motion.parse(text.encode(), "a.bvh").pose(0.1), STOOP)


def test_a_first_frame_of_reference_is_left_out():
    motion = parse([T_POSE, STANCE, STANCE, STANCE])
    assert motion.duration == pytest.approx(0.2)
    assert degrees_apart(motion.pose(0).rotations, STANCE.rotations).max() < 0.2


def test_what_a_file_lacks_keeps_the_stance():
    legs = [side + part for side in SIDES for part in LEG]
    bow = performance()[-2]
    pose = parse([bow], without=[*FINGERS, *legs]).pose(0)
    kept = [BONES.index(bone) for bone in ("hips", *FINGERS, *legs)]
    assert degrees_apart(pose.rotations[kept], STANCE.rotations[kept]).max() < 0.1
    assert posed(pose)[1]["head"] == pytest.approx(posed(bow)[1]["head"], abs=1e-3)


def test_twist_at_the_wrist_is_shared_with_the_elbow():
    rotations = T_POSE.rotations.copy()
    rotations[BONES.index("leftHand")] = about(X, 120)
    pose = parse([BodyPose(rotations, np.zeros(3))]).pose(0)
    assert twist(pose.rotations[[BONES.index("leftLowerArm"), BONES.index("leftHand")]], X) == pytest.approx(
        60, abs=0.1
    )


def test_a_shoulder_that_was_not_captured_rises_with_its_arm():
    raised = rest_pose(UpperArm=("z", 80))
    places, expected = posed(parse([raised]).pose(0))[0], posed(raised)[0]
    for side in SIDES:
        arm, hand = side + "UpperArm", side + "Hand"
        assert places[arm][1] > expected[arm][1] + 0.05
        assert places[hand] - places[arm] == pytest.approx(expected[hand] - expected[arm], abs=1e-4)


def test_a_spin_through_half_a_turn_is_smooth():
    poses = []
    for degrees in range(0, 400, 15):
        rotations = STANCE.rotations.copy()
        rotations[0] = multiply(about(Y, degrees), rotations[0])
        poses.append(BodyPose(rotations, np.zeros(3)))
    motion = parse(poses, without=FINGERS)
    hips = np.array([motion.pose(time).rotations[0] for time in np.arange(0, 2.6, 0.02)])
    assert degrees_apart(hips[1:], hips[:-1]) == pytest.approx(3, abs=0.1)


CMU = {"UpperArm": "Arm", "LowerArm": "ForeArm", "UpperLeg": "UpLeg", "LowerLeg": "Leg", "Hand": "Hand", "Foot": "Foot"}


@cache
def capture(path):
    places = joint_places(path.read_text())
    return Motion.load(path), {side + ours: places[side.title() + its] for side in SIDES for ours, its in CMU.items()}


@pytest.fixture(params=["01_01.bvh", "01_03.bvh"])
def cmu(request, shared):
    return capture(shared / "data/avatars" / request.param)


def test_a_characters_limbs_point_as_the_captures_do(cmu, character):
    motion, theirs = cmu
    frames = np.arange(1, len(theirs["leftHand"]), 50)
    ours = [on_character(character, motion.pose((frame - 1) * 0.0083333))[0] for frame in frames]
    got = np.array([[places[end] - places[start] for places in ours] for start, end in LIMBS])
    expected = np.array([theirs[end][frames] - theirs[start][frames] for start, end in LIMBS])
    # The motion is turned to begin facing the camera.
    arms = np.array(["Arm" in start for start, _ in LIMBS])
    plan = [legs[..., 2] + 1j * legs[..., 0] for legs in (got[~arms], expected[~arms])]
    errors = degrees_between(got, expected @ spin("y", np.angle(np.vdot(plan[1], plan[0]), deg=True)).T)
    assert errors[~arms].max() < 0.1
    assert errors[arms].max() < 0.1 + character.skeleton.arm_room


def test_no_joint_of_a_capture_is_twisted_or_bent_the_wrong_way(cmu):
    rotations = dict(zip(BONES, cmu[0].rotations.astype(float).swapaxes(0, 1), strict=True))
    for side in SIDES:
        # From the T pose, an arm that reaches ahead with its elbow down has turned a right angle.
        for part, axis, most in (("UpperArm", X, 110), ("LowerArm", X, 60), ("Hand", X, 60), ("UpperLeg", Y, 60)):
            assert abs(twist(rotations[side + part], axis)).max() < most, side + part
        assert abs(twist(rotations[side + "LowerLeg"], Y)).max() < 10
    for time in np.arange(0, cmu[0].duration, 0.5):
        places, turns = posed(cmu[0].pose(time))
        for side in SIDES:
            _, up, ahead = (places[side + "Hand"] - places[side + "LowerArm"]) @ turns[side + "UpperArm"]
            assert ahead > -0.001 and abs(up) < 0.01
            assert ((places[side + "Foot"] - places[side + "LowerLeg"]) @ turns[side + "UpperLeg"])[2] < 0.001
