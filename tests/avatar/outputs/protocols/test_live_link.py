import pytest
from pylivelinkface import FaceBlendShape, PyLiveLinkFace

from avatar.outputs import open_output
from visemes import ARKIT_SHAPES


@pytest.fixture
def decoded(udp):
    def decode(frame, query=""):
        with open_output(f"livelink://{udp.place}{query}") as output:
            output.send(frame)
        [packet] = udp.datagrams()
        has_face, face = PyLiveLinkFace.decode(packet)
        assert has_face
        assert packet[0] == 6
        assert len(packet) == 270 + 36 + len(face.name.encode())
        return face

    return decode


def test_pylivelinkface_finds_each_shape_under_its_name(decoded, make_frame):
    frame = make_frame(3)
    face = decoded(frame)
    assert (face.name, face.fps) == ("Avatar", 60)
    for name in ARKIT_SHAPES:
        assert face.get_blendshape(FaceBlendShape[name[0].upper() + name[1:]]) == frame.weights[name]


def test_rotations_have_the_signs_of_the_apps_recordings(decoded, pose):
    face = decoded(pose(headYaw=0.25, headPitch=0.125, eyeLookOutLeft=1, eyeLookDownRight=1))
    turns = {shape.name: face.get_blendshape(shape) for shape in list(FaceBlendShape)[52:]}
    assert (turns["HeadYaw"], turns["HeadPitch"]) == (0.25, -0.125)
    assert (turns["LeftEyeYaw"], turns["RightEyePitch"]) == pytest.approx((-0.6, 0.55))


def test_a_subject_keeps_a_device_of_its_own(decoded, pose):
    first, again, other = (decoded(pose(), f"?subject={name}") for name in ("Zo%C3%AB", "Zoë", "Guest"))
    assert first.name == "Zoë"
    assert first.uuid == again.uuid != other.uuid
