import pickle
from dataclasses import replace

import numpy as np
import pytest

from avatar.body import BONES, MOTIONS, Body, BodyPose, Motion
from avatar.body.bones import LEG, SIDES
from avatar.body.procedural.bearing import STYLE_POSTURES
from avatar.body.quaternions import Y, about
from tests.avatar.body.captures import write_bvh
from tests.avatar.body.figures import A_POSE, LIMBS, degrees_apart, degrees_between, posed
from tests.avatar.body.measures import perform
from visemes import CURVES, EXPRESSIONS, FPS, Frame

ELBOWS = [BONES.index("leftLowerArm"), BONES.index("rightLowerArm")]


def silence(seconds):
    return [Frame.rest(0)] * round(seconds * FPS)


def styled(frames, **style):
    return [replace(frame, style=style) for frame in frames]


def rotations(poses):
    return np.array([pose.rotations for pose in poses])


def path(poses, bone):
    return np.array([posed(pose)[0][bone] for pose in poses])


def test_the_idle_breathes_and_shifts_its_weight_from_leg_to_leg():
    poses = perform(silence(30), every=20)
    hips = path(poses, "hips")[:, 0]
    assert 0.03 < np.ptp(hips) < 0.1
    left_knee, right_knee = (path(poses, side + "LowerLeg")[:, 2] for side in SIDES)
    assert np.corrcoef(hips, right_knee - left_knee)[0, 1] > 0.9
    left_hip, right_hip = (path(poses, side + "UpperLeg")[:, 1] for side in SIDES)
    assert np.corrcoef(hips, left_hip - right_hip)[0, 1] > 0.9
    shoulder = rotations(poses)[:, BONES.index("leftShoulder"), 2]
    breaths = np.count_nonzero(np.diff(shoulder > shoulder.mean())) / 2
    assert 12 <= breaths * 60 / 30 <= 18


def test_the_chest_follows_the_head_late_and_in_part_and_leaves_the_face_its_aim():
    turned = Frame.rest(0)
    turned.values[CURVES.index("headYaw")] = np.radians(45)
    plain, following = (
        [posed(pose)[1] for pose in perform(frames, every=10)] for frames in (silence(2.5), [turned] * 250)
    )
    yaws = [
        np.degrees(np.arcsin(b["upperChest"][0, 2] - a["upperChest"][0, 2]))
        for a, b in zip(plain, following, strict=True)
    ]
    assert yaws[2] < 0.3 * yaws[-1] and 8 < yaws[-1] < 16
    assert max(degrees_between(turns["head"][:, 2], (0, 0, 1)) for turns in following) < 0.3


def test_poses_depend_on_the_seed_and_not_on_how_often_they_are_asked_for(voice):
    frames, cues = voice[:400], {100: Motion.load("wave"), 155: Motion.load("bow")}
    often = rotations(perform(frames, cues=cues))
    assert np.array_equal(often[::7], rotations(perform(frames, cues=cues, every=7)))
    assert not np.allclose(often[::7], rotations(perform(frames, cues=cues, every=7, seed=1)), atol=0.01)


def test_a_pickled_body_goes_on_the_same(voice):
    body = Body()
    body.play(Motion.load("wave"))
    bodies = body, pickle.loads(pickle.dumps(body))
    for frame in voice[:300]:
        for each in bodies:
            each.hear(frame)
    assert np.array_equal(*rotations(each.pose() for each in bodies))


def test_a_motion_shows_in_full_and_ends_by_itself():
    body, bow = Body(), Motion.load("bow")
    body.play(bow)
    for frame in silence(1.2):
        body.hear(frame)
    assert body.playing is bow
    shown, wanted = posed(body.pose())[0], posed(bow.pose(1.2))[0]
    for start, end in (("hips", "head"), *LIMBS):
        assert degrees_between(shown[end] - shown[start], wanted[end] - wanted[start]) < 6
    for frame in silence(2.5):
        body.hear(frame)
    assert body.playing is None
    assert np.allclose(body.pose().offset, perform(silence(3.7))[-1].offset)


