"""Requests at the same moment, and servers that share a data folder, lose nothing of each other's."""

import errno
import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import visemes
from avatar import resources
from tests.avatar.server.running import running
from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually
from tests.web.harness import serving


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="module")
def studios(folder):
    """One server in this process, and one in another."""
    with running(data_dir=folder) as server, serving("--data-dir", str(folder)) as (address, _):
        yield StudioClient(f"http://127.0.0.1:{server.port}/"), StudioClient(address)


def at_once(studios, count, send):
    barrier = threading.Barrier(count)

    def run(number):
        barrier.wait()
        return send(studios[number % 2], number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


@pytest.mark.parametrize("name", ["pictures/a.png", "motions/a.bvh", "shows/a.json"])
def test_uploads_of_one_name_are_all_kept(studios, folder, name):
    kind, file = name.split("/")
    start = {
        "pictures": bytes(300_000),
        "motions": resources.asset("motions/nod.bvh").read_bytes(),
        "shows": b'{"format": "talking-avatar-show", "version": 1, "show": {"beats": 0.%d}}',
    }[kind]
    bodies = [start % number if kind == "shows" else start + b"\n" * number for number in range(8)]
    at_once(studios, 8, lambda studio, number: studio.ask("POST", f"/{kind}?name={file}", bodies[number]))
    stored = [path.read_bytes() for path in (folder / "studio" / kind).glob("a*")]
    assert len(set(stored)) == 8
    assert kind == "shows" or sorted(stored) == bodies


def test_profiles_of_one_name_are_all_kept(tmp_path, speech):
    takes = {"neutral": [speech, speech], "happy": [speech[::2].repeat(2), speech * 0.5]}
    body = visemes.calibrate(takes, sample_rate=16_000).to_json()
    with running(data_dir=tmp_path) as first, running(data_dir=tmp_path) as second:
        replies = at_once([first, second], 8, lambda server, _: server.request("/api/speakers?name=Ane", body))
    assert len({reply.json["name"] for reply in replies}) == len(list((tmp_path / "speakers").iterdir())) == 8


def test_two_servers_keep_each_others_edits_of_a_show(studios, folder):
    name = studios[0].ask("POST", "/shows?name=News")["name"]
    studios[1].ask("POST", f"/shows/{name}/open")
    settings = ["brightness", "fill", "rim", "shadow", "softness", "elevation"]
    at_once(studios, 6, lambda studio, number: studio.change(light={settings[number]: 0.25}))
    stored = json.loads((folder / "studio/shows/News.json").read_bytes())["show"]
    for show in (stored, *(studio.get()["show"] for studio in studios)):
        assert [show["light"][setting] for setting in settings] == [0.25] * 6


def test_an_edit_that_met_a_full_disk_is_saved_once_there_is_room(studios, folder, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    studio = studios[0]
    studio.ask("POST", "/shows?name=Other")
    studio.ask("POST", "/shows?name=Sport")
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        studio.ask("PATCH", "/show", {"beats": 1.75}, 507)
        studio.ask("POST", "/shows/Other/open", status=507)
        assert (studio.get()["name"], studio.get()["unsaved"]) == ("Other", "No space left on device")
    eventually(lambda: json.loads((folder / "studio/shows/Sport.json").read_bytes())["show"]["beats"] == 1.75)
    assert not studio.get()["unsaved"]


def test_the_shows_that_use_a_deleted_file_are_named(studios):
    studio = studios[0]
    studio.ask("POST", "/pictures?name=set.png", b"picture")
    studio.ask("POST", "/motions?name=jig.bvh", resources.asset("motions/nod.bvh").read_bytes())
    studio.ask("POST", "/shows?name=Weather")
    jig = {"input": "pad:0", "action": "motion", "value": "jig"}
    uses = {"picture": {"source": "file", "file": "set.png"}, "bindings": [jig], "voice": {"speaker": "Ane"}}
    studio.change(**uses, character="hero")
    studio.ask("POST", "/shows?name=Plain", {"format": "talking-avatar-show", "version": 1, "show": {}})
    for path in ("/pictures/set.png", "/motions/jig", "/speakers/Ane", "/characters/hero"):
        assert studio.ask("GET", f"/uses{path}") == {"shows": ["Weather"]}
    for path in ("/pictures/set.png", "/motions/jig"):
        assert "Weather" in studio.ask("DELETE", path)["warning"]
    assert "not on the server: “jig”, “set.png”" in studio.ask("POST", "/shows/Weather/open")["notice"]["text"]
