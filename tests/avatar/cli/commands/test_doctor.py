import dataclasses
import os
import platform
import re
import subprocess
import sys
import tomllib
from importlib.metadata import files

import pytest
from packaging.requirements import Requirement

from avatar import system_libraries
from avatar.cli import main
from avatar.doctor import examination
from avatar.doctor.checks import CHECKS, EXTRAS

NO_NETWORK = """
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo", "socket.sendto") and os._exit(99))
"""


@pytest.fixture
def spoilt(root, tmp_path):
    """Runs a command with some modules replaced by the given source."""

    def run(*arguments, environment=(), **modules):
        for name, source in modules.items():
            (tmp_path / f"{name}.py").write_text(source)
        env = os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{root}"} | dict(environment)
        command = [sys.executable, "-m", "avatar", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    return run


def findings(output):
    rows = re.findall(r"^(ok|missing|broken|skipped) +(\w+) +for (.+(?:\n  .+)+)", output, re.MULTILINE)
    assert [name for _, name, _ in rows] == list(CHECKS)
    return {name: f"{state} {' '.join(text.split())}" for state, name, text in rows}


def test_it_tells_apart_what_works_is_missing_is_broken_and_crashes(spoilt, tmp_path):
    (tmp_path / "file").touch()
    result = spoilt(
        "doctor",
        environment={"AVATAR_CACHE": str(tmp_path / "file/cache")},
        sitecustomize=NO_NETWORK + "sys.modules['unicode_rbnf'] = None",
        av="print('noise'); raise OSError('libavcodec is gone')",
        distributed="import os; os._exit(139)",
    )
    found = findings(result.stdout)
    assert (result.returncode, result.stderr) == (1, "")
    assert all(found[name].startswith("ok") for name in ("engine", "model", "character", "pages", "serial"))
    assert re.match(r"broken .*cannot be written.*AVATAR_CACHE", found["cache"])
    assert re.match(r"missing say, .*unicode_rbnf is missing.* install .*\[speech\]", found["speech"])
    assert re.match(r"broken .*libavcodec is gone.*--force-reinstall", found["render"])
    assert found["opengl"].startswith("skipped")
    assert re.match(r"broken .*crashed Python, with exit status 139", found["cluster"])


def test_without_the_engine_commands_point_to_the_doctor_which_names_the_cause(spoilt):
    broken = {"cffi": "raise OSError('libffi is gone')", "avioflow": "import os; os._exit(3)"}
    [line] = spoilt("animate", "line.wav", **broken).stderr.splitlines()
    assert "`avatar doctor`" in line
    found = findings(spoilt("doctor", **broken).stdout)
    assert re.match(r"broken .*libffi is gone; install talking-avatar again", found["engine"])
    assert "crashed" in found["decoder"]
    assert found["cluster"].startswith("skipped")


def test_an_encoder_that_is_not_downloaded_is_no_fault_but_a_wrong_folder_is(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(examination, "CHECKS", {"accurate": dataclasses.replace(CHECKS["accurate"], after=None)})
    monkeypatch.setenv("HF_HUB_CACHE", str(tmp_path))
    monkeypatch.delenv("AVATAR_ENCODER", raising=False)
    assert main(["doctor"]) == 0
    shown = capsys.readouterr().out
    assert re.search(r"^missing +accurate .*AVATAR_ENCODER.*\n +run `avatar [^`]*`$", shown, re.MULTILINE | re.DOTALL)
    assert shown.endswith("All that is installed works. Models that are not downloaded: accurate.\n")
    monkeypatch.setenv("AVATAR_ENCODER", str(tmp_path))
    assert main(["doctor"]) == 1
    assert "has no model.safetensors" in capsys.readouterr().out


@pytest.mark.parametrize("command", ["align", "score", "reference"])
def test_a_missing_extra_is_told_once_for_a_whole_folder(command, tmp_path, monkeypatch, capsys):
    for name in ("a.wav", "a.txt", "b.wav", "b.txt"):
        (tmp_path / name).write_text("Hello")
    monkeypatch.setitem(sys.modules, "espeakng_loader", None)
    where = "-o" if command == "reference" else "--out-dir"
    assert main([command, str(tmp_path), where, str(tmp_path / "out")]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert re.search(r"needs the speech extra.* install .*\[speech\]", line)


def test_a_check_that_hangs_is_given_up(monkeypatch, tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import time; time.sleep(60)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(examination, "_SECONDS", 0.1)
    first = next(examination.examine())
    assert (first.name, first.state) == ("engine", "broken")
    assert "did not answer" in first.detail


def test_every_library_of_every_extra_is_checked(root):
    project = tomllib.loads((root / "pyproject.toml").read_text("utf-8"))["project"]
    extras = project["optional-dependencies"]
    assert set(EXTRAS) == extras.keys() - {"all"} == {check.extra for check in CHECKS.values()} - {None}
    base = {Requirement(line).name for line in project["dependencies"]}
    for extra, modules in EXTRAS.items():
        for name in {Requirement(line).name for line in extras[extra]} - base:
            assert {file.parts[0].split(".")[0] for file in files(name)} & set(modules), name


@pytest.mark.parametrize(
    ("system", "release", "portaudio", "opengl"),
    [
        ("linux", {"ID": "linuxmint", "ID_LIKE": "ubuntu debian"}, "apt install", "libegl1"),
        ("linux", {"ID": "rocky", "ID_LIKE": "rhel centos fedora"}, "dnf install", "mesa-libEGL"),
        ("linux", {"ID": "nixos"}, "headers", "Mesa"),
        ("darwin", None, "brew install portaudio", "desktop session"),
        ("win32", None, "None", "driver"),
    ],
)
def test_the_advice_suits_the_system(system, release, portaudio, opengl, monkeypatch):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(platform, "freedesktop_os_release", lambda: release)
    assert portaudio in str(system_libraries.portaudio_fix())
    assert opengl in system_libraries.opengl_fix()
