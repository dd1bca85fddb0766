"""Two characters and the rundown, through the server's sockets and routes."""

import json

import numpy as np
import pytest
import soundfile
from pythonosc.osc_message_builder import build_msg

from avatar.server import pcm
from tests.avatar.server.running import running
from tests.avatar.server.studio.test_studio import moment, until, viewing
from tests.avatar.server.studio_client import StudioClient
from tests.waiting import eventually

BOTH = "program&characters=2"


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="module")
def server(data_dir):
    with running(data_dir=data_dir) as started:
        yield started


@pytest.fixture
def studio(server):
    client = StudioClient(f"http://127.0.0.1:{server.port}/")
    client.change(**dict.fromkeys(client.get()["show"]))
    client.change(lines={"voice": "embedded"}, second={"enabled": True, "lines": {"voice": "embedded"}})
    return client


def test_the_second_actor_moves_the_second_character_and_older_clients_see_only_the_first(server, studio, sample):
    samples, rate = soundfile.read(sample, dtype="int16")
    start = json.dumps({"type": "start", "sample_rate": rate, "character": 2})
    with viewing(server, BOTH) as program, viewing(server) as older, viewing(server, "booth") as booth:
        booth.send(start)
        for piece in np.split(samples[: 2 * rate], 20):
            booth.send(piece.tobytes())
        spoken = moment(program, lambda it: it["curves"]["jawOpen"] > 0.15)
        assert spoken["character"] == 2 and spoken["sound"].any()
        assert moment(older, lambda it: it["character"] == 2 or it["time"] > spoken["time"])["character"] == 1
        assert studio.get()["voice"] == "off" != studio.get()["second"]["voice"]
        with viewing(server, "booth") as other:
            other.send(start)
            assert until(booth, lambda it: it["type"] == "replaced")
            other.send(json.dumps({"type": "stop"}))
            eventually(lambda: studio.get()["second"]["voice"] == "off")


def test_http_keys_and_osc_address_either_character(server, studio):
    def both(name):
        state = studio.get()
        return state["state"][name], state["second"]["state"][name]

    studio.command("expression", "sad", character=2)
    studio.command("look", "left")
    assert (both("expression"), both("look")) == (("voice", "sad"), ("left", "auto"))
    with viewing(server, "desk") as desk, studio.udp("osc") as send:
        desk.send(json.dumps({"type": "press", "input": "key:KeyE", "character": 2}))
        send(build_msg("/studio/2/mute", 1).dgram)
        eventually(lambda: (both("expression"), both("mute")) == (("voice", "happy"), ("off", "on")))
    assert studio.command("shot", "close", character=2)["state"]["frame"] == "2"
    studio.command("mute", "off", character=2)
    studio.command("look", "camera")
    alone = studio.change(second={"enabled": False})
    assert (alone["second"], alone["state"]["look"], "frame" in alone["choices"]) == (None, "camera", False)
    assert "no second character" in studio.command("motion", "wave", status=400, character=2)["error"]


def test_a_recording_and_a_line_are_prepared_taken_and_stopped(server, studio, sample, tmp_path):
    samples, rate = soundfile.read(sample, dtype="int16", frames=20_000)
    soundfile.write(tmp_path / "a.flac", samples, rate)
    name = studio.ask("POST", "/recordings?name=cr%C3%B3nica.flac", (tmp_path / "a.flac").read_bytes())["added"]
    line = '<speak>Thank you <motion name="jig"/>for that report.</speak>'
    studio.change(rundown=[{"recording": name, "character": 2, "follow": True}, {"text": line}])
    eventually(lambda: [it["state"] for it in studio.get()["readiness"]] == ["ready"] * 2)
    assert "no motion called 'jig'" in studio.get()["readiness"][1]["note"]
    with viewing(server, BOTH) as program:
        assert studio.command("take")["rundown"]["on_air"]["seconds"] == round(len(samples) / rate, 2)
        played = [moment(program, lambda it: it["is_line"])]
        while played[-1]["character"] == 2:
            played.append(moment(program, lambda it: it["is_line"]))
    sound = np.concatenate([it["sound"] for it in played[:-1]])
    assert pcm.decode(sound.tobytes()) == pytest.approx(samples[: len(sound)] / 32_768)
    assert len(samples) - len(sound) < rate / 100
    state = studio.command("stop")
    assert (state["rundown"], state["state"]["line"]) == ({"next": None, "on_air": None}, "none")
    deleted = studio.ask("DELETE", "/recordings/cr%C3%B3nica.flac")
    assert "My show" in deleted["warning"] and deleted["readiness"][0]["state"] == "failed"


def test_a_recording_that_another_program_writes_goes_on_air_as_it_now_is(studio, data_dir):
    file = data_dir / "studio" / "recordings" / "late.wav"
    file.parent.mkdir(parents=True, exist_ok=True)
    for seconds in (20, 30):
        soundfile.write(file, np.zeros(seconds * 8000), 8000)
        studio.command("play", file.name)
        eventually(lambda: studio.get()["rundown"]["on_air"]["seconds"])
        assert studio.get()["rundown"]["on_air"]["seconds"] == seconds
    studio.command("stop")
    file.unlink()


@pytest.mark.parametrize(("name", "data"), [("a.wav", b"RIFF no sound"), ("a.wav", b""), ("notes.pdf", b"%PDF")])
def test_a_file_with_no_sound_is_refused_by_its_name(studio, name, data):
    assert studio.ask("POST", f"/recordings?name={name}", data, status=400)["error"].startswith(f"{name}: ")
    assert studio.get()["recordings"] == []
