"""Every command that reads audio takes --channel."""

import shlex
from pathlib import Path

import numpy as np
import pytest
import soundfile

from avatar.cli import main, rhubarb


@pytest.fixture(autouse=True)
def recordings(tmp_path, monkeypatch, speech):
    """Each folder has the same files, with the voice alone or on the second of two channels."""
    monkeypatch.chdir(tmp_path)
    for name in ("neutral/a", "neutral/b", "happy/a", "happy/b"):
        voice = speech if "neutral" in name else speech * 2
        for folder, samples in (("mono", voice), ("stereo", np.column_stack([voice[::-1], voice]))):
            (path := Path(folder, f"{name}.wav")).parent.mkdir(parents=True, exist_ok=True)
            soundfile.write(path, samples, 16_000)
            path.with_suffix(".txt").write_text("Pleased to meet you")


@pytest.mark.parametrize(
    "command",
    [
        "animate {}/neutral/a.wav",
        "align {}/neutral/a.wav",
        "score {}/neutral/a.wav",
        "reference {}/neutral",
        "calibrate {}",
        "{}/neutral/a.wav",
    ],
)
def test_the_chosen_channel_gives_what_it_would_alone(command, capsys):
    run = rhubarb.main if command.startswith("{") else main
    assert run(shlex.split(command.format("mono") + " -o alone")) == 0
    assert run(shlex.split(command.format("stereo") + " -o chosen --channel 2")) == 0
    assert Path("chosen").read_bytes() == Path("alone").read_bytes()
    assert run(shlex.split(command.format("stereo") + " -o none --channel 3")) == 1
    assert "has no channel 3, only 2" in capsys.readouterr().err
