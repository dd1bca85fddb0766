import json
import os
import re
import signal
import subprocess
import sys

import numpy as np
import pytest
import soundfile

import visemes
from avatar.cli import main

REST = visemes.Frame.rest(0).weights

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals or terminals")


def raw(path):
    return soundfile.read(path, dtype="int16")[0].astype("<i2").tobytes()


def test_piped_audio_loses_nothing_and_matches_animate(start_avatar, start_receiver, speech_file, capsys):
    settings = ["--delay", "70", "--seed", "3", "--nods", "2"]
    assert main(["animate", str(speech_file), *settings]) == 0
    curves = json.loads(capsys.readouterr().out)["curves"]

    receivers = [start_receiver(), start_receiver()]
    destinations = [f"--to={receiver.url}" for receiver in receivers]
    process = start_avatar("live", "--input", "-", "--rate", 16_000, *destinations, *settings, stdin=subprocess.PIPE)
    assert process.communicate(raw(speech_file), timeout=60) == (b"", b"")
    assert process.returncode == 0
    frames = receivers[0].all_frames()
    assert frames == receivers[1].all_frames()
    assert max(curves["jawOpen"]) > 0.1
    for name, curve in curves.items():
        assert [frame["weights"][name] for frame in frames[: len(curve)]] == pytest.approx(curve, abs=1e-3)
    assert frames[-1]["weights"] == pytest.approx(REST, abs=1e-4)


def assert_talks_and_rests(messages):
    assert {(address, kind) for address, kind, _ in messages} == {
        ("/avatar/viseme", "s"),
        *((f"/avatar/blend/{name}", "f") for name in visemes.CURVES),
    }
    jaw = [float(value) for address, _, value in messages if address == "/avatar/blend/jawOpen"]
    shown = [value.strip('"') for address, _, value in messages if address == "/avatar/viseme"]
    assert len(jaw) == len(shown)
    assert max(jaw) > 0.1
    assert len(set(map(visemes.Viseme, shown))) > 3
    assert (jaw[-1], shown[-1]) == (pytest.approx(REST["jawOpen"]), "sil")


def test_oscdump_reads_a_file_played_live_while_another_receiver_is_missing(
    start_avatar, start_receiver, oscdump, speech_file
):
    place, messages = oscdump
    url = f"osc://{place}"
    missing = start_receiver()
    missing.close()
    process = start_avatar("live", "--input", speech_file, "--to", missing.url, "--to", url)
    assert process.communicate(timeout=60)[1].count(b"no receiver") == 1
    assert process.returncode == 0
    assert_talks_and_rests(messages())


def test_the_game_feed_demo_moves_the_demo_receivers_mouth(speech_file, root, tmp_path, wait_until):
    env, screen = {**os.environ, "PYTHONPATH": str(root)}, tmp_path / "screen.txt"
    command = [sys.executable, root / "demos/receivers/terminal.py", "0"]
    with screen.open("w") as file, subprocess.Popen(command, stdout=file) as receiver:
        try:
            wait_until(lambda: "Ctrl-C" in screen.read_text())
            url = re.search(r"osc://\S+", screen.read_text())[0]
            subprocess.run([sys.executable, root / "demos/game_feed.py", url, speech_file], env=env, check=True)
            wait_until(lambda: len(set(re.findall(r"jawOpen \[(#*)", screen.read_text()))) > 2)
        finally:
            receiver.kill()


@posix_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_brings_the_face_to_rest(start_avatar, receiver, tmp_path, speech, number):
    soundfile.write(tmp_path / "long.flac", np.tile(speech, 60), 16_000)
    process = start_avatar("live", "--input", tmp_path / "long.flac", "--to", receiver.url)
    receiver.wait_for(lambda frame: frame["weights"]["jawOpen"] > 0.1)
    process.send_signal(number)
    assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode == 0
    assert receiver.all_frames()[-1]["weights"] == pytest.approx(REST, abs=1e-4)


@posix_only
def test_ctrl_c_works_while_the_pipe_is_quiet(start_avatar, receiver, speech_file, wait_until):
    process = start_avatar("live", "--input", "-", "--to", receiver.url, stdin=subprocess.PIPE)
    process.stdin.write(raw(speech_file)[:16_000])
    process.stdin.flush()
    wait_until(lambda: receiver.frames)
    process.send_signal(signal.SIGINT)
    assert process.wait(timeout=60) == 0


@posix_only
def test_a_terminal_shows_a_level_meter(start_avatar, speech_file):
    screen, terminal = os.openpty()
    process = start_avatar("live", "--input", speech_file, stderr=terminal)
    assert process.wait(timeout=60) == 0
    os.set_blocking(screen, False)
    with os.fdopen(screen, "rb", buffering=0) as file:
        shown = b"".join(iter(lambda: file.read(4096), None)).decode()
    os.close(terminal)
    assert "add --to" in shown
    assert len(set(re.findall(r"\[(#*)-*\] +-?\d+ dB", shown))) > 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--input", "missing.wav"], "missing.wav: no such file"),
        (["--input", __file__], "no audio"),
        (["--speaker", "missing.json"], "missing.json"),
        (["--to", "127.0.0.1"], "osc://HOST:PORT"),
    ],
)
def test_errors_are_one_line(arguments, message, capsys):
    assert main(["live", *arguments]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert message in line
