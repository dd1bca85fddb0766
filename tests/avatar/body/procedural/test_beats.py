from dataclasses import replace

import numpy as np
import pytest

from avatar.body import BONES, STANCE, Body
from avatar.body.bones import SIDES
from avatar.body.quaternions import X, twist
from tests.avatar.body.figures import degrees_apart, degrees_between
from tests.avatar.body.measures import accents, clear_of_captions, gap_between_hands, lateness, paths, perform, strokes
from visemes import FPS, Frame

SILENCE = [Frame.rest(0)]


@pytest.fixture(scope="module")
def speech(voice):
    return [*voice, *voice, *SILENCE * 300]


@pytest.fixture(scope="module")
def poses(presenter, speech):
    return perform(speech, character=presenter, known=True)


@pytest.fixture(scope="module")
def places(presenter, poses):
    return paths(presenter, poses)


def travel(presenter, frames, **options):
    places = paths(presenter, perform(frames, character=presenter, known=True, every=5, **options))
    return sum(np.linalg.norm(np.diff(places[side + "Hand"], axis=0), axis=1).sum() for side in SIDES)


def test_known_strokes_land_on_some_of_the_accents(places, speech):
    landings, heard = [at for at, _ in strokes(places)], accents(speech)
    assert 6 <= len(landings) < len(heard)
    assert abs(lateness(landings, heard)).max() <= 0.05


def test_live_strokes_follow_their_accents_closely(presenter, voice):
    landings = [at for at, _ in strokes(paths(presenter, perform(voice, character=presenter)))]
    assert len(landings) >= 3
    assert 0.1 < np.median(lateness(landings, accents(voice))) < 0.2


def test_frames_that_are_taken_back_bring_no_more_strokes(voice):
    body, heights = Body(), []
    body.expect(voice)
    body.expect(())
    for at in range(300):
        body.hear(SILENCE[0])
        if at % 20 == 0:
            heights.append(body.pose().rotations[BONES.index("rightLowerArm")])
    assert degrees_apart(np.array(heights), heights[0]).max() < 3


def test_strokes_are_made_before_the_chest_in_several_shapes(places):
    found = strokes(places)
    shoulder, elbow = places["leftUpperArm"][0, 1], places["leftLowerArm"][0, 1]
    assert all(elbow + 0.07 < knuckle[1] < shoulder + 0.05 for _, knuckle in found)
    shapes = []
    for at, knuckle in found:
        side = min(SIDES, key=lambda side: np.linalg.norm(places[side + "MiddleProximal"][at] - knuckle))
        hand = {bone.removeprefix(side): place[at] for bone, place in places.items() if bone.startswith(side)}
        tips = np.array([hand[finger + "Distal"] - hand["Hand"] for finger in ("Thumb", "Index", "Little")])
        tips[:, 0] *= 1 if side == "left" else -1
        if all(abs(tips - shape).max() > 0.03 for shape in shapes):
            shapes.append(tips)
    assert len(shapes) >= 3


def test_strokes_show_above_the_captions_of_the_default_shot(presenter, places):
    assert clear_of_captions(presenter, np.array([knuckle for _, knuckle in strokes(places)])).all()


def test_the_hands_rest_together_before_between_and_after(places):
    together = gap_between_hands({bone: place[::10] for bone, place in places.items()}) < 0.02
    assert together[0] and together[-1]
    assert 0.12 < together[:-30].mean() < 0.6


def test_the_elbow_the_shoulder_and_the_chest_go_with_the_hand(places):
    def ahead(bone):
        return places[bone][:, 2] - places["hips"][:, 2]

    for side in SIDES:
        assert np.ptp(ahead(side + "LowerArm")) > 0.05
        assert np.ptp(ahead(side + "UpperArm")) > 0.015
        assert np.corrcoef(ahead(side + "Hand"), ahead(side + "UpperArm"))[0, 1] > 0.4


def test_wrists_stay_within_a_humans_reach_and_nothing_jerks(places, poses):
    turns = np.array([pose.rotations for pose in poses])
    for side in SIDES:
        elbow, wrist, knuckle = (places[side + part] for part in ("LowerArm", "Hand", "MiddleProximal"))
        assert degrees_between(wrist - elbow, knuckle - wrist).max() < 55
        assert abs(twist(turns[:, BONES.index(side + "Hand")], X)).max() < 50
        assert np.linalg.norm(np.diff(wrist, axis=0), axis=1).max() * FPS < 1.6
    assert abs(np.diff(degrees_apart(turns[1:], turns[:-1]), axis=0)).max() < 1


def test_the_strength_scales_the_beats_and_at_zero_the_arms_hang(presenter, voice):
    weak, usual, strong = (travel(presenter, voice, beats=beats) for beats in (0.3, 1, 2))
    assert weak * 1.5 < usual < strong / 1.15
    hanging = np.array([pose.rotations for pose in perform(voice[:400], beats=0, every=20)])
    assert degrees_apart(hanging, STANCE.rotations)[:, BONES.index("leftShoulder") :].max() < 3


def test_bad_news_is_read_with_a_quiet_body(presenter, voice):
    sad, calm, angry = (
        travel(presenter, [replace(frame, style=style) for frame in voice]) for style in ({"sad": 1}, {}, {"angry": 1})
    )
    assert sad * 1.6 < calm < angry
