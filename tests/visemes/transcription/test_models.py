"""Whisper's models, in the forms in which people publish them."""

import io
import json
import pickle
import shutil
import sys
import types
import zipfile

import numpy as np
import pytest
import safetensors.numpy
import tokenizers

import visemes
from tests.avatar.voices.hub import standing_in
from visemes.transcription.whisper.layouts import model_files
from visemes.transcription.whisper.vocabulary import read_tokens, tokenizer_json
from visemes.transcription.whisper.weights import read_weights


def heard(folder, speech):
    return visemes.Transcriber(folder).transcribe(speech[:26_000], sample_rate=16_000).lower()


def save_as_pytorch(weights, path, monkeypatch):
    """The archive that torch.save writes, from stand-ins for the two things that it names."""
    storage = type("HalfStorage", (), {"__module__": "torch"})
    rebuild = type("_rebuild_tensor_v2", (), {"__module__": "torch._utils"})
    for named in (storage, rebuild):
        monkeypatch.setitem(sys.modules, named.__module__, module := types.ModuleType(named.__module__))
        setattr(module, named.__name__, named)

    class Writer(pickle.Pickler):
        def persistent_id(self, value):
            if isinstance(value, bytes):
                archive.writestr(f"model/data/{(key := len(archive.namelist()))}", value)
                return "storage", storage, str(key), "cpu", len(value) // 2

        def reducer_override(self, value):
            if not isinstance(value, np.ndarray):
                return NotImplemented
            strides = tuple(stride // value.itemsize for stride in value.strides)
            return rebuild, (value.astype("<f2").tobytes(), 0, value.shape, strides, False, {})

    with zipfile.ZipFile(path, "w") as archive:
        Writer(listing := io.BytesIO(), 2).dump(weights)
        archive.writestr("model/data.pkl", listing.getvalue())
    monkeypatch.undo()


def test_a_tuned_model_with_shards_from_pytorch_and_no_tokenizer(whisper, speech, tmp_path, monkeypatch):
    weights = safetensors.numpy.load_file(whisper / "model.safetensors")
    places = {name: f"part-{number % 2}.bin" for number, name in enumerate(weights)}
    for part in set(places.values()):
        save_as_pytorch({name: weights[name] for name in weights if places[name] == part}, tmp_path / part, monkeypatch)
    numbers = [(token, number) for number, token in enumerate(read_tokens(whisper))]
    documents = {"vocab": dict(numbers[:50_258]), "added_tokens": dict(numbers[50_258:50_364])}
    for name, document in {**documents, "pytorch_model.bin.index": {"weight_map": places}}.items():
        (tmp_path / f"{name}.json").write_text(json.dumps(document))
    shutil.copy(whisper / "config.json", tmp_path)
    monkeypatch.setenv("AVATAR_CACHE", str(tmp_path / "cache"))
    assert "to meet you" in heard(tmp_path, speech)


def test_a_converted_model_needs_no_tokenizer(whisper, converted_whisper, speech, tmp_path):
    shutil.copytree(converted_whisper, tmp_path / "model", ignore=shutil.ignore_patterns("tokenizer.json"))
    assert "to meet you" in heard(tmp_path / "model", speech)
    text = " ¿Qué año? Etxeberria-Goikoetxea, 1.250 € 東京"
    rebuilt, published = (tokenizers.Tokenizer.from_buffer(tokenizer_json(it)) for it in (tmp_path / "model", whisper))
    assert rebuilt.encode(text).ids == published.encode(text, add_special_tokens=False).ids


def test_bfloat16_is_read(tmp_path):
    header = json.dumps({"w": {"dtype": "BF16", "shape": [1, 2], "data_offsets": [0, 4]}}).encode()
    (path := tmp_path / "model.safetensors").write_bytes(len(header).to_bytes(8, "little") + header + b"\xc0?\0\xc0")
    assert read_weights(path)["w"].tolist() == [[1.5, -2.0]]


def test_an_archive_that_names_a_function_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "pytorch_model.bin", "w") as archive:
        archive.writestr("model/data.pkl", pickle.dumps(print))
    with pytest.raises(pickle.UnpicklingError, match=r"builtins\.print"):
        read_weights(tmp_path / "pytorch_model.bin")


def test_only_one_form_of_the_weights_is_fetched():
    held = {"config.json", "tokenizer.json", "vocab.json", "model.safetensors", "pytorch_model.bin", "README.md"}
    assert model_files(held.__contains__, "a/b") == ["config.json", "tokenizer.json", "model.safetensors"]


def test_a_repository_is_downloaded_once_and_a_wrong_name_is_explained(tmp_path, monkeypatch):
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_CACHE", str(tmp_path / "hub"))
    with standing_in(tmp_path) as hub:
        assert visemes.find_whisper("someone/whisper-eu") is None
        folder = visemes.fetch_whisper("someone/whisper-eu")
        assert (folder / "model.bin").is_file()
        hub.fault = "absent"
        assert visemes.fetch_whisper("someone/whisper-eu") == folder
        with pytest.raises(visemes.InputError, match="no folder here, and no model on the Hugging Face Hub"):
            visemes.fetch_whisper("models/whisper-eu")


def test_a_folder_without_a_model_is_refused(tmp_path, monkeypatch):
    monkeypatch.setenv("AVATAR_CACHE", str(tmp_path / "cache"))
    with pytest.raises(visemes.InputError, match=r"has no model\.safetensors"):
        visemes.Transcriber(tmp_path)
    for name in visemes.Transcriber.FILES:
        (tmp_path / name).write_text("cut off")
    with pytest.raises(visemes.InputError, match="not a whole Whisper model"):
        visemes.Transcriber(tmp_path)
