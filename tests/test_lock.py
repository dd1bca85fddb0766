"""constraints.txt locks every library that `make run` and `make test` ask for."""

import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]


def test_each_requirement_has_a_locked_version_that_it_accepts():
    settings = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    project, groups = settings["project"], settings["dependency-groups"]
    lists = [
        settings["build-system"]["requires"],
        project["dependencies"],
        *(libraries for extra, libraries in project["optional-dependencies"].items() if extra != "all"),
        *(groups[name] for name in ("core", "web", "wheels", "test", "lint")),
    ]
    lines = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
    locked = [line.split()[0].split("==") for line in lines]
    unlocked = [
        str(wanted)
        for libraries in lists
        for wanted in map(Requirement, libraries)
        if not any(
            name == canonicalize_name(wanted.name) and wanted.specifier.contains(version, prereleases=True)
            for name, version in locked
        )
    ]
    assert not unlocked, "run `make lock`"
