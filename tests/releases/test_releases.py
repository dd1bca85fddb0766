"""What a release offered keeps working. Each folder here lists one release's names, flags and routes."""

import inspect
import json
import pkgutil
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

import visemes
from avatar.cli.main import command_parser
from avatar.server import app
from tests.avatar.server.running import running
from tests.benchmarks.style.styles import clips, heard

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/surface.txt"))
ARGUMENT = re.compile(r"([\w.]+)(?:\((\w+)(?: at (\d+))?\))?")


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request):
    return request.param


@pytest.fixture
def stored(release, root):
    """What users saved with that release. It holds third-party voices and models, so it lies beside the checkout."""
    folder = root.parent / "shared/releases" / release.name
    if not folder.is_dir():
        pytest.skip(f"needs the files in ../shared/releases/{release.name}")
    return folder


def is_offered(line):
    """A line is `avatar COMMAND FLAG`, `name`, `name(keyword)` or `name(argument at POSITION)`."""
    if line.startswith("avatar "):
        _, command, flag = line.split()
        return flag in command_parser(command)._option_string_actions
    name, argument, position = ARGUMENT.fullmatch(line).groups()
    try:
        found = pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return False
    parent, _, member = name.rpartition(".")
    if inspect.ismodule(package := pkgutil.resolve_name(parent)) and member not in package.__all__:
        return False
    # An enumeration's arguments are Python's, and differ between its versions.
    if argument is None or found is visemes.Viseme:
        return True
    parameters = inspect.signature(found).parameters
    if (parameter := parameters.get(argument)) is None:
        return False
    if position is None:
        return parameter.kind != parameter.POSITIONAL_ONLY
    return list(parameters).index(argument) == int(position) and parameter.kind != parameter.KEYWORD_ONLY


def test_every_name_argument_and_flag_is_still_there(release):
    assert [line for line in (release / "surface.txt").read_text().splitlines() if not is_offered(line)] == []


@pytest.mark.parametrize(
    "line",
    ["avatar say --loud", "visemes.dance", "visemes.util", "visemes.say(loud)", "visemes.Animator(delay at 0)"],
)
def test_a_missing_one_would_be_noticed(line):
    assert not is_offered(line)


def test_no_function_needs_an_argument_that_it_did_not_have(release):
    lines = set((release / "surface.txt").read_text().splitlines())
    for name in {line.partition("(")[0] for line in lines if "(" in line} - {"visemes.Viseme"}:
        for each in inspect.signature(pkgutil.resolve_name(name)).parameters.values():
            is_needed = each.default is each.empty and each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL)
            assert not is_needed or f"{name}({each.name})" in lines


def test_every_route_is_still_there(release, monkeypatch):
    applications, bridge = [], app.FlaskBridge
    monkeypatch.setattr(app, "FlaskBridge", lambda flask, limits: applications.append(flask) or bridge(flask, limits))
    with running():
        routes = applications[0].url_map.bind("localhost")
    listed = [line.split() for line in (release / "routes.txt").read_text().splitlines()]
    assert [(method, path) for method, path in listed if not routes.test(path, method)] == []


def assert_holds(now, then, place=""):
    """Objects may have gained fields."""
    if isinstance(then, dict):
        for key, value in then.items():
            assert_holds(now[key], value, f"{place}.{key}")
    elif isinstance(then, list) and then and isinstance(then[0], dict):
        if "id" in then[0]:
            # More characters may be built in.
            now = [item for item in now if item["id"] in {earlier["id"] for earlier in then}]
        for item, earlier in zip(now, then, strict=True):
            assert_holds(item, earlier, f"{place}[]")
    else:
        assert now == then, place


def test_a_stored_track_opens_whole(stored):
    path = stored / "track.json"
    assert_holds(json.loads(visemes.Track.load(path).to_json()), json.loads(path.read_bytes()))


def test_stored_profiles_open_and_drive_a_face(stored, speech):
    paths = sorted(stored.glob("profile-*.json"))
    assert paths
    for path in paths:
        profile = visemes.Profile.load(path)
        assert_holds(profile.faces, {name: it["face"] for name, it in json.loads(path.read_bytes())["styles"].items()})
        track = visemes.animate(speech, sample_rate=16_000, speaker=profile)
        assert np.isfinite([track.style[name] for name in profile.styles]).all()


def test_a_stored_reference_opens_and_scores(stored, speech):
    path = stored / "reference.json"
    reference, document = visemes.Reference.load(path), json.loads(path.read_bytes())
    assert (reference.lang, reference.recordings) == (document["lang"], document["recordings"])
    report = visemes.score(speech, "Hello", sample_rate=16_000, lang=reference.lang, reference=reference)
    assert 2 <= report.score <= 10


def test_a_stored_data_folder_gives_the_same_answers(stored, tmp_path):
    data = shutil.copytree(stored / "data", tmp_path / "data", copy_function=shutil.copyfile)
    for folder in (data, *filter(Path.is_dir, data.rglob("*"))):
        folder.chmod(0o700)
    with running(data_dir=data) as server:
        for path, answer in json.loads((stored / "answers.json").read_bytes()).items():
            assert_holds(server.request(path).json, answer, path)
        for character in server.request("/api/characters").json["characters"]:
            assert server.request(f"/api/characters/{character['id']}/rig").status == 200


def test_stored_profiles_still_name_their_actors_styles(stored, shared):
    takes = clips("test")
    speakers = {path.stem.partition("-")[2]: visemes.Profile.load(path) for path in stored.glob("profile-*.json")}
    assert heard({actor: takes[actor] for actor in speakers}, speakers)["right"] >= 0.72


@pytest.mark.filterwarnings("ignore:the reference was made with another recognizer")
def test_a_stored_reference_still_passes_natives(stored, shared, recognizer):
    reference = visemes.Reference.load(stored / "reference.json")
    for path in sorted(shared.glob("data/phones/*sa[12].flac")):
        report = visemes.score(path, path.with_suffix(".txt").read_text(), reference=reference, recognizer=recognizer)
        assert report.score > 8, path.name
