import json
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np
import pytest
import soundfile

from assets.recipes.measures import read
from avatar.cli import main


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def transcribe(converted_whisper):
    return lambda *arguments: main(["transcribe", *arguments, "--whisper", str(converted_whisper)])


def test_two_people_are_written_timed_and_told_apart(transcribe, root, capsys):
    woman = read(root / "assets/samples/welcome.mp3")
    man = np.fft.irfft(np.fft.rfft(woman), int(len(woman) / 0.72))
    soundfile.write("a.wav", np.concatenate((np.zeros(40 * 16_000), woman, man)), 16_000)
    assert transcribe("a.wav", "--speaker-count", "2", "-o", "a.json") == 0
    track = json.loads(Path("a.json").read_text())
    words = track["words"]
    turns = {name: list(own) for name, own in groupby(words, lambda word: word["speaker"])}
    assert list(turns) == ["Speaker 1", "Speaker 2"]
    assert "lips move with every sound" in " ".join(word["word"] for word in turns["Speaker 1"])
    assert turns["Speaker 1"][-1]["end"] < 40 + len(woman) / 16_000 < turns["Speaker 2"][0]["start"]
    assert {word["lang"] for word in words} == {"en"}
    assert next(word["start"] for word in words if word["word"] == "lips") == pytest.approx(42.09, abs=0.05)
    assert all(before["start"] < before["end"] <= after["start"] for before, after in pairwise(words))
    jaw = track["curves"]["jawOpen"]
    assert max(jaw[:3900]) < 0.05 < 0.2 < max(jaw[4000:])
    assert capsys.readouterr().err == ""


def test_a_folder_goes_on_after_a_bad_file_and_silence_has_no_words(transcribe, speech, capsys):
    Path("in").mkdir()
    soundfile.write("in/line.wav", speech[:26_000], 16_000)
    soundfile.write("in/quiet.wav", np.zeros(48_000), 48_000)
    Path("in/bad.wav").write_text("no sound")
    arguments = "in", "--lang", "en", "--format", "vtt", "--out-dir", "out", "--names", "Ane, Mikel"
    assert transcribe(*arguments) == 1
    assert "to meet you" in Path("out/line.vtt").read_text()
    assert "-->" not in Path("out/quiet.vtt").read_text()
    problems = capsys.readouterr().err
    assert "bad.wav: no audio found" in problems
    assert "quiet.wav: no speech was heard" in problems
    transcribe(*arguments)
    assert "2 of 3 results were up to date" in capsys.readouterr().err


def test_a_track_of_silence_gives_empty_subtitles(transcribe):
    soundfile.write("a.wav", np.zeros(16_000), 16_000)
    assert transcribe("a.wav", "-o", "a.json") == 0
    assert [main(["export", "a.json", "-o", f"a.{name}"]) for name in ("srt", "ttml", "stl")] == [0, 0, 0]
    assert (Path("a.srt").read_text(), Path("a.stl").stat().st_size) == ("", 1024)
    assert "<body" not in Path("a.ttml").read_text()


def test_workers_time_the_words_of_a_language_that_the_aligner_lacks(transcribe, speech, capsys):
    soundfile.write("a.wav", np.pad(speech[:26_000], (48_000, 0)), 16_000)
    assert transcribe("a.wav", "--lang", "ja", "--workers", "2") == 0
    track = json.loads(capsys.readouterr().out)
    assert {word["lang"] for word in track["words"]} == {"ja"}
    assert all(3 <= word["start"] < word["end"] <= track["duration"] for word in track["words"])
    assert max(track["curves"]["jawOpen"]) > 0.2


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (["--lang", "es,xx"], "the language is 'xx'"),
        (["--names", "people.txt"], "people.txt: cannot be read"),
        (["--cluster", "tcp://127.0.0.1:1"], "leave out --cluster"),
    ],
)
def test_a_bad_option_is_refused_once(transcribe, capsys, arguments, problem):
    assert transcribe("a.wav", "b.wav", *arguments) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert problem in line