def test_a_wave_goes_from_the_rest_and_back_without_dropping_the_hand():
    heights = path(perform(silence(4.2), cues={1: Motion.load("wave")}, every=5), "rightHand")[:, 1]
    assert heights.max() > heights[0] + 0.3 and heights.min() > heights[0] - 0.04


def test_a_file_of_one_frame_is_held_as_a_pose():
    poses = perform(silence(3.5), cues={0: Motion.parse(write_bvh([A_POSE]).encode(), "pose.bvh")})
    assert degrees_apart(poses[180].rotations, A_POSE.rotations)[BONES.index("leftShoulder") :].max() < 1.5
    assert np.allclose(poses[-1].rotations, perform(silence(3.5), every=349)[-1].rotations)


def test_motions_interrupt_each_other_without_a_jump(voice):
    turning = []
    for degrees in range(0, 300, 12):
        turning.append(BodyPose(np.vstack([about(Y, degrees), A_POSE.rotations[1:]]), np.array([0, 0, degrees / 200])))
    choices = [None, *map(Motion.load, MOTIONS), Motion.parse(write_bvh(turning).encode(), "turn.bvh")]
    random = np.random.default_rng(2)
    starts = 430 + np.cumsum(random.choice([1, 5, 30, 90, 160], 40))
    cues = {0: choices[-1], 140: choices[-1]} | {start: choices[random.integers(len(choices))] for start in starts}
    poses = perform(voice * 2, cues=cues)
    turns = rotations(poses)
    speeds = degrees_apart(turns[1:], turns[:-1])
    assert speeds.max() < 6
    # Knees that step are quicker than anything else.
    jerks = abs(np.diff(speeds, axis=0)).max(axis=0)
    assert all(jerk < (3 if bone.endswith(LEG) else 1.5) for bone, jerk in zip(BONES, jerks, strict=True))
    assert abs(np.diff([pose.offset for pose in poses], axis=0)).max() < 0.03


def test_a_flood_of_commands_does_not_pile_up():
    body, nod = Body(), Motion.load("nod")
    for frame in silence(0.7):
        for _ in range(2):
            body.play(nod)
        body.hear(frame)
    assert len(body._layers) < 40


def test_a_part_that_a_motion_leaves_alone_goes_on_gesturing(voice):
    plain, nodding, waving = (
        rotations(perform(voice[:300], cues={100: motion}, every=10))[:, ELBOWS]
        for motion in (None, *map(Motion.load, ("nod", "wave")))
    )
    assert np.allclose(nodding, plain) and np.allclose(waving[:, 0], plain[:, 0])
    assert degrees_apart(waving[:, 1], plain[:, 1]).max() > 15


@pytest.mark.parametrize(
    ("style", "bone", "axis", "sign"),
    [("sad", "leftUpperArm", 2, 1), ("angry", "head", 2, 1), ("fear", "leftUpperArm", 1, 1), ("happy", "neck", 2, -1)],
)
def test_styles_change_the_posture_smoothly_and_by_degrees(style, bone, axis, sign):
    calm, little, much = (perform(styled(silence(1.5), **{style: amount})) for amount in (0, 0.4, 1))
    calm_at, little_at, much_at = (sign * path(poses[-1:], bone)[0, axis] for poses in (calm, little, much))
    assert calm_at < little_at < much_at and much_at > calm_at + 0.008
    assert degrees_apart(rotations(much)[1:], rotations(much)[:-1]).max() < 0.3


def test_every_expression_has_a_posture_and_other_styles_have_none():
    assert set(STYLE_POSTURES) == set(EXPRESSIONS)
    assert np.array_equal(rotations(perform(styled(silence(0.3), pirate=1))), rotations(perform(silence(0.3))))
