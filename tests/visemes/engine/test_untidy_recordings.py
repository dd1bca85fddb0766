"""Recordings as people bring them give what the clean one gives."""

import numpy as np
import pytest
import soundfile

import visemes

TEXT = "Pleased to meet you"


def with_holes(samples):
    return np.where(np.arange(len(samples)) % 5000 == 2500, np.nan, samples)


UNTIDY = {
    "left only": lambda voice: np.c_[voice, 0 * voice],
    "right only": lambda voice: np.c_[0 * voice, voice],
    "opposite phase": lambda voice: np.c_[voice, -voice],
    "offset": lambda voice: voice + 0.25,
    "offset in stereo": lambda voice: np.c_[voice, voice] - 0.1,
    "NaN": with_holes,
    "NaN and an offset": lambda voice: with_holes(voice + 0.25),
}


def results(samples, path):
    soundfile.write(path, samples, 16_000, "FLOAT", format="WAV")
    return visemes.animate(path), visemes.animate(path, delay=0.04), visemes.align(path, TEXT)


@pytest.fixture(scope="module")
def voice(speech):
    """It starts and ends in a room's hush."""
    return np.pad(speech[:27_000], 1600) + np.random.default_rng(0).normal(0, 1e-3, 30_200)


@pytest.fixture(scope="module")
def clean(voice, tmp_path_factory):
    return results(voice, tmp_path_factory.mktemp("clean") / "clean.wav")


@pytest.mark.parametrize("fault", UNTIDY)
def test_the_track_is_that_of_the_clean_recording(fault, voice, clean, tmp_path):
    for wanted, track in zip(clean, results(UNTIDY[fault](voice), tmp_path / "toma nº 1, él.mp3"), strict=True):
        assert np.mean([a.viseme == b.viseme for a, b in zip(wanted.frames(), track.frames(), strict=True)]) > 0.95
        assert np.abs(track.curves["jawOpen"] - wanted.curves["jawOpen"]).mean() < 0.005
        assert np.mean((track.pitch > 0) == (wanted.pitch > 0)) > 0.99
        assert track.energy == pytest.approx(wanted.energy, abs=1)
        assert [word.start for word in track.words] == pytest.approx([word.start for word in wanted.words], abs=0.021)
