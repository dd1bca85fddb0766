"""Blender is a download of several hundred MB, so only `make test-platforms` runs this."""

import json
import os
import subprocess
from pathlib import Path

import pytest

import visemes
from avatar.characters import bake, bake_clip, load_character

PYTHON = os.environ.get("BLENDER_PYTHON")
FRAMES = 45


@pytest.mark.skipif(not PYTHON, reason="BLENDER_PYTHON does not name a Python that has bpy")
def test_blender_plays_each_line_of_each_kind_of_glb(track, speech, tmp_path):
    lines = {"welcome": track.resampled(30), "ann/01": visemes.animate(speech, sample_rate=16_000).resampled(30)}
    character = load_character()
    files = {
        tmp_path / "whole.glb": bake(character, lines, key_error=0.01),
        tmp_path / "proxies.glb": bake_clip(character, lines, proxy_meshes=True),
        tmp_path / "clip.glb": bake_clip(character, lines),
    }
    for path, data in files.items():
        path.write_bytes(data)
    command = [PYTHON, "-I", Path(__file__).with_name("in_blender.py"), str(FRAMES), *files]
    done = subprocess.run(command, capture_output=True, text=True)
    assert "RESULT" in done.stdout, done.stderr
    whole, proxies, clip = json.loads(done.stdout.partition("RESULT")[2].splitlines()[0])
    for imported in (whole, proxies, clip):
        assert imported["jaws"].keys() == lines.keys()
        for name, line in lines.items():
            assert imported["jaws"][name] == pytest.approx(line.curves["jawOpen"][:FRAMES], abs=0.0101)
    assert "mixamorig:Head" in whole["bones"] and proxies["bones"] == whole["bones"]
