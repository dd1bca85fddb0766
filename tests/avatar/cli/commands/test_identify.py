import json

import pytest
import soundfile

from avatar.cli import main


@pytest.fixture
def studio(tmp_path, root, monkeypatch):
    """Folders of recordings of Ana and of a stranger, and Ana's profile."""
    monkeypatch.chdir(tmp_path)
    samples, rate = soundfile.read(root / "assets/samples/welcome.mp3")
    for folder in ("ana", "new"):
        (tmp_path / folder).mkdir()
    soundfile.write("ana/one.wav", samples[: 5 * rate], rate)
    soundfile.write("new/a.wav", samples[5 * rate :], rate)
    soundfile.write("new/b.wav", samples[5 * rate :], round(0.72 * rate))
    assert main(["calibrate", "ana", "-o", "people/Añes.json"]) == 0
    return tmp_path


def test_each_recording_is_named_and_a_bad_one_does_not_stop_the_rest(studio, capsys):
    (studio / "new/0.wav").write_text("not sound")
    (studio / "people/notes.json").write_text("{}")
    assert main(["identify", "new", "--speakers", "people"]) == 1
    output = capsys.readouterr()
    known, stranger = output.out.splitlines()
    assert "a.wav: Añes (" in known and "b.wav: nobody known" in stranger and "0.wav" in output.err


def test_turns_are_printed_as_json(studio, capsys):
    assert main(["identify", "new", "--speakers", "people/Añes.json", "--turns", "--json"]) == 0
    lines = map(json.loads, capsys.readouterr().out.splitlines())
    assert [{turn["speaker"] for turn in line["turns"]} for line in lines] == [{"Añes"}, {"Speaker 1"}]


def test_a_profile_from_before_prints_is_told_how_to_get_one_and_keeps_its_styles(studio, capsys):
    path = studio / "people/Añes.json"
    old = json.loads(path.read_bytes()) | {"styles": {"wry": {"face": {"happy": 0.25}, "weights": [0.5] * 64}}}
    del old["voice_print"]
    path.write_text(json.dumps(old | {"recognizer": "0123"}))
    capsys.readouterr()
    assert main(["identify", "new", "--speakers", "people"]) == 1
    assert capsys.readouterr().err.count("current voice print") == 1
    assert main(["calibrate", "ana", "-o", str(path)]) == 0
    new = json.loads(path.read_bytes())
    assert new.pop("voice_print") and new == old | {"recognizer": "0123"}
    assert main(["identify", "new/a.wav", "--speakers", "people"]) == 0
    assert "Añes" in capsys.readouterr().out


def test_without_profiles_it_suggests_turns(speech_file, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr("avatar.cli.commands.identify.data_folder", lambda: tmp_path)
    assert main(["identify", str(speech_file)]) == 1
    assert "add --turns" in capsys.readouterr().err
