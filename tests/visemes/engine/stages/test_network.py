import numpy as np
import pytest

import visemes
from assets.recipes.measures import lip_gap, recordings, score_lips, score_visemes, score_voices
from tests.benchmarks.engine.accuracy import tracks_of
from tests.benchmarks.engine.vocal_sounds import shouts
from tests.visemes.engine.stages.test_features import features_of
from visemes.engine.model.loading import current_model
from visemes.engine.stages.features import TYPICAL_FEATURES
from visemes.engine.stages.network import Network
from visemes.util.dependencies.inference import onnxruntime


def oracle(path, samples, language=0):
    features = features_of(samples)
    pairs = np.hstack([np.vstack([TYPICAL_FEATURES, features[:-1]]), features])[:, None]
    session = onnxruntime.InferenceSession(path)
    state = np.zeros(session.get_inputs()[1].shape, np.float32)
    return session.run(["posteriors"], {"features": pairs, "state": state, "language": np.array(language)})[0]


@pytest.mark.parametrize("lang", [None, "es", "pt"])
def test_the_core_runs_the_network_as_onnxruntime_does(root, speech, lang):
    row = [None, *current_model().languages].index(lang)
    wanted, got = oracle(root / "assets/recognizer/phones.onnx", speech, row), Network(lang=lang).push(speech)
    # The core rounds its activations to 8 bits. This is the share of the probability that moves, at each moment.
    moved = np.abs(got - wanted).sum(2) / 2
    assert moved.mean(0).max() < 0.02
    assert moved.max() < 0.15


def test_steps_and_blocks_hear_the_same(speech):
    stepping, whole = Network(), Network().push(speech)
    assert np.array_equal(np.concatenate([stepping.push(step) for step in speech.reshape(-1, 320)]), whole)
    assert np.array_equal(Network(final=True).push(speech), whole[:, :2])


@pytest.mark.parametrize("level", [1e-3, 0.03])
@pytest.mark.parametrize("kind", ["hiss", "hum"])
def test_what_is_not_speech_leaves_the_mouth_at_rest(kind, level):
    seconds = np.arange(48_000) / 16_000
    sounds = {
        "hiss": np.random.default_rng(0).standard_normal(len(seconds)),
        "hum": sum(np.sin(2 * np.pi * 50 * harmonic * seconds) / harmonic for harmonic in (1, 2, 3, 5)),
    }
    track = visemes.animate(level * sounds[kind], sample_rate=16_000, delay=0.04)
    assert np.mean([frame.weights["jawOpen"] < 0.02 for frame in track.frames()]) > 0.95


def test_the_face_speaks_on_after_a_long_silence(speech):
    def visemes_after(seconds):
        samples = np.concatenate([np.zeros(seconds * 16_000, np.float32), speech])
        return np.array([frame.viseme for frame in visemes.animate(samples, sample_rate=16_000).frames()][-200:])

    assert np.mean(visemes_after(1) == visemes_after(120)) > 0.85


def test_accuracy_on_phoneticians_labels(shared):
    scores = score_visemes(tracks_of(recordings("phones"), 40))
    assert scores["accuracy"] >= 0.785
    assert scores["pbm_shut"] >= 0.95
    assert scores["vowels_open"] >= 0.98
    assert scores["rest"] >= 0.98


def test_closures_survive_noise(shared):
    rng, sentences = np.random.default_rng(0), recordings("phones").items()
    noisy = {stem: one + rng.normal(0, one.std() / np.sqrt(10), len(one)) for stem, one in sentences}
    assert score_visemes(tracks_of(noisy, 40))["pbm_shut"] >= 0.91


@pytest.mark.parametrize(("folder", "gap", "width"), [("lips", 0.8, 0.465), ("lips-woman", 0.62, 0.435)])
def test_the_lips_follow_the_film(shared, folder, gap, width):
    scores = score_lips(tracks_of(recordings(folder), 40), folder)
    assert scores["r"] >= gap and scores["width_r"] >= width


def test_held_vowels_screams_laughs_and_crying_open_the_mouth(shared):
    assert min(score_voices(tracks_of(recordings("voices"), 40)).values()) >= 0.9


def test_a_shout_opens_the_jaw_wider_at_any_level(shared):
    wider = shouts(lambda samples: samples * 0.7 / np.abs(samples).max())
    assert min(wider["whole take"]) >= 1.15
    assert np.median(wider["first word"]) >= 1.15


@pytest.mark.parametrize(("formants", "is_open"), [((750, 1200, 2600), True), ((250,), False)], ids=["aah", "hum"])
def test_a_held_aah_stays_open_and_a_hum_stays_shut(formants, is_open):
    time = np.arange(4 * 16_000) / 16_000
    cycles = np.cumsum(165 * (1 + 0.015 * np.sin(2 * np.pi * 5 * time))) / 16_000
    hertz = 165 * np.arange(1, 30)
    gains = np.prod([abs(f**2 / (f**2 - hertz**2 + 100j * hertz)) for f in formants], 0) / hertz
    samples = gains @ np.sin(2 * np.pi * np.outer(hertz / 165, cycles))
    gap = lip_gap(visemes.animate(0.3 * samples / samples.max(), sample_rate=16_000, delay=0.04))[50:-10]
    assert np.mean(gap >= 8 if is_open else gap <= 1) > 0.9
