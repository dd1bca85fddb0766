import numpy as np
import pytest

import visemes
from assets.recipes.measures import read
from tests.benchmarks.style import styles
from visemes.style import encoded

RATE = 16_000


@pytest.fixture(scope="module")
def outburst(shared):
    """Two calm sentences, a pause, and then two angry ones."""
    actor = shared / "data/styles/actor03"
    calm, angry = (
        [read(path) for path in sorted(actor.glob(f"test/{kind}"))] for kind in ("neutral/*", "angry/*strong*")
    )
    return np.concatenate([*calm, np.zeros(3 * RATE, np.float32)]), np.concatenate(angry)


def test_one_style_is_believed_and_a_doubtful_smile_is_not():
    happy, sad, angry = encoded.intensities(2 * np.array([4.5, -2, 4]), 2)
    assert angry > 0.5 and happy < 0.05 and sad == 0
    assert encoded.intensities(2 * np.array([4.5, 2.4, 0]), 2).max() < 0.05
    assert styles.STYLES[encoded.intensities(2 * np.array([9, 3, 0]), 2).argmax()] == "sad"
    assert encoded.intensities(2 * np.array([4.5, -2, 1]), 2)[0] > 0.5
    assert encoded.intensities(0.1 * np.array([4.5, 0, 4]), 0.1).max() < 0.05


def test_a_strangers_anger_shows_when_it_comes(encoder, outburst):
    track = visemes.animate(np.concatenate(outburst), sample_rate=RATE, recognizer="accurate")
    angry, starts = track.style_curves["angry"], len(outburst[0]) // 160
    assert angry[: starts - 300].max() < 0.05 and angry[starts + 200] > 0.5
    assert len(angry) == len(visemes.animate(np.concatenate(outburst), sample_rate=RATE).pitch)
    assert max(track.style_curves.get("happy", [0])) < 0.05


@pytest.mark.parametrize("actor", ["actor03", "actor06"])
def test_a_weeping_stranger_gets_a_sad_face_and_no_smile(encoder, shared, actor):
    takes = [read(path) for path in sorted((shared / "data/styles" / actor).glob("test/sad/*strong*"))]
    track = visemes.animate(np.concatenate(takes), sample_rate=RATE, recognizer="accurate")
    assert styles.named(track.style) == "sad" and track.style_curves["sad"].max() > 0.5
    assert max(track.style_curves.get("happy", [0])) < 0.05


def test_a_joyful_stranger_gets_a_smile(encoder, shared):
    takes = [read(path) for path in sorted(shared.glob("data/styles/actor03/test/happy/*strong*"))]
    track = visemes.animate(np.concatenate(takes), sample_rate=RATE, recognizer="accurate")
    assert track.style_curves["happy"].max() > 0.5


def test_align_hears_what_animate_hears_and_a_given_style_wins(encoder, outburst):
    options = {"sample_rate": RATE, "recognizer": "accurate"}
    aligned = visemes.align(outburst[1], "Dogs are sitting by the door. " * 2, verbatim=True, **options)
    assert aligned.style == pytest.approx(visemes.animate(outburst[1], **options).style, abs=0.05)
    assert styles.named(aligned.style) == "angry" and aligned.style_curves["angry"].max() > 0.5
    assert set(visemes.animate(outburst[1], style={"sad": 1}, **options).style_curves) == {"sad"}


@pytest.mark.parametrize("seconds", [0, 0.01, 2])
def test_silence_is_neutral(encoder, seconds):
    track = visemes.animate(np.zeros(int(seconds * RATE), np.float32), sample_rate=RATE, recognizer="accurate")
    assert not track.style_curves and max(track.style.values()) < 0.05


def test_the_calm_sample_stays_neutral(encoder, root):
    assert not visemes.animate(root / "assets/samples/welcome.mp3", recognizer="accurate").style_curves
