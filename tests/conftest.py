import os
import shutil
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest
import soundfile

import visemes
from visemes.engine.recognizers import accurate
from visemes.util.dependencies.hub import DownloadError

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def root() -> Path:
    """The checkout."""
    return ROOT


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder of third-party test data beside the checkout, which may not be redistributed with it."""
    folder = ROOT.parent / "shared"
    if not (folder / "data").is_dir():
        pytest.skip("needs the third-party recordings in ../shared/data")
    return folder


@pytest.fixture(scope="session")
def program() -> Callable[[str], str]:
    """Finds a program that `make test` installs. Without it a test is skipped, but in CI it fails."""

    def find(name: str) -> str:
        if path := shutil.which(name):
            return path
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop(f"needs {name} on the PATH")

    return find


@pytest.fixture(scope="session")
def speech() -> np.ndarray:
    """The first two seconds of the bundled sample, as float32 at 16 kHz."""
    samples, rate = soundfile.read(ROOT / "assets/samples/welcome.mp3")
    return np.fft.irfft(np.fft.rfft(samples[: 2 * rate])[:16_001] * 16_000 / rate).astype(np.float32)


@pytest.fixture(scope="session", autouse=True)
def encoder_or_error() -> Path | DownloadError:
    """Scores use the encoder once it is on the machine, so it must not arrive in the middle of a test."""
    try:
        return accurate.fetch_encoder()
    except DownloadError as error:
        return error


@pytest.fixture(scope="session")
def encoder(encoder_or_error) -> Path:
    """The folder of the accurate recognizer's encoder."""
    if isinstance(encoder_or_error, DownloadError):
        pytest.skip(f"needs the model hub: {encoder_or_error}")
    return encoder_or_error


@pytest.fixture(scope="session")
def whisper() -> Path:
    """The folder of the smallest Whisper, as OpenAI publishes it."""
    try:
        return visemes.fetch_whisper("tiny")
    except DownloadError as error:
        pytest.skip(f"needs the model hub: {error}")


@pytest.fixture(scope="session")
def converted_whisper(whisper, tmp_path_factory) -> Path:
    """The same in CTranslate2's layout, which loads at once whatever the cache."""
    from visemes.transcription.whisper.conversion import converted

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AVATAR_CACHE", str(tmp_path_factory.mktemp("cache")))
        return converted(whisper)


@pytest.fixture(scope="session", params=["fast", "accurate"])
def recognizer(request) -> str:
    if request.param == "accurate":
        request.getfixturevalue("encoder")
    return request.param
