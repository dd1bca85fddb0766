import numpy as np
import pytest

import visemes
from avatar.body import STANCE
from avatar.characters import load_character
from tests.avatar.characters.models import (
    BROWS,
    CHIN,
    OCULUS,
    POINTS,
    VOWELS,
    Gltf,
    saying,
    skinned,
    values,
    weights,
)

VISEMES = [f"viseme_{viseme}" for viseme in OCULUS]
ASKEW = (0.5, -0.5, 0.5, 0.5)


def test_a_rig_with_both_mouths_speaks_by_one(load):
    character = load(Gltf(*VISEMES, *visemes.ARKIT_SHAPES))
    for viseme in OCULUS:
        assert weights(character, saying(character, viseme)) == {f"viseme_{viseme}": 1}


def test_arkit_is_preferred_to_five_vowels(load):
    character = load(Gltf(*"aiueo", *visemes.ARKIT_SHAPES))
    said = weights(character, saying(character, "aa"))
    assert said["jawOpen"] == 0.48
    assert "a" not in said


def test_the_default_character_speaks_by_arkit_and_her_tongue():
    character = load_character()
    driven = {row["name"] for row in character.table["morphs"]}
    assert driven == {*visemes.ARKIT_SHAPES, *(f"tongue_{viseme}" for viseme in ("TH", "DD", "kk", "nn", "RR"))}
    assert character.report()["visemes"] == {viseme: [f"viseme_{viseme}"] for viseme in OCULUS}
    assert character.report()["missing"] == []


@pytest.mark.parametrize("morphs", [VOWELS, ["A", "O"], ["mouthOpen", "mouthSmile"], ["jawOpen", "mouthPucker"]])
def test_a_reduced_mouth_shuts_on_p_b_and_m_in_real_speech(load, track, morphs):
    pose = load(Gltf(*morphs)).rig.pose(np.array([frame.values for frame in track.frames()]))
    opening = pose.weights[0].sum(axis=1) - (pose.weights[0][:, 1] if "mouthPucker" in morphs else 0)

    def during(viseme):
        return [opening[round(p.start * 100) : round(p.end * 100) + 1] for p in track.phones if p.viseme == viseme]

    assert len(during("PP")) >= 5
    assert max(span.min() for span in during("PP")) < 0.01
    assert np.median([span.max() for span in during("aa")]) > 0.25


def test_teeth_follow_under_their_own_names(load):
    model = Gltf(*VISEMES, "jawOpen")
    model.mesh("Teeth", ["teeth.t_aa", "teeth.t_O"])
    model.mesh("Tongue", ["jawOpen", "tongueOut"])
    character = load(model)
    said = saying(character, "aa")
    assert [weights(character, said, mesh) for mesh in range(3)] == [
        {"viseme_aa": 1},
        {"teeth.t_aa": 1},
        {"jawOpen": 0.517},
    ]


def test_a_tongue_with_only_visemes_follows_an_arkit_face(load):
    model = Gltf(*visemes.ARKIT_SHAPES)
    model.mesh("Tongue", ["viseme_DD"])
    character = load(model)
    assert weights(character, saying(character, "DD"), 1) == {"viseme_DD": 1}


def test_morphs_that_are_not_driven_keep_their_weight(load):
    model = Gltf("aa", "thin")
    model.json["meshes"][0]["weights"] = [1, 0.75]
    assert load(model).rig.pose(values({})).weights[0].tolist() == [0, 0.75]


@pytest.mark.parametrize("name", ["Jaw", "mixamorig:Jaw", "CC_Base_JawRoot", "DEF-jaw", "lowerJaw"])
def test_a_jaw_bone_alone_drops_the_chin_whatever_its_axes(load, name):
    character = load(Gltf().skin({name: [CHIN]}, rotation=ASKEW))
    assert character.report()["mouth"] == "jaw"
    sideways, up, _ = skinned(character, saying(character, "aa"))[CHIN] - POINTS[CHIN]
    assert -0.03 < up < -0.01
    assert sideways == pytest.approx(0, abs=1e-6)
    assert skinned(character, saying(character, "PP")) == pytest.approx(POINTS, abs=1e-6)


