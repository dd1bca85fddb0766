"""Hands stay out of the body and of each other, and feet stay where they are put."""

from dataclasses import replace

import numpy as np
import pytest

from avatar.body import MOTIONS, STANCE, Body, BodyPose, Motion
from avatar.body.bones import SIDES
from avatar.body.quaternions import Y, about
from avatar.characters.loading.rest_geometry import RestGeometry
from tests.avatar.body.captures import write_bvh
from tests.avatar.body.figures import A_POSE, degrees_between, on_character
from tests.avatar.body.measures import foot_slide, gap_between_hands, hand_points, paths, perform
from visemes import Frame

SILENCE = [Frame.rest(0)]


def gestures(character, voice):
    """Large and small beats, each shipped motion, the arms going down to hang, and a body that knows no skeleton."""
    for beats, style, known in ((0.3, {"sad": 1}, False), (1, {}, True), (2, {"angry": 1}, True)):
        frames = [replace(frame, style=style) for frame in voice[:700]]
        yield from perform(frames, character=character, known=known, beats=beats, every=6)
    cues = {280 * place: Motion.load(name) for place, name in enumerate(MOTIONS)}
    yield from perform(SILENCE * 1750, character=character, cues=cues, every=10)
    yield from perform(voice[:500], every=20)
    body = Body(0, character.skeleton)
    for at in range(300):
        body.hear(SILENCE[0])
        body.beats = 0
        if at % 10 == 0:
            yield body.pose()


@pytest.fixture(scope="module")
def poses(character, voice):
    return list(gestures(character, voice))


def test_no_hand_enters_the_body(character, poses):
    """A point is inside if the flesh at its height surrounds it."""
    figure, bones = RestGeometry(character.model, character.nodes), character.table["humanoid"]
    owners = np.full(len(figure.points), -1)
    for node in bones.values():
        owners[figure.follows(node)] = node
    arms = np.logical_or(*(figure.follows(bones[side + "UpperArm"]) for side in SIDES))
    kept = np.flatnonzero(~arms & (owners >= 0))
    kept = kept[:: len(kept) // 4000 + 1]
    local = np.linalg.inv(figure.world)[owners[kept]] @ np.c_[figure.points[kept], np.ones(len(kept))][..., None]
    slab = 0.03 * np.ptp(figure.points[:, 1])

    def inside(point, flesh):
        x, _, z = (flesh[abs(flesh[:, 1] - point[1]) < slab] - point).T
        bearings = np.sort(np.arctan2(z, x))
        return len(bearings) > 2 and np.diff(bearings, append=bearings[0] + 2 * np.pi).max() < np.pi

    poses = poses[::4]
    places = paths(character, poses)
    points = [hand_points(places, side)[:, 7::8] for side in SIDES]
    points += [
        np.stack([places[side + "Hand"], (places[side + "Hand"] + places[side + "LowerArm"]) / 2], 1) for side in SIDES
    ]
    for at, (pose, limbs) in enumerate(zip(poses, np.concatenate(points, axis=1), strict=True)):
        flesh = (on_character(character, pose)[1][owners[kept], :3] @ local)[..., 0]
        assert inside(places["hips"][at], flesh)
        assert not [place for place, point in enumerate(limbs) if inside(point, flesh)], at


def test_the_hands_never_pass_through_each_other(character, poses):
    places = paths(character, poses)
    palm = np.linalg.norm(places["leftMiddleProximal"][0] - places["leftHand"][0])
    gaps = gap_between_hands(places) / palm
    assert gaps.min() > 0.1, (gaps.argmin(), gaps.min())


def test_the_feet_of_a_standing_body_do_not_move(character, voice):
    cues = {50: Motion.load("bow"), 300: Motion.load("point-left")}
    places = paths(character, perform(voice[:700], character=character, cues=cues, every=10))
    for bone in ("leftFoot", "rightFoot", "leftToes", "rightToes"):
        assert np.ptp(places[bone], axis=0).max() < 0.001


@pytest.mark.parametrize(("x", "z", "yaw"), [(0.5, 0.1, 0), (-0.3, 1.6, 30), (0.2, -1.2, 200)])
def test_the_body_steps_back_to_its_mark_after_a_motion_that_travels(presenter, x, z, yaw):
    way = [
        BodyPose(np.vstack([about(Y, yaw * share), A_POSE.rotations[1:]]), np.array([x, 0, z]) * share)
        for share in np.linspace(0, 1, 40)
    ]
    motion = Motion.parse(write_bvh(way).encode(), "travel.bvh")
    poses = perform(SILENCE * 1300, character=presenter, cues={0: motion}, every=2)
    places = paths(presenter, poses[round(50 * motion.duration) + 20 :])
    standing = on_character(presenter, STANCE)[0]
    assert np.linalg.norm(places["hips"][0] - standing["hips"]) > 0.4
    assert foot_slide(places, standing["leftFoot"][1]) < 0.02
    heights = np.array([places[side + "Foot"][:, 1] for side in SIDES]) - standing["leftFoot"][1]
    assert heights.min() > -0.002 and heights.min(axis=0)[20:].max() < 0.002 and heights.max() > 0.02
    assert np.linalg.norm(places["leftFoot"] - places["rightFoot"], axis=1).min() > 0.09
    assert abs(np.diff(places["hips"][:, 1])).max() * 50 < 0.4
    for side in SIDES:
        assert places[side + "Foot"][-1] == pytest.approx(standing[side + "Foot"], abs=0.003)
    assert degrees_between(places["leftUpperLeg"][-1] - places["rightUpperLeg"][-1], (1, 0, 0)) < 6
