"""`avatar live` with several outputs, and with several voices."""

import argparse
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from pylivelinkface import FaceBlendShape, PyLiveLinkFace

import visemes
from avatar.cli import main
from avatar.cli.arguments.routes import Route, routes
from avatar.cli.commands import live


def parse(line):
    parser = argparse.ArgumentParser()
    live.add_arguments(parser)
    return routes(parser.parse_args(line.split()))


def jaw(receiver):
    return [frame["weights"]["jawOpen"] for frame in receiver.all_frames()]


def test_independent_readers_take_all_protocols_at_once_each_at_its_rate(oscdump, udp, speech_file):
    place, messages = oscdump
    urls = [f"vmc://{place}?face=both", f"vrchat://{place}", f"facecap://{place}", f"livelink://{udp.place}?fps=60"]
    assert main(["live", "--input", str(speech_file), "--fps", "20", *(f"--to={url}" for url in urls)]) == 0

    dumped = messages()
    kinds = {tuple(words[:2]) for words in dumped}
    assert {("/VMC/Ext/Bone/Pos", "sfffffff"), ("/VMC/Ext/Blend/Apply",), ("/HRQ", "ffff")} <= kinds
    starts = (["/VMC/Ext/Blend/Val", "sf", '"JawOpen"'], ["/avatar/parameters/v2/JawOpen", "f"], ["/W", "if", "24"])
    vmc, vrchat, face_cap = ([float(words[-1]) for words in dumped if words[:-1] == start] for start in starts)
    assert vmc == face_cap == pytest.approx(vrchat[:-1], abs=1e-3)
    unreal = [PyLiveLinkFace.decode(packet)[1].get_blendshape(FaceBlendShape.JawOpen) for packet in udp.datagrams()]
    assert len(unreal) == pytest.approx(3 * len(vmc), abs=6)
    assert min(max(vmc), max(unreal)) > 0.1
    assert vmc[-1] == unreal[-1] == 0


def test_each_channel_of_a_pipe_drives_its_own_character(start_avatar, start_receiver, speech):
    channels = np.rint(32767 * np.stack([speech, 0 * speech, speech[::-1]], axis=1)).astype("<i2")
    first, third = start_receiver(), start_receiver()
    voices = ["--channel", 3, "--to", third.url, "--channel", 1, "--to", first.url]
    process = start_avatar("live", "--input", "-", "--channels", 3, "--gestures", 0, *voices, stdin=subprocess.PIPE)
    assert process.communicate(channels.tobytes(), timeout=60) == (b"", b"")
    still = visemes.Gestures(**dict.fromkeys(vars(visemes.Gestures()), 0))
    for receiver, column in ((first, 0), (third, 2)):
        alone = [
            frame.weights["jawOpen"] for frame in visemes.Animator(gestures=still).push(channels[:, column] / 32768)
        ]
        assert jaw(receiver)[: len(alone)] == pytest.approx(alone, abs=1e-3)


def test_files_and_their_channels_play_side_by_side(start_receiver, tmp_path, speech):
    stereo, mono = tmp_path / "stereo.wav", tmp_path / "mono.wav"
    soundfile.write(stereo, np.stack([0 * speech, speech], axis=1)[:20_000], 16_000)
    soundfile.write(mono, speech[:20_000], 16_000)
    left, right, other = (start_receiver() for _ in range(3))
    arguments = ["--input", stereo, "--channel", 1, "--to", left.url, "--channel", 2, "--to", right.url]
    assert main(["live", *map(str, arguments), "--input", str(mono), "--to", other.url]) == 0
    assert max(jaw(left)) < 0.05 < min(max(jaw(right)), max(jaw(other)))
    assert jaw(right)[-1] == jaw(other)[-1] == 0


def test_a_missing_channel_stops_every_voice_with_one_line(start_receiver, speech_file, tmp_path, speech, capsys):
    soundfile.write(tmp_path / "long.wav", np.tile(speech, 100), 16_000)
    good = ["--input", str(tmp_path / "long.wav"), "--to", start_receiver().url]
    assert main(["live", *good, "--input", str(speech_file), "--channel", "2", "--to", start_receiver().url]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "speech.wav: has no channel 2, only 1" in line


def test_with_one_voice_the_order_is_free():
    assert parse("--to a --speaker me.json --input x --to b") == [Route("x", None, Path("me.json"), ["a", "b"])]


def test_each_voice_has_its_own_speaker():
    assert parse("--channel 1 --speaker me.json --to a --channel 2 --to b") == [
        Route("mic", 1, Path("me.json"), ["a"]),
        Route("mic", 2, None, ["b"]),
    ]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--to a --input x --input y --to b", "--to stands before any --input"),
        ("--input x --input y --to b", "x: this voice has no --to"),
        ("--input x --to a --input x --to b", "give each a --channel"),
        ("--channel 1 --to a --channel 2 --to a", "two voices would fight"),
    ],
)
def test_an_unclear_routing_is_refused(line, message):
    with pytest.raises(visemes.InputError, match=message):
        parse(line)
