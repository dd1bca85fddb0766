import pickle
from dataclasses import replace

import numpy as np
import pytest

from avatar.body import BONES, MOTIONS, STANCE, Body, BodyPose, Motion
from avatar.body.procedural.bearing import STYLE_POSTURES
from avatar.body.quaternions import Y, about
from tests.avatar.body.captures import write_bvh
from tests.avatar.body.figures import A_POSE, degrees_apart, posed
from visemes import EXPRESSIONS, FPS, Accents, Frame

ELBOWS = [BONES.index("leftLowerArm"), BONES.index("rightLowerArm")]


def silence(seconds):
    return [Frame.rest(0)] * round(seconds * FPS)


def styled(frames, **style):
    return [replace(frame, style=style) for frame in frames]


def perform(frames, *, beats=1.0, seed=0, cues=None, every=1):
    """`cues` has a motion, or None to stop, by the frame that it comes before."""
    body, poses = Body(seed), []
    body.beats = beats
    for at, frame in enumerate(frames):
        if at in (cues or {}):
            body.play(cues[at]) if cues[at] else body.stop()
        body.hear(frame)
        if at % every == 0:
            poses.append(body.pose())
    return poses


def rotations(poses):
    return np.array([pose.rotations for pose in poses])


def path(poses, bone):
    return np.array([posed(pose)[0][bone] for pose in poses])


def bends(poses):
    """(poses, 2): how far the elbows are from the stance."""
    return degrees_apart(rotations(poses)[:, ELBOWS], STANCE.rotations[ELBOWS])


def test_the_idle_breathes_and_shifts_its_weight_over_still_feet():
    poses = perform(silence(40), every=20)
    assert 0.01 < np.ptp(path(poses, "hips")[:, 0]) < 0.05
    assert np.ptp(path(poses, "leftFoot"), axis=0).max() < 0.006
    shoulder = rotations(poses)[:, BONES.index("leftShoulder"), 2]
    breaths = np.count_nonzero(np.diff(shoulder > shoulder.mean())) / 2
    assert 12 <= breaths * 60 / 40 <= 18
    assert degrees_apart(rotations(poses), STANCE.rotations).max() < 4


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
    assert degrees_apart(body.pose().rotations, bow.pose(1.2).rotations).max() < 1.5
    for frame in silence(2.5):
        body.hear(frame)
    assert body.playing is None
    assert np.allclose(body.pose().offset, perform(silence(3.7))[-1].offset)


def test_a_file_of_one_frame_is_held_as_a_pose():
    poses = perform(silence(3.5), cues={0: Motion.parse(write_bvh([A_POSE]).encode(), "pose.bvh")})
    assert degrees_apart(poses[180].rotations, A_POSE.rotations).max() < 1.5
    assert degrees_apart(poses[-1].rotations, STANCE.rotations).max() < 4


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
    assert abs(np.diff(speeds, axis=0)).max() < 1.5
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
        bends(perform(voice[:300], cues={100: motion}, every=10))
        for motion in (None, *map(Motion.load, ("nod", "wave")))
    )
    assert np.allclose(nodding, plain, atol=1e-3)
    assert np.allclose(waving[:, 0], plain[:, 0], atol=1e-3)
    assert abs(waving[:, 1] - plain[:, 1]).max() > 15


def test_the_hands_rise_with_speech_strike_on_its_accents_and_sink_after(voice):
    bent = bends(perform([*voice, *silence(3.5)]))
    accents = Accents()
    heard = [at for at, frame in enumerate(voice) if accents.hear(frame) is not None]
    assert len(heard) >= 5
    assert bent[:30].max() < 1 and bent[-1].max() < 1
    assert bent[150:1100].max(axis=1).min() > 25
    falls = (bent[:-15] - bent[15:]).max(axis=1)
    assert np.median(falls[heard]) > 8
    between = [at for at in range(150, 1100) if all(abs(at - accent) > 25 for accent in heard)]
    assert np.percentile(falls[between], 90) < 4


def test_the_strength_scales_the_beats(voice):
    off, weak, usual, strong = (bends(perform(voice, beats=beats, every=4)) for beats in (0, 0.3, 1, 2))
    assert off.max() < 0.01
    travel = [abs(np.diff(bent, axis=0)).sum() for bent in (weak, usual, strong)]
    assert travel[0] * 1.3 < travel[1] < travel[2] / 1.2


def test_styles_set_the_size_and_pace_of_gestures(voice):
    sad, calm, angry = (bends(perform(styled(voice, **style), every=2)) for style in ({"sad": 1}, {}, {"angry": 1}))
    speeds = [np.percentile(abs(np.diff(bent, axis=0)), 98) for bent in (sad, calm, angry)]
    assert speeds[0] * 1.3 < speeds[1] < speeds[2] / 1.2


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
