"""Installed as users install it, and run away from the checkout. These need the package registries."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import venv
import zipfile
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import ProxyHandler, build_opener

import pytest

pytestmark = pytest.mark.install

ENV = {name: value for name, value in os.environ.items() if name != "PYTHONPATH" and not name.startswith("GIT_")}


def run(*command, cwd=None):
    result = subprocess.run(command, cwd=cwd, env=ENV, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def source_files(root, program):
    """What a commit of the work tree would hold."""
    if not (root / ".git").exists():
        pytest.skip("needs a git checkout")
    listing = run(program("git"), "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=root)
    return [name for name in listing.split("\0") if (root / name).is_file()]


@pytest.fixture(scope="module")
def repository(root, source_files, tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    for name in source_files:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / name, folder / name)
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], [*identity, "commit", "--no-verify", "--message=Snapshot"]):
        run("git", *command, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository, tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", folder, repository)
    [path] = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """The folder of programs in a new virtual environment."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, symlinks=os.name != "nt")
    return folder / ("Scripts" if os.name == "nt" else "bin")


def test_the_wheel_suits_any_python_and_keeps_everything_inside_its_packages(wheel):
    with zipfile.ZipFile(wheel) as archive:
        paths = [Path(name) for name in archive.namelist()]
    assert "-py3-none-" in wheel.name
    assert {path.parts[0] for path in paths if not path.parts[0].endswith(".dist-info")} == {"avatar", "visemes"}
    assert {"LICENSE", "NOTICE"} <= {path.name for path in paths}


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="audits a manylinux wheel")
def test_pypi_would_accept_the_wheel(wheel):
    assert wheel.name.endswith(f"-manylinux_2_17_{platform.machine()}.whl")
    found = json.loads(run(sys.executable, "-m", "auditwheel", "show", "--json", wheel))["overall_tag"]
    assert int(re.match(r"manylinux_2_(\d+)_", found)[1]) <= 17
    assert "PASSED" in run(sys.executable, "-m", "twine", "check", "--strict", wheel)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_it_runs_outside_the_checkout(origin, request, environment, repository, tmp_path):
    requirement = request.getfixturevalue("wheel") if origin == "wheel" else f"git+{repository.as_uri()}"
    pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=environment)]
    run(*pip, "uninstall", "--yes", "talking-avatar")
    # With only binaries allowed, a dependency that needs a compiler fails.
    run(*pip, "install", "--no-compile", "--only-binary=:all:", requirement)
    installed = {package["name"].lower() for package in json.loads(run(*pip, "list", "--format=json"))}
    assert not installed & {"av", "pyaudio", "torch"}
    avatar = shutil.which("avatar", path=environment)

    assert re.fullmatch(r"avatar \d\S+\n", run(avatar, "--version", cwd=tmp_path))
    if origin == "wheel":
        advice = run(avatar, "doctor", cwd=tmp_path)
        assert "All that is installed works. Extras that are not installed: mic, speech, render, cluster." in advice
        assert '"talking-avatar[speech]"' in advice
    shutil.copy(repository / "assets/samples/welcome.mp3", tmp_path)
    assert max(json.loads(run(avatar, "animate", "welcome.mp3", cwd=tmp_path))["curves"]["jawOpen"]) > 0.1

    command = [avatar, "serve", "--port", "0", "--data-dir", "data"]
    with subprocess.Popen(command, cwd=tmp_path, env=ENV, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://\S+", server.stdout.readline())[0]

            def get(path):
                with build_opener(ProxyHandler({})).open(urljoin(address, path), timeout=60) as response:
                    return response.read()

            assert get("/api/health")
            scripts = re.findall(r'<script[^>]* src="([^"]+)"', get("/").decode())
            assert scripts
            assert all(map(get, scripts))
            for shipped in [*repository.glob("assets/character/*.glb"), *repository.glob("assets/samples/*.mp3")]:
                assert get(f"/{shipped.relative_to(repository).as_posix()}") == shipped.read_bytes()
        finally:
            server.terminate()


def test_the_lock_file_names_no_registry(root):
    packages = json.loads((root / "web/package-lock.json").read_bytes())["packages"]
    assert packages
    assert not [name for name, package in packages.items() if "resolved" in package]
