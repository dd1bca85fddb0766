import numpy as np
import pytest
import soundfile

import visemes
from assets.recipes.measures import score_visemes
from tests.visemes.engine.test_features import features_of
from visemes.engine.features import TYPICAL_FEATURES
from visemes.engine.model import current_model
from visemes.engine.recognizer import Recognizer
from visemes.util.inference import onnxruntime


def oracle(path, samples, language=0):
    features = features_of(samples)
    pairs = np.hstack([np.vstack([TYPICAL_FEATURES, features[:-1]]), features])[:, None]
    session = onnxruntime.InferenceSession(path)
    state = np.zeros(session.get_inputs()[1].shape, np.float32)
    return session.run(["posteriors"], {"features": pairs, "state": state, "language": np.array(language)})[0]


@pytest.mark.parametrize("lang", [None, "es", "pt"])
def test_the_core_runs_the_network_as_onnxruntime_does(root, speech, lang):
    row = [None, *current_model().languages].index(lang)
    wanted, got = oracle(root / "assets/recognizer/phones.onnx", speech, row), Recognizer(lang=lang).push(speech)
    # The core rounds its activations to 8 bits. This is the share of the probability that moves, at each moment.
    moved = np.abs(got - wanted).sum(2) / 2
    assert moved.mean(0).max() < 0.02
    assert moved.max() < 0.15


def test_steps_and_blocks_hear_the_same(speech):
    stepping, whole = Recognizer(), Recognizer().push(speech)
    assert np.array_equal(np.concatenate([stepping.push(step) for step in speech.reshape(-1, 320)]), whole)
    assert np.array_equal(Recognizer(final=True).push(speech), whole[:, :2])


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
    paths = sorted((shared / "data/phones").glob("*.flac"))
    tracks = {path.stem: visemes.animate(soundfile.read(path)[0], sample_rate=16_000, delay=0.04) for path in paths}
    scores = score_visemes(tracks)
    assert scores["accuracy"] >= 0.75
    assert scores["pbm_shut"] >= 0.85
    assert scores["vowels_open"] >= 0.92
    assert scores["rest"] >= 0.98
