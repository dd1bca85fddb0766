import gc
import pickle

import pytest
import soundfile

import visemes
from visemes.transcription.jobs import Model
from visemes.transcription.whisper import Whisper


@pytest.fixture
def greeting(root):
    samples, rate = soundfile.read(root / "assets/samples/welcome.mp3", dtype="float32")
    return {"audio": samples[: 2 * rate], "sample_rate": rate}


def loaded():
    return {id(it) for it in gc.get_objects() if type(it) is Whisper}


def test_whisper_is_freed_unless_a_transcriber_holds_it(greeting, converted_whisper):
    # No other test uses three threads, so none has left this copy loaded.
    options = {"lang": "en", "model": converted_whisper, "threads": 3}
    gc.collect()
    before = loaded()
    assert visemes.transcribe(**greeting, **options).words
    assert loaded() == before
    holder = visemes.Transcriber(converted_whisper, threads=3)
    assert Model(converted_whisper, 3).whisper is holder._whisper


def test_a_worker_keeps_one_model_for_all_its_items(tmp_path):
    sent = pickle.dumps(Model(tmp_path, 1))
    assert pickle.loads(sent) is pickle.loads(sent)


def test_the_accurate_recognizer_gives_the_emotion_that_it_gives_to_animate(greeting, converted_whisper, encoder):
    track = visemes.transcribe(**greeting, lang="en", model=converted_whisper, threads=1, recognizer="accurate")
    assert track.style == visemes.animate(**greeting, recognizer="accurate").style
    assert track.style != visemes.animate(**greeting).style
