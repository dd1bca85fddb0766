import numpy as np
import pytest

from avatar.body import MOTIONS, STANCE, Motion
from avatar.body.bones import SIDES
from tests.avatar.body.figures import degrees_apart, degrees_between, posed


def paths(name):
    motion = Motion.load(name)
    places = [posed(motion.pose(time))[0] for time in np.arange(0, motion.duration, 1 / 15)]
    return {bone: np.array([at[bone] for at in places]) for bone in places[0]}


@pytest.mark.parametrize("name", MOTIONS)
def test_a_motion_leaves_the_stance_gently_and_returns_to_it_on_planted_feet(name):
    motion = Motion.load(name)
    assert degrees_apart(motion.rotations[[0, 1, -2, -1]].astype(float), STANCE.rotations).max() < 1
    feet = paths(name)
    assert max(np.ptp(feet[side + "Foot"], axis=0).max() for side in SIDES) < 0.02


@pytest.mark.parametrize(("name", "side", "way"), [("point-left", "right", -1), ("point-right", "left", 1)])
def test_pointing_is_to_the_viewers_side_with_one_finger(name, side, way):
    places = posed(Motion.load(name).pose(1.3))[0]
    index, middle = (places[f"{side}{f}Distal"] - places[f"{side}{f}Intermediate"] for f in ("Index", "Middle"))
    assert degrees_between(index, [way, 0, 0]) < 20
    assert degrees_between(index, middle) > 120


def test_the_wave_swings_to_and_fro_above_the_shoulder():
    wave = paths("wave")
    raised = wave["rightMiddleDistal"][wave["rightHand"][:, 1] > wave["rightUpperArm"][:, 1]]
    assert np.count_nonzero(np.diff(np.diff(raised[:, 0]) > 0)) >= 5


def test_the_shrug_lifts_the_shoulders_and_the_bow_lowers_the_head():
    assert all(np.ptp(paths("shrug")[side + "UpperArm"][:, 1]) > 0.035 for side in SIDES)
    assert np.ptp(paths("bow")["head"][:, 1]) > 0.08


def test_the_recipe_makes_the_shipped_files():
    pytest.importorskip("scipy", reason="needs the recipes' dependencies")
    from assets.recipes.motions.export import bvh_text
    from assets.recipes.motions.inbetweens import frames
    from assets.recipes.motions.keys import KEYS

    assert tuple(KEYS) == MOTIONS
    for name, keys in KEYS.items():
        made = Motion.parse(bvh_text(*frames(keys)).encode(), name)
        assert np.allclose(made.rotations, Motion.load(name).rotations, atol=1e-3)
