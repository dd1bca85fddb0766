import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import visemes
from avatar import track_formats
from avatar.cli import main
from tests.avatar.characters.clips.reading import channels, parsed


@pytest.fixture(autouse=True)
def track(tmp_path, monkeypatch, speech_file):
    monkeypatch.chdir(tmp_path)
    track = visemes.animate(speech_file, style={"happy": 1})
    track.words = [visemes.WordSpan(0.3, 1.9, "Hello")]
    Path("tracks").mkdir()
    track.save("tracks/speech.json")
    return track


@pytest.mark.parametrize("name", track_formats.NAMES)
def test_a_track_goes_to_every_format(name):
    assert main(["export", "tracks", "--format", name, "--out-dir", "out"]) == 0
    [result] = Path("out").iterdir()
    assert result.name == "speech" + track_formats.named(name).suffix and result.stat().st_size
    if name == "json":
        assert result.read_bytes() == Path("tracks/speech.json").read_bytes()
    if name == "rhubarb-json":
        assert json.loads(result.read_bytes())["metadata"]["soundFile"].endswith("speech.wav")


def test_edits_and_the_emotion_are_kept(track, capsys):
    track.curves |= {"jawOpen": np.full_like(track.pitch, 0.75), "jawopen": track.pitch * 0}
    track.save("edited.json")
    assert main(["export", "edited.json", "--format", "glb-clip", "--fps", "29.97", "-o", "a.glb"]) == 0
    assert "unknown curves jawopen" in capsys.readouterr().err
    found = channels(Path("a.glb").read_bytes())
    assert found["Head/jawOpen", "translation"][1][:, 0].tolist() == [0.75, 0.75]
    times, smile = found["Head/mouthSmileLeft", "translation"]
    assert smile.max() == pytest.approx(track.curves["mouthSmileLeft"].max(), abs=0.03) and smile.max() > 0.2
    assert times * 30 / 1.001 == pytest.approx(np.rint(times * 30 / 1.001), abs=1e-4)


def test_the_rate_of_a_live_link_take_can_be_chosen(track):
    assert main(["export", "tracks", "--fps", "30", "-o", "take.csv"]) == 0
    rows = Path("take.csv").read_text().splitlines()[1:]
    assert len(rows) == np.ceil(30 * track.duration) and rows[30].startswith("00:00:01:00")


@pytest.mark.parametrize("name", ["glb", "glb-clip"])
def test_one_glb_has_a_clip_for_each_track_and_a_bad_one_is_named(name, capsys):
    Path("tracks/ann").mkdir()
    shutil.copy("tracks/speech.json", "tracks/ann/é 1.5.json")
    Path("tracks/cut.json").write_bytes(Path("tracks/speech.json").read_bytes()[:999])
    Path("tracks/hero.mapping.json").write_text('{"format": "avatar-mapping", "version": 1}')
    assert main(["export", "tracks", "--format", name, "-o", "all.glb"]) == 1
    [error] = capsys.readouterr().err.splitlines()
    assert "cut.json" in error
    assert [it["name"] for it in parsed(Path("all.glb").read_bytes())[0]["animations"]] == ["speech", "ann/é 1.5"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--out-dir", "tracks"], "would overwrite this input"),
        (["--fps", "29.97"], "needs a whole frame rate"),
        (["--fps", "30", "--format", "srt"], "has no effect"),
        (["--proxy-meshes", "-o", "a.glb"], "add --format glb-clip"),
    ],
)
def test_what_cannot_be_done_is_refused(arguments, message, capsys):
    assert main(["export", "tracks", *arguments]) == 1
    assert message in capsys.readouterr().err


def test_subtitles_take_their_options_and_warn_once_by_name(track, capsys):
    track.words = [visemes.WordSpan(0, 0.9, "Hello,", "Ana"), visemes.WordSpan(0.9, 1.9, "everybody", "Ana")]
    track.save("talk.json")
    assert main(["export", "talk.json", "--format", "srt", "--line-length", "12", "--mark-speakers", "name"]) == 0
    assert capsys.readouterr() == ("1\n00:00:00,000 --> 00:00:02,000\nANA: Hello,\neverybody\n\n", "")
    assert main(["export", "talk.json", "-o", "a.ttml", "--reading-speed", "5"]) == 0
    [warning] = capsys.readouterr().err.splitlines()
    assert "talk.json: 1 of 1 subtitles is faster than 5 characters" in warning
    assert main(["export", "talk.json", "-o", "a.stl", "--fps", "29.97", "--start-timecode", "10:00:00:00"]) == 0
    assert Path("a.stl").read_bytes()[3:11] + Path("a.stl").read_bytes()[256:264] == b"STL30.01" + b"10000000"


@pytest.mark.parametrize(
    ("options", "message"),
    [("--line-length 30", "add --format srt"), ("-o a.stl --fps 24", "use 25"), ("-o a.stl --line-length 42", "37")],
)
def test_a_subtitle_option_that_cannot_apply_is_refused_before_any_work(options, message, capsys):
    assert main(["export", "gone.json", *options.split()]) == 1
    assert message in capsys.readouterr().err


def test_a_recording_is_sent_to_the_commands_that_take_one(speech_file, capsys):
    assert main(["export", str(speech_file), "-o", "a.srt"]) == 1
    assert "is a recording, not a track" in capsys.readouterr().err
