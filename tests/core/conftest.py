import pytest


@pytest.fixture(scope="session")
def speech_file(speech, tmp_path_factory):
    path = tmp_path_factory.mktemp("core") / "speech.f32"
    speech.tofile(path)
    return path
