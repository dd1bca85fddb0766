import subprocess

import pytest
import soundfile


@pytest.fixture
def wav(tmp_path, speech):
    soundfile.write(tmp_path / "speech.wav", speech, 16_000)
    return tmp_path / "speech.wav"


@pytest.fixture
def encode(wav, program):
    def run(name, *options):
        path = wav.with_name(name)
        subprocess.run([program("ffmpeg"), "-nostdin", "-v", "error", "-i", wav, *options, path], check=True)
        return path

    return run
