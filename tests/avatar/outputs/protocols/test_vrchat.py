import json
from math import pi

import pytest

from avatar.outputs import open_output
from visemes import InputError

ROOT = "/avatar/parameters/"


def parameters(messages):
    return {address.removeprefix(ROOT): values[0] for address, *values in messages if address.startswith(ROOT)}


def config(**types):
    entries = [{"name": name, "input": {"address": ROOT + name, "type": kind}} for name, kind in types.items()]
    return json.dumps({"id": "avtr_1", "name": "Zoë", "parameters": [{"name": "Viseme"}, *entries]}, ensure_ascii=False)


def test_v2_parameters_go_out_under_both_usual_prefixes(sent, pose):
    frame = pose(jawOpen=0.5, jawLeft=0.25, mouthSmileLeft=0.75, mouthFrownRight=0.5, eyeBlinkRight=1)
    values = parameters(sent("vrchat://{}", frame))
    expected = {"JawOpen": 0.5, "JawX": -0.25, "MouthCornerPullLeft": 0.75, "SmileFrownRight": -0.5}
    expected |= {"SmileSad": 0.125, "EyeLidLeft": 0.75, "EyeLidRight": 0}
    for prefix in ("v2/", "FT/v2/"):
        assert {name: values[prefix + name] for name in expected} == expected
    assert values["LipTrackingActive"] is True
    assert not {"Viseme", "Voice"} & set(values)


def test_the_eyes_have_their_own_addresses_where_down_and_right_are_positive(sent, pose):
    frame = pose(eyeLookDownLeft=1, eyeLookDownRight=1, eyeLookInLeft=1, eyeLookOutRight=1, eyeBlinkLeft=1)
    eyes = {address: values for address, *values in sent("vrchat://{}", frame) if "/eye/" in address}
    assert eyes == {"/tracking/eye/EyesClosedAmount": [0.5], "/tracking/eye/CenterPitchYaw": pytest.approx([18, 24])}
    assert not [
        address for address, *_ in sent("vrchat://{}?eyes=off", frame) if "/Eye" in address or "/eye/" in address
    ]


def test_native_tracking_has_each_key_at_its_byte(sent, pose):
    frame = pose(eyeBlinkLeft=1, jawOpen=0.2, mouthClose=0.4, mouthSmileRight=0.6, mouthShrugLower=0.8, tongueOut=1)
    [(_, blob)] = sent("vrchat://{}?face=native&eyes=off", frame)
    assert len(blob) == 102
    assert {at: byte for at, byte in enumerate(blob) if byte} == {
        9: 255,
        36: 51,
        43: 102,
        70: 153,
        72: 153,
        81: 204,
        86: 255,
    }


@pytest.mark.parametrize(("weight", "bits"), [(0, (0, 0, 0)), (0.4, (1, 1, 0)), (0.5, (0, 0, 1)), (1, (1, 1, 1))])
def test_binary_parameters(sent, pose, weight, bits):
    values = parameters(sent("vrchat://{}?prefix=My/v2/&bits=3", pose(jawLeft=weight)))
    assert tuple(values[f"My/v2/JawX{bit}"] for bit in (1, 2, 4)) == bits
    assert values["My/v2/JawXNegative"] is (weight > 0)


def test_by_default_the_common_templates_get_their_three_bits(sent, pose):
    frame = pose(mouthPucker=0.7, mouthFrownLeft=0.3)
    values = parameters(sent("vrchat://{}", frame))
    assert [values[f"FT/v2/LipPucker{part}"] for part in (1, 2, 4)] == [True, False, True]
    assert [values[f"FT/v2/SmileFrownLeft{part}"] for part in (1, 2, 4, "Negative")] == [False, True, False, True]
    assert "FT/v2/JawOpen1" not in values
    assert "FT/v2/LipPucker1" not in parameters(sent("vrchat://{}?bits=0", frame))


def test_the_head_is_in_right_angles_with_unitys_signs(sent, pose):
    frame = pose(headYaw=pi / 4, headPitch=pi / 8, headRoll=pi / 20)
    values = parameters(sent("vrchat://{}", frame))
    assert [values[f"v2/Head/{turn}"] for turn in ("Yaw", "Pitch", "Roll")] == pytest.approx([-0.5, 0.25, -0.1])
    assert "v2/Head/Yaw" not in parameters(sent("vrchat://{}?head=off", frame))


@pytest.mark.parametrize("blink", [0, 1])
def test_a_plain_bool_is_true_below_its_threshold_as_in_vrcfacetracking(sent, pose, tmp_path, blink):
    types = {"v2/EyeLidLeft": "Bool", "FT/v2/Head/Yaw": "Float", "FT/v2/Head/PitchNegative": "Bool"}
    (tmp_path / "avtr.json").write_text(config(**types), "utf-8")
    messages = sent(f"vrchat://{{}}?config={tmp_path / 'avtr.json'}", pose(eyeBlinkLeft=blink, headPitch=-0.2))
    assert parameters(messages) == dict(zip(types, (bool(blink), 0, True), strict=True))


def test_only_changes_are_sent_but_all_is_repeated_in_time(udp, pose):
    with open_output(f"vrchat://{udp.place}") as output:
        output.send(pose())
        everything = parameters(udp.messages())
        repeated = {}
        for _ in range(25):
            output.send(pose())
            repeated |= (some := parameters(udp.messages()))
            assert len(some) < len(everything) / 10
    assert repeated == everything


def test_closing_gives_the_face_back(udp, pose):
    with open_output(f"vrchat://{udp.place}") as output:
        output.send(pose(jawOpen=1))
        udp.datagrams()
    values = parameters(udp.messages())
    assert (values["v2/JawOpen"], values["LipTrackingActive"]) == (0, False)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_an_avatars_config_says_exactly_what_to_send(sent, pose, tmp_path, encoding):
    types = {"Me/v2/JawOpen": "Float", "Me/v2/LipPucker1": "Bool", "Me/v2/LipPucker2": "Bool", "v2/EyeX": "Float"}
    path = tmp_path / "my avatar+.json"
    path.write_text(config(**types, Hat="Bool"), encoding)
    messages = sent(f"vrchat://{{}}?config={path}", pose(jawOpen=0.5, mouthPucker=0.6))
    assert parameters(messages) == dict(zip(types, (0.5, False, True, 0), strict=True))
    assert [address for address, *_ in messages if "/eye/" in address] == ["/tracking/eye/EyesClosedAmount"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{", "not an OSC config"),
        ("[" * 100_000, "not an OSC config"),
        ('{"parameters": 3}', "not an OSC config"),
        (config(Hat="Bool"), "no v2 face tracking"),
    ],
    ids=["cut", "nested", "odd", "plain"],
)
def test_a_useless_config_is_refused(udp, tmp_path, text, message):
    (tmp_path / "avtr.json").write_text(text, "utf-8")
    with pytest.raises(InputError, match=f"avtr.json: .*{message}"):
        open_output(f"vrchat://{udp.place}?config={tmp_path / 'avtr.json'}")
