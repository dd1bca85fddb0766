import pytest

import visemes
from avatar.characters import load_character


@pytest.fixture(scope="session")
def voice(root):
    """The frames of the bundled sample, without styles."""
    track = visemes.animate(root / "assets/samples/welcome.mp3")
    return [visemes.Frame(f.time, f.phone, f.viseme, f.pitch, f.energy, f.values) for f in track.frames()]


@pytest.fixture(scope="session")
def presenter():
    return load_character()


@pytest.fixture(
    scope="session", params=["default", "built-in-2", "Black_F_1_Casual.glb", "Godette_vrm_v4.vrm", "CoolBanana.vrm"]
)
def character(request):
    if request.param == "default":
        return request.getfixturevalue("presenter")
    if request.param == "built-in-2":
        return load_character(request.param)
    return load_character(request.getfixturevalue("shared") / "data/avatars" / request.param)
