from math import cos, sin

import numpy as np
import pytest

import visemes
from avatar.outputs import open_output
from avatar.outputs.protocols.vmc import vrm_presets
from tests.avatar.body.figures import matrix, spin
from tests.avatar.characters.models import Gltf

VOWELS = ("A", "I", "U", "E", "O")
MOODS = ("Joy", "Fun", "Angry", "Sorrow", "Surprised")


def blends(messages):
    return dict(message[1:] for message in messages if message[0] == "/VMC/Ext/Blend/Val")


def bones(messages):
    return {message[1]: message[2:] for message in messages if message[0] == "/VMC/Ext/Bone/Pos"}


def test_the_default_is_vrm_0_names_and_a_head_and_then_apply(sent, pose):
    messages = sent("vmc://{}", pose(viseme_aa=1, eyeBlinkLeft=1, eyeBlinkRight=0.25))
    assert messages[0] == ("/VMC/Ext/OK", 1)
    assert messages[-1] == ("/VMC/Ext/Blend/Apply",)
    assert set(blends(messages)) >= {*VOWELS, *MOODS, "Blink_R", "LookUp"}
    assert {name: value for name, value in blends(messages).items() if value} == {
        "A": 1,
        "Blink": 0.25,
        "Blink_L": 0.75,
    }
    assert list(bones(messages)) == ["Head"]


def test_vrm_1_names_are_an_option(sent, pose):
    values = blends(sent("vmc://{}?face=vrm1", pose(viseme_U=1)))
    assert values["ou"] == 1
    assert {"aa", "ih", "ee", "oh", "blinkLeft", "happy", "relaxed", "sad", "surprised"} <= set(values)


def test_perfect_sync_has_the_52_shapes_and_no_vowels_to_double_them(sent, make_frame):
    frame = make_frame(1)
    expected = {name[0].upper() + name[1:]: frame.weights[name] for name in visemes.ARKIT_SHAPES}
    assert blends(sent("vmc://{}?face=perfect-sync", frame)) == expected


def test_no_bundle_is_larger_than_a_packet(udp, make_frame):
    with open_output(f"vmc://{udp.place}?face=both") as output:
        output.send(make_frame(1))
    datagrams = udp.datagrams()
    assert len(datagrams) > 1
    assert max(map(len, datagrams)) <= 1500
    assert b"".join(datagrams).count(b"Apply") == datagrams[-1].count(b"Apply") == 1


# In Unity a positive turn about X nods down, about Y turns right, and about Z tips to the left shoulder.
@pytest.mark.parametrize(
    ("curve", "axis"), [("headPitch", (1, 0, 0)), ("headYaw", (0, -1, 0)), ("headRoll", (0, 0, -1))]
)
def test_the_head_turns_in_unitys_axes(sent, pose, curve, axis):
    head = bones(sent("vmc://{}?neck=0.1", pose(**{curve: 0.4})))["Head"]
    assert head == pytest.approx((0, 0.1, 0, *(sin(0.2) * part for part in axis), cos(0.2)))


def test_a_vrm_1_model_gets_its_own_bone_rotations_and_positions(sent, pose, tmp_path):
    model, tilt, roll = Gltf("aa"), [sin(0.3), 0, 0, cos(0.3)], [0, 0, sin(0.8), cos(0.8)]
    neck = model.node("neck", rotation=roll)
    head = model.node("head", neck, rotation=tilt, translation=[0.09, 0.01, 0.02])
    model.vrm_1({"aa": ["aa"]}, humanoid={"humanBones": {"neck": {"node": neck}, "head": {"node": head}}})
    (tmp_path / "a.vrm").write_bytes(model.glb())
    for yaw in (0, 0.4):
        *position, x, y, z, w = bones(sent(f"vmc://{{}}?model={tmp_path / 'a.vrm'}", pose(headYaw=yaw)))["Head"]
        assert position == pytest.approx([-0.09, 0.01, 0.02])
        in_the_world = matrix(roll) @ matrix((x, -y, -z, w))
        assert in_the_world == pytest.approx(spin("y", np.degrees(yaw)) @ matrix(roll) @ matrix(tilt), abs=1e-6)


def test_the_model_must_be_a_vrm(tmp_path):
    (tmp_path / "a.glb").write_bytes(Gltf("aa").glb())
    with pytest.raises(visemes.InputError, match=r"a\.glb: is not a VRM"):
        open_output(f"vmc://?model={tmp_path / 'a.glb'}")


def test_gaze_goes_to_bones_or_to_shapes_but_not_both(sent, pose):
    to_the_left = pose(eyeLookOutLeft=1, eyeLookInRight=1)
    assert blends(sent("vmc://{}", to_the_left))["LookLeft"] == 1
    messages = sent("vmc://{}?gaze=bones&head=off&moods=off", to_the_left)
    assert not {"LookLeft", *MOODS} & set(blends(messages))
    assert {name: bone[4] < 0 for name, bone in bones(messages).items()} == {"LeftEye": True, "RightEye": True}


def test_five_vowels_talk_and_shut_and_speech_alone_shows_no_mood(talking):
    presets = [vrm_presets.weights(frame) for frame in talking]
    opening = [sum(weights[name] for name in VOWELS) for weights in presets]
    shut = [value for frame, value in zip(talking, opening, strict=True) if frame.weights["viseme_PP"] > 0.95]
    assert max(shut) < 0.06
    assert 0.6 < max(opening) < 1.01
    assert max(weights[name] for weights in presets for name in MOODS) == 0
