import dataclasses
import subprocess
import sys

import pytest

import visemes
from avatar.cli import main
from avatar.cli.arguments import options
from avatar.cli.main import COMMANDS


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_help_imports_nothing_heavy(command, root):
    run = [sys.executable, "-X", "importtime", "-m", "avatar", *command, "--help"]
    result = subprocess.run(run, cwd=root, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert result.stdout.startswith(" ".join(["usage: avatar", *command]))
    assert "argparse" in imported
    assert not imported & {"numpy", "visemes.engine", "flask", "uvicorn"}


@pytest.mark.parametrize(
    "arguments",
    [
        ["dance"],
        ["animate"],
        ["animate", "a.wav", "--delay", "201"],
        ["animate", "a.wav", "--delay", "nan"],
        ["animate", "a.wav", "--blinks", "-1"],
        ["animate", "a.wav", "--format", "gif"],
        ["animate", "a.wav", "-o", "a.json", "--out-dir", "out"],
        ["live", "--rate", "0"],
    ],
)
def test_a_mistake_in_the_arguments_is_one_line(arguments, capsys):
    with pytest.raises(SystemExit) as stopped:
        main(arguments)
    [line] = capsys.readouterr().err.splitlines()
    assert stopped.value.code == 2
    assert line.endswith("--help`")


@pytest.mark.parametrize("command", ["identify", "transcribe"])
def test_a_recording_after_the_speakers_gets_a_hint(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--speakers", "people", "talk.wav"])
    assert "AUDIO, which must come before --speakers" in capsys.readouterr().err


def test_the_options_agree_with_the_engine():
    assert options.DEFAULT_DELAY_MS / 1000 == visemes.DEFAULT_DELAY
    assert options.MAX_DELAY_MS / 1000 == visemes.MAX_DELAY
    assert (options.FPS, options.EMOTIONS) == (visemes.FPS, visemes.EMOTIONS)
    assert set(options.SHOWN_EMOTIONS) == {"neutral", *visemes.EXPRESSIONS}
    assert list(options.GESTURES) == [field.name for field in dataclasses.fields(visemes.Gestures)]
    visemes.Animator(gestures=visemes.Gestures(nods=options.MAX_STRENGTH), seed=options.MAX_SEED)
    with pytest.raises(visemes.InputError):
        visemes.Gestures(nods=options.MAX_STRENGTH + 0.01)


def test_a_delay_that_looks_like_seconds_gets_a_hint(capsys):
    options.delay_seconds(0.04)
    assert "give 40" in capsys.readouterr().err
