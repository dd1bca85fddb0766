import json
import shutil
from pathlib import Path

import pytest
from praatio.textgrid import openTextgrid

import visemes
from avatar.cli import main


@pytest.fixture(autouse=True)
def phones(tmp_path, monkeypatch, speech_file):
    """speech.wav, with said.TextGrid and events.json for it."""
    monkeypatch.chdir(tmp_path)
    spans = [visemes.PhoneSpan(0.3, 0.4, "p", visemes.Viseme.PP), visemes.PhoneSpan(0.4, 1.9, "i", visemes.Viseme.I)]
    track = visemes.animate(speech_file, phones=spans)
    track.words = [visemes.WordSpan(0.3, 1.9, "Año!")]
    track.save("track.json")
    Path("said.TextGrid").write_text(visemes.formats.to_textgrid(track), "utf-8")
    Path("events.json").write_text("[[300, 18], [400, 2], [1900, 0]]")


def phones_in(path):
    return [span.phone for span in visemes.Track.load(path).phones]


@pytest.mark.parametrize("source", ["said.TextGrid", "track.json"])
def test_timed_phones_and_their_words_make_the_track(source, capsys):
    assert main(["animate", "speech.wav", "--phones", source]) == 0
    assert json.loads(capsys.readouterr().out) == json.loads(Path("track.json").read_bytes())


def test_each_format_gets_its_suffix():
    for name in ("textgrid", "srt", "vtt"):
        assert main(["animate", "speech.wav", "--phones", "said.TextGrid", "--format", name, "--out-dir", "out"]) == 0
    assert openTextgrid("out/speech.TextGrid", includeEmptyIntervals=False).tierNames == ("words", "phones", "visemes")
    assert Path("out/speech.srt").read_bytes() == "1\n00:00:00,300 --> 00:00:02,000\nAño!\n\n".encode()
    assert Path("out/speech.vtt").read_bytes() == "WEBVTT\n\n00:00:00.300 --> 00:00:02.000\nAño!\n".encode()


@pytest.mark.parametrize("more", [[], ["--phones", "events.json"]])
def test_captions_without_words_point_to_align(more, capsys):
    assert main(["animate", "speech.wav", "--format", "srt", "-o", "a.srt", *more]) == 1
    assert "avatar align" in capsys.readouterr().err
    assert not Path("a.srt").exists()


def test_a_batch_takes_a_folder_of_phones(capsys):
    copies = {"speech.wav": ["in/ann/1.5.wav", "in/bob/1.5.wav", "in/lone.wav"]}
    copies |= {"said.TextGrid": ["timed/ann/1.5.TextGrid"], "events.json": ["timed/bob/1.5.json"]}
    for source, names in copies.items():
        for name in names:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, name)
    assert main(["animate", "in", "--phones", "timed", "--out-dir", "out"]) == 1
    assert "timed has no lone.TextGrid" in capsys.readouterr().err
    assert phones_in("out/ann/1.5.json") == ["sil", "p", "i", "sil"]
    assert phones_in("out/bob/1.5.json") == ["sil", "f", "ɑ", "sil"]

    assert main(["animate", "in", "--phones", "events.json", "--out-dir", "out"]) == 1
    assert "give --phones a folder" in capsys.readouterr().err


@pytest.mark.parametrize("where", [["-o", "speech.json"], ["--out-dir", "."]])
def test_a_result_never_replaces_its_phones(where, capsys):
    shutil.copy("events.json", "speech.json")
    assert main(["animate", "speech.wav", "--phones", ".", *where]) == 1
    assert "would overwrite" in capsys.readouterr().err
    assert Path("speech.json").read_bytes() == Path("events.json").read_bytes()


def test_a_rate_that_dat_cannot_hold_is_refused_once_before_any_recording_is_read(capsys, tmp_path):
    options = "--format", "rhubarb-dat", "--fps", "12", "--out-dir", str(tmp_path)
    assert main(["animate", "a.wav", "b.wav", *options]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "--fps 12" in line and "24 to 100" in line
