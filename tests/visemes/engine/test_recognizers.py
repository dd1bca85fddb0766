"""The choice of a recognizer, the accurate one, and a user's own."""

import tracemalloc

import numpy as np
import pytest
from safetensors.numpy import save_file

import visemes
from assets.recipes import measures
from visemes import InputError
from visemes.engine.recognizers import accurate, recognizer_for
from visemes.engine.recognizers.graph import Graph
from visemes.phonetics.phones import LANGUAGE_PHONES


def own_model(path, phones="<blank> AA1", ports=("samples", "posteriors")):
    """It gives logits, 50 a second: the second label where there is sound, and else the first."""
    graph = Graph()
    level = graph("ReduceMax", graph("Abs", graph("Reshape", ports[0], [1, -1, 320])), axes=[2])
    logits = graph("Add", graph("Mul", level, [0.0, 100.0]), [0.0, -10.0])
    path.write_bytes(graph.model({ports[0]: [1, "n"]}, {ports[1]: logits}, {"phones": phones}))
    return path


def heard(track):
    return [span.phone for span in track.phones]


def test_a_users_model_keeps_time_across_its_windows(tmp_path):
    samples, starts = np.zeros(30 * 16_000, np.float32), [0.5, 6.8, 13.9, 28.0]
    for start in starts:
        samples[round(start * 16_000) :][:8000] = np.resize([0.5, -0.5], 8000)
    track = visemes.animate(samples, sample_rate=16_000, recognizer=own_model(tmp_path / "own.onnx"))
    opened = [span for span in track.phones if span.phone == "ɑ"]
    assert [span.start for span in opened] == pytest.approx(starts, abs=0.021)
    assert [span.end - span.start for span in opened] == pytest.approx([0.5] * 4, abs=0.021)
    assert track.curves["jawOpen"][700] > 0.3 > 0.01 > track.curves["jawOpen"][1000]


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"phones": ""}, "has no `phones` in its metadata"),
        ({"phones": "sil a e"}, r"gave posteriors of shape \(1, \d+, 2\)"),
        ({"phones": "sil 7"}, "unknown phones 7"),
        ({"ports": ("input_values", "logits")}, "takes input_values and gives logits"),
    ],
)
def test_a_model_that_does_not_fit_is_refused_with_the_cause(tmp_path, speech, how, message):
    with pytest.raises(InputError, match=message):
        visemes.animate(speech, sample_rate=16_000, recognizer=own_model(tmp_path / "own.onnx", **how))


def test_what_is_no_recognizer_is_named(tmp_path, speech):
    (tmp_path / "text.onnx").write_text("hello")
    (other := tmp_path / "other").mkdir()
    save_file({"model.encoder.layers.0.fc1.bias": np.zeros(2048, np.float32)}, other / "model.safetensors")
    for choice, message in {
        "acurate": "there is no recognizer 'acurate'; use fast, accurate",
        tmp_path / "text.onnx": "is not an ONNX model",
        tmp_path: "has no model.safetensors",
        other: "holds another model",
    }.items():
        with pytest.raises(InputError, match=message):
            visemes.animate(speech, sample_rate=16_000, recognizer=choice)


def test_only_the_fast_recognizer_keeps_to_a_delay(speech):
    with pytest.raises(InputError, match="cannot be used with a delay"):
        visemes.animate(speech, sample_rate=16_000, recognizer="accurate", delay=0.04)


def test_the_encoder_is_read_from_a_folder(encoder, speech, monkeypatch):
    fetched = visemes.animate(speech, sample_rate=16_000, recognizer="accurate")
    assert heard(visemes.animate(speech, sample_rate=16_000, recognizer=encoder)) == heard(fetched)
    monkeypatch.setenv(accurate.FOLDER_VARIABLE, str(encoder))
    monkeypatch.setattr(accurate.hub, "find", None)
    assert recognizer_for(None).kind == "accurate"


@pytest.mark.parametrize("samples", [0, 1, 161, 5000])
def test_a_very_short_recording_gets_its_frames(recognizer, speech, samples):
    track = visemes.animate(speech[8000:][:samples], sample_rate=16_000, recognizer=recognizer)
    assert len(track.pitch) == samples // 160 + 1


def test_a_hint_keeps_the_track_to_the_phones_of_its_language(encoder, speech):
    plain, hinted = (
        visemes.animate(speech, sample_rate=16_000, recognizer="accurate", lang=lang) for lang in (None, "es")
    )
    assert set(heard(hinted)) <= LANGUAGE_PHONES["es"]
    assert not set(heard(plain)) <= LANGUAGE_PHONES["es"]


def test_memory_does_not_grow_with_the_recording(tmp_path):
    own, block = recognizer_for(own_model(tmp_path / "own.onnx")), np.zeros(5 * 16_000, np.float32)
    tracemalloc.start()
    frames = sum(map(len, own.posteriors(block for _ in range(240))))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert frames == 120_000 and peak < 5e6


def test_the_accurate_recognizer_agrees_with_phoneticians(encoder, shared):
    sentences = measures.recordings("phones").items()
    tracks = {stem: visemes.animate(one, sample_rate=16_000, recognizer="accurate") for stem, one in sentences}
    assert measures.score_visemes(tracks)["accuracy"] >= 0.83
