import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from avatar.cli import main
from visemes.engine.recognizers import recognizer_for

TEXT = "Pleased to meet you!"


@pytest.fixture(autouse=True)
def in_folder_with_a_class(encoder, speech_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    samples, rate = soundfile.read(speech_file)
    Path("class").mkdir()
    for name in ("ane", "jon"):
        soundfile.write(f"class/{name}.wav", samples[: int(1.75 * rate)], rate)
        Path(f"class/{name}.txt").write_text(TEXT, "utf-16")


def test_each_recording_gets_a_report_and_a_poor_one_a_warning(capsys):
    soundfile.write("class/mute.wav", np.zeros(16_000), 16_000)
    Path("class/mute.txt").write_text(TEXT)
    Path("class/jon.txt").write_text("We reconvene on Thursday.")
    assert main(["score", "class", "--out-dir", "out"]) == 0
    ane, jon, mute = (json.loads(path.read_bytes()) for path in sorted(Path("out").iterdir()))
    assert ane["score"] > 8 > 3 >= jon["score"] and jon["mismatch"] and mute["problem"] == "silence"
    wrong, silent = capsys.readouterr().err.splitlines()
    assert "jon.wav" in wrong and "different sentence" in wrong and "mute.wav" in silent


def test_a_terminal_gets_a_summary_unless_a_file_is_named(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert main(["score", "class"]) == 0
    out = capsys.readouterr().out
    assert out.count("Fluency") == 2 and out.index("ane.wav") < out.index("jon.wav") and "\x1b[" in out
    monkeypatch.setenv("NO_COLOR", "1")
    assert main(["score", "class/ane.wav"]) == 0
    assert capsys.readouterr().out.startswith(f"{Path('class/ane.wav')}\n  {TEXT}\n\n  Pronunciation")
    assert main(["score", "class/ane.wav", "-o", "-"]) == 0
    assert json.loads(capsys.readouterr().out)["completeness"] == 10


def test_an_accent_is_checked_once_and_reported(capsys):
    assert main(["score", "class/ane.wav", "--accent", "en-gb"]) == 0
    assert json.loads(capsys.readouterr().out)["accent"] == "en-GB"
    assert main(["score", "class", "--accent", "es-419"]) == 1
    assert capsys.readouterr().err.count("en-US or en-GB") == 1
    assert main(["reference", "class", "-o", "class.json", "--accent", "es-419"]) == 1
    assert "en-US or en-GB" in capsys.readouterr().err and not Path("class.json").exists()
    assert main(["reference", "class", "-o", "class.json", "--accent", "en-GB"]) == 0


def test_a_reference_and_the_plain_method_change_the_report(capsys):
    assert main(["reference", "class", "-o", "references/class.json"]) == 0
    assert "2 of 2" in capsys.readouterr().err
    reports = set()
    for options in ([], ["--plain"], ["--reference", "references/class.json"]):
        assert main(["score", "class/ane.wav", *options]) == 0
        reports.add(capsys.readouterr().out)
    assert len(reports) == 3
    assert main(["score", "class", "--reference", "references/class.json", "--lang", "eu"]) == 1
    assert "--lang en" in capsys.readouterr().err


def test_bad_files_do_not_stop_a_reference(capsys):
    shutil.copy("class/ane.wav", "class/untitled.wav")
    Path("class/broken.wav").write_text("no sound")
    Path("class/broken.txt").write_text(TEXT)
    assert main(["reference", "class", "-o", "class.json"]) == 1
    broken, untitled, made = capsys.readouterr().err.splitlines()
    assert "broken.wav" in broken and "untitled.txt" in untitled and "2 of 4" in made
    assert json.loads(Path("class.json").read_bytes())["recordings"] == 2


@pytest.mark.parametrize("name", ["class/ane.wav", "class/jon.txt"])
def test_a_reference_never_overwrites_an_input(name, capsys):
    before = Path(name).read_bytes()
    assert main(["reference", "class", "-o", name]) == 1
    assert "overwrite" in capsys.readouterr().err and Path(name).read_bytes() == before


def test_without_the_encoder_the_fast_recognizer_is_used_and_that_is_said_once(capsys, monkeypatch):
    monkeypatch.setattr("visemes.util.dependencies.hub.find", lambda *_, **__: None)
    monkeypatch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", True)
    assert main(["score", "class", "--out-dir", "out"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert "the fast recognizer is used" in line and "AVATAR_ENCODER" in line
    assert json.loads(Path("out/ane.json").read_bytes())["recognizer"] == recognizer_for("fast").id


def test_a_reference_of_another_recognizer_works_and_that_is_said_once(capsys):
    assert main(["reference", "class", "-o", "class.json"]) == 0
    assert json.loads(Path("class.json").read_bytes())["recognizer"] == recognizer_for("accurate").id
    assert main(["score", "class", "--reference", "class.json", "--recognizer", "fast", "--out-dir", "out"]) == 0
    assert capsys.readouterr().err.count("make it again") == 1
    assert json.loads(Path("out/ane.json").read_bytes())["score"] > 8
