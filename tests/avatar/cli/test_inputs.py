"""No result replaces an input, and no option is dropped unseen."""

import json
import os
import shlex
import shutil
from pathlib import Path

import pytest
import soundfile

from avatar import characters, resources
from avatar.cli import main, rhubarb


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch, speech):
    monkeypatch.chdir(tmp_path)
    for name in ("hero.wav", "talk/a.wav", "talk/b.wav", "voice/neutral/a.wav"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(name, speech, 16_000)
        Path(name).with_suffix(".txt").write_text("Pleased to meet you")
    for name in ("names.json", "v.onnx", "v.onnx.json", "move.mov", "font.mp4", "talk/b.json"):
        Path(name).write_text("Xq = you")
    Path("hero").mkdir()
    shutil.copy(resources.asset("character/default.glb"), "hero/hero.glb")
    Path("hero/hero.mapping.json").write_text('{"format": "avatar-mapping", "version": 1}')
    Path("link").symlink_to("hero")
    Path("talk/a.srt").symlink_to("b.txt")
    Path("talk/a.json").symlink_to("b.json")
    os.link("hero.txt", "twin.wav")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "animate hero.wav --format glb --character hero --out-dir hero",
        "animate hero.wav --format glb --character hero --out-dir link --force",
        "animate hero.wav --format glb --character hero/hero.glb -o hero/hero.mapping.json",
        "animate hero.wav --format json -o new/../hero.wav",
        "animate talk --phones talk --out-dir talk --force",
        "align talk --format srt --out-dir talk --force",
        "align hero.wav --format json -o twin.wav",
        "score hero.wav --lexicon names.json -o names.json",
        "reference talk --lexicon names.json -o names.json",
        "reference talk -o talk/a.srt",
        "calibrate voice -o voice/neutral/a.wav",
        "say --text hero.txt -o twin.wav",
        "say hi --voice v.onnx -o v.onnx.wav",
        "render hero.wav --motion move.mov@1 -o move.mov",
        "render hero.wav --font font.mp4 -o font.mp4",
    ],
)
def test_no_result_replaces_an_input(command, capsys):
    before = contents()
    assert main(shlex.split(command)) == 1
    assert "would overwrite this input" in capsys.readouterr().err
    assert contents() == before


@pytest.mark.parametrize("options", ["--logFile hero.wav", "-d hero.txt --logFile hero.txt", "-d hero.txt -o twin.wav"])
def test_nor_does_rhubarbs_result_or_log(options, capsys):
    before = contents()
    assert rhubarb.main(["hero.wav", *options.split()]) == 1
    assert "would overwrite this input" in capsys.readouterr().err
    assert contents() == before


def test_a_character_knows_the_files_that_it_refers_to():
    model = characters.load_character().model
    Path("hero/data.bin").write_bytes(model.binary)
    document = model.document | {"buffers": [{"uri": "data.bin", "byteLength": len(model.binary)}]}
    Path("hero/hero.gltf").write_text(json.dumps(document))
    names = {path.name for path in characters.load_character("hero/hero.gltf").files}
    assert names == {"hero.gltf", "data.bin", "hero.mapping.json"}


@pytest.mark.parametrize(
    "command",
    [
        "animate hero.wav -o x.glb --character hero --character link",
        "render hero.wav -o x.mp4 --background red --background blue",
        "align hero.wav --text hero.txt --text talk/a.txt",
        "say hi -o a.wav --voice embedded --voice v.onnx",
    ],
)
def test_a_second_file_for_an_option_that_takes_one_is_refused(command, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(command.split())
    assert "takes one value" in capsys.readouterr().err


def test_a_second_speaker_for_one_live_voice_is_refused(capsys):
    assert main(["live", "--input", "hero.wav", "--speaker", "a.json", "--speaker", "b.json"]) == 1
    assert "already has --speaker a.json" in capsys.readouterr().err


def test_a_setting_may_be_overridden_with_a_warning(capsys):
    assert main(["animate", "hero.wav", "--delay", "0", "--seed", "1", "--seed", "1", "--delay", "80"]) == 0
    track, warnings = capsys.readouterr()
    assert json.loads(track)["delay"] == 0.08
    assert warnings == "avatar: warning: --delay is given more than once; the last one counts\n"


@pytest.mark.parametrize(
    ("name", "start"),
    [
        ("x.GLB", b"glTF"),
        ("x.srt", b"1\n00:"),
        ("x.vtt", b"WEBVTT"),
        ("x.textgrid", b"File type"),
        ("x.csv", b"Timecode"),
        ("x.tsv", b"0.00\t"),
        ("x.xml", b"<?xml"),
        ("x.dat", b"MohoSwitch1"),
        ("x.json", b'{"format":"visemes-track"'),
        ("x", b'{"format":"visemes-track"'),
    ],
)
def test_the_suffix_chooses_the_format(name, start, capsys):
    assert main(["align", "hero.wav", "-o", name]) == 0
    assert Path(name).read_bytes().startswith(start)
    assert not capsys.readouterr().err


def test_format_outranks_the_suffix_and_an_unknown_suffix_gets_a_warning(capsys):
    assert main(["animate", "hero.wav", "-o", "x.glb", "--format", "json"]) == 0
    assert main(["animate", "hero.wav", "-o", "x.fbx"]) == 0
    assert Path("x.glb").read_bytes() == Path("x.fbx").read_bytes()
    assert capsys.readouterr().err.count("written as JSON") == 1
