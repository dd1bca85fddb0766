import numpy as np
import pytest
import soundfile

import visemes
from tests.benchmarks.scoring import score_visemes
from visemes.phonetics.phones import LANGUAGE_PHONES, PHONES
from visemes.recognizer import Recognizer
from visemes.recognizer.model import model_path
from visemes.util.inference import onnxruntime


def test_the_model_was_trained_on_this_inventory():
    about = onnxruntime.InferenceSession(model_path()).get_modelmeta().custom_metadata_map
    assert about["phones"].split() == [phone.symbol for phone in PHONES]
    assert frozenset.union(*LANGUAGE_PHONES.values()) == {phone.symbol for phone in PHONES}
    assert model_path().stat().st_size < 8e6


def test_steps_and_blocks_hear_the_same(speech):
    stepping = Recognizer()
    stepped = np.concatenate([stepping.push(step) for step in speech.reshape(-1, 320)])
    assert np.abs(stepped - Recognizer().push(speech)).sum(axis=2).mean() < 0.1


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
