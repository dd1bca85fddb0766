from math import cos, radians, sin

import pytest

# From the app's own table.
INDICES = {"browInnerUp": 0, "browDownRight": 2, "eyeLookOutLeft": 11, "eyeBlinkLeft": 13, "cheekPuff": 19}
INDICES |= {"jawOpen": 24, "jawRight": 27, "mouthLeft": 30, "mouthRollUpper": 32, "mouthClose": 36}
INDICES |= {"mouthSmileRight": 38, "mouthUpperUpLeft": 43, "mouthStretchRight": 50, "tongueOut": 51}


def test_each_shape_has_the_apps_index(sent, make_frame):
    frame = make_frame(5)
    weights = dict(message[1:] for message in sent("facecap://{}", frame) if message[0] == "/W")
    assert list(weights) == list(range(52))
    assert len(set(weights.values())) == 52
    assert {name: weights[index] for name, index in INDICES.items()} == {name: frame.weights[name] for name in INDICES}


def test_head_and_eyes_are_degrees_about_x_y_z(sent, pose):
    frame = pose(headYaw=radians(20), eyeLookDownLeft=1, eyeLookInRight=1)
    values = {address: values for address, *values in sent("facecap://{}", frame)}
    assert values["/HR"] == pytest.approx([0, 20, 0])
    assert values["/HRQ"] == pytest.approx([0, sin(radians(10)), 0, cos(radians(10))])
    assert [*values["/ELR"], *values["/ERR"], *values["/HT"]] == pytest.approx([18, 0, 0, 24, 0, 0, 0])