def test_a_jaw_bone_helps_only_morphs_that_leave_the_chin_alone(load):
    model = Gltf(*VOWELS).skin({"Jaw": [CHIN]})
    assert "mouth" not in load(model).report()["movedBones"]
    lips_alone = np.zeros_like(POINTS)
    lips_alone[1:3, 1] = 0.005
    model.primitive["targets"][0]["POSITION"] = model.accessor(lips_alone)
    assert load(model).report()["movedBones"]["mouth"] == ["Jaw"]


def test_the_head_turns_as_the_curves_say(load):
    character = load(Gltf("aa").skin({}))
    assert skinned(character, {"headYaw": 0.2})[CHIN, 0] == pytest.approx(0.08 * np.sin(0.2), abs=1e-5)
    assert skinned(character, {"headPitch": 0.2})[CHIN, 1] == pytest.approx(-0.08 * np.sin(0.2), abs=1e-5)
    assert skinned(character, {"headRoll": 0.2})[5, 0] == pytest.approx(-0.23 * np.sin(0.2), abs=1e-5)


def test_a_head_without_bones_turns_by_morphs(load):
    model = Gltf("aa", "Head_Turn_L", "Head_Turn_R")
    model.json["nodes"][0]["translation"] = [0, 1, 0]
    model.mesh("Body", [])
    assert weights(load(model), {"headYaw": -0.25}) == {"Head_Turn_R": 0.5}


def test_a_mesh_called_head_does_not_turn_away_from_its_teeth(load):
    model = Gltf("aa")
    model.json["nodes"][0]["name"] = "Head"
    model.mesh("Teeth", ["aa"])
    assert load(model).table["bones"] == []


def test_eyes_lids_and_brows_go_to_bones(load):
    eyes = {"RightEye": (-0.04, 0.15, 0.088), "LeftEye": (0.04, 0.15, 0.088)}
    character = load(Gltf("aa").skin({"RightEye": [3], "LeftEye": [4]}, eyes, rotation=ASKEW))
    to_her_left = skinned(character, {"eyeLookOutLeft": 1, "eyeLookInRight": 1}) - POINTS
    assert to_her_left[BROWS, 0] == pytest.approx([0.012 * np.sin(np.radians(24))] * 2, abs=1e-5)

    for part, curve, sign in (("eyelid_upper", "eyeBlinkLeft", -1), ("eyebrow", "browOuterUpLeft", 1)):
        places = {part + ".R": eyes["RightEye"], part + ".L": eyes["LeftEye"]}
        character = load(Gltf("aa").skin(dict(zip(places, ([3], [4]), strict=True)), places, rotation=ASKEW))
        right, left = sign * (skinned(character, {curve: 1}) - POINTS)[BROWS, 1]
        assert right == pytest.approx(0, abs=1e-6)
        assert 0.003 < left < 0.015


def test_many_frames_give_what_each_gives_alone():
    rig = load_character().rig
    curves = np.random.default_rng(0).uniform(-0.5, 1.5, (3, len(visemes.CURVES)))
    curves[0, 0] = np.nan
    together = rig.pose(curves)
    for frame, row in enumerate(curves):
        alone = rig.pose(row)
        for many, one in ((together.weights, alone.weights), (together.rotations, alone.rotations)):
            assert all(np.allclose(many[node][frame], one[node]) for node in many)
    assert all(0 <= rows.min() <= rows.max() <= 1 for rows in together.weights.values())
    assert len(rig.pose(curves[1], STANCE).rotations) > 40


def test_the_face_is_found_for_the_camera():
    face = load_character().table["face"]
    assert face["mouth"] == pytest.approx([0, 1.45, 0.135], abs=0.015)
    assert face["height"] == pytest.approx(0.24, abs=0.02)


@pytest.mark.parametrize(
    ("file", "aa", "closed", "gaze"),
    [
        ("CoolBanana.vrm", ["blendShape1.vrc_v_aa"], 1, None),
        ("Godette_vrm_v4.vrm", ["ah"], 0, "morphs"),
        ("Black_F_1_Casual.glb", ["h_expressions.AE_AA_h", "h_teeth.t_AE_AA_h"], 3, "bones"),
    ],
)
def test_characters_by_other_artists(shared, file, aa, closed, gaze):
    character = load_character(shared / "data/avatars" / file)
    report = character.report()
    assert (report["visemes"]["aa"], len(report["visemes"]["PP"]), report["features"]["gaze"]) == (aa, closed, gaze)
    assert (report["features"]["blinks"], report["features"]["head"]) == ("morphs", "bones")
    assert character.table["face"]["mouth"][2] > 0.1
