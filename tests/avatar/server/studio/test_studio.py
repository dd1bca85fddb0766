import json
import re
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

import numpy as np
import pytest
import soundfile
from pythonosc.osc_message_builder import build_msg
from websockets.sync.client import connect

from avatar.outputs import Output
from avatar.studio import FreeD
from tests.avatar.server.running import receive_json, running
from tests.avatar.server.studio_client import StudioClient, read_moment
from tests.waiting import PATIENCE, eventually


class Collector(Output):
    def __init__(self):
        self.frames = []

    def send(self, frame):
        self.frames.append(frame)

    def close(self):
        pass


ENGINE = Collector()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running(data_dir=tmp_path_factory.mktemp("data"), outputs=[ENGINE], viewers=3, stall_seconds=2) as started:
        yield started


@pytest.fixture
def studio(server):
    client = StudioClient(f"http://127.0.0.1:{server.port}/")
    eventually(lambda: not client.get()["programs"])
    return client


@contextmanager
def viewing(server, role="program", sock=None, max_queue=None):
    address = f"ws://127.0.0.1:{server.port}/api/studio/live?role={role}"
    with connect(address, sock=sock or server.raw(), max_queue=max_queue, close_timeout=0.1) as client:
        client.hello = receive_json(client)
        yield client


def until(client, wanted):
    """The first message, moment or other, that is wanted."""
    deadline = time.monotonic() + PATIENCE
    while True:
        data = client.recv(deadline - time.monotonic())
        message = json.loads(data) if isinstance(data, str) else {"type": "moment", **read_moment(data, client.hello)}
        if wanted(message):
            return message


def moment(client, wanted=lambda it: True):
    return until(client, lambda it: it["type"] == "moment" and wanted(it))


def test_all_viewers_and_the_outputs_get_one_performance_and_the_voice_may_be_lost(server, studio, sample):
    samples, rate = soundfile.read(sample, dtype="int16")
    with viewing(server) as first, viewing(server) as second:
        with viewing(server, "desk") as desk:
            desk.send(json.dumps({"type": "start", "sample_rate": rate}))
            for piece in np.split(samples[: 2 * rate], 20):
                desk.send(piece.tobytes())
            open_mouth = moment(first, lambda it: it["curves"]["jawOpen"] > 0.15)
            same = moment(second, lambda it: it["time"] == open_mouth["time"])
            assert same["curves"] == open_mouth["curves"] and same["sound"].any() and same["sample_rate"] == rate
        assert max(frame.weights["jawOpen"] for frame in ENGINE.frames) > 0.15
        eventually(lambda: studio.get()["voice"] == "lost")
        assert moment(first, lambda it: not it["peak"] and it["curves"]["viseme_sil"] > 0.9)["sample_rate"] == 0
    with viewing(server, "desk") as desk:
        desk.send(json.dumps({"type": "stop"}))
        until(desk, lambda it: it.get("voice") == "off")


def test_a_page_that_joins_is_told_everything_at_once(server, studio):
    studio.change(placement={"x": 0.7})
    studio.command("expression", "happy 0.8")
    with viewing(server, "desk") as desk:
        assert receive_json(desk)["show"]["placement"]["x"] == 0.7
        assert receive_json(desk)["state"]["expression"] == "happy"
        until(desk, lambda it: it.get("style", {}).get("happy", 0) > 0.7)
        studio.command("expression", "off")
        until(desk, lambda it: it.get("style") == {})
    assert studio.command("expression", "voice")["state"]["expression"] == "voice"


def test_a_viewer_that_stops_reading_is_dropped_and_one_too_many_is_refused(server, studio):
    narrow = socket.socket()
    narrow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
    narrow.connect(("127.0.0.1", server.port))
    with viewing(server) as reader, viewing(server), viewing(server, sock=narrow, max_queue=1):
        with viewing(server) as refused:
            assert refused.hello["code"] == "busy"
        eventually(lambda: len(studio.get()["programs"]) == 2)
        dropped_at, times = time.perf_counter(), []
        moment(reader, lambda it: times.append(it["time"]) or it["time"] > dropped_at)
        assert sum(dropped_at - 2 < it for it in times) > 20


def test_keys_osc_and_http_reach_one_command_manager(server, studio):
    def state():
        return studio.get()["state"]

    studio.change(bindings=[{"input": name, "action": "mute"} for name in ("key:F1", "pad:4", "osc:/1/push")])
    with viewing(server, "desk") as desk, studio.udp("osc") as send:
        for pressed, wanted in (("key:F1", "on"), ("pad:4", "off")):
            desk.send(json.dumps({"type": "press", "input": pressed}))
            eventually(lambda wanted=wanted: state()["mute"] == wanted)
        for packet in (b"\xff", build_msg("/1/push", 1.0).dgram, build_msg("/studio/shot", "close").dgram):
            send(packet)
        eventually(lambda: (state()["mute"], state()["shot"]) == ("on", "close"))
        assert studio.get()["osc"]["dropped"] == 1
        send(build_msg("/studio/look", "behind").dgram)
        assert "presenter" in until(desk, lambda it: "behind" in it.get("notice", {}).get("text", ""))["notice"]["text"]
        still = moment(desk)["bones"]
        assert studio.command("motion", "bow")["state"]["motion"] == "bow"
        moment(desk, lambda it: abs(it["bones"]["spine"] - still["spine"]).max() > 0.05)
    for command in (("stop",), ("mute", "off"), ("shot", "wide")):
        studio.command(*command)
    studio.change(bindings=None)


def test_bad_messages_and_commands_are_answered_and_the_show_goes_on(server, studio):
    for action, value in (("motion", "../shows/x"), ("dance", ""), ("expression", "happy 9"), ("say", " ")):
        assert studio.command(action, value, status=400)["error"]
    with viewing(server, "desk") as desk:
        for message in ("[" * 50_000, '{"type": "start", "sample_rate": 1}', '{"type": "press"}', b"\0\0", "\ud7ff"):
            desk.send(message)
            assert until(desk, lambda it: it["type"] == "error")["code"] == "bad-message"
        assert moment(desk)


def test_freed_moves_the_camera_through_the_zoom_table(server, studio):
    studio.ask("PUT", "/zoom-table?name=lens.csv", b"zoom;fov\r\n0;60\r\n1000;20\r\n")
    with viewing(server) as program, studio.udp("tracking") as send:
        packet = FreeD(pan=12.5, tilt=-3, x=1, height=1.5, zoom=250).to_bytes()
        send(packet[:-1] + b"\0")
        send(packet)
        camera = moment(program, lambda it: it["camera"]["pan"])["camera"]
        assert camera == pytest.approx({"x": 1, "y": 0, "height": 1.5, "pan": 12.5, "tilt": -3, "roll": 0, "view": 50})
        tracking = studio.get()["tracking"]
        assert (tracking["packets"], tracking["dropped"]) == (1, 1)


def test_a_typed_line_is_spoken_with_the_expression(server, studio):
    studio.change(lines={"voice": "embedded"})
    studio.command("expression", "happy")
    with viewing(server) as program:
        studio.command("say", "Hello again.")
        spoken = moment(program, lambda it: it["is_line"] and it["curves"]["jawOpen"] > 0.1 and it["sound"].any())
        assert spoken["curves"]["mouthSmileLeft"] > 0.1
    eventually(lambda: studio.get()["state"]["line"] == "none")
    studio.command("expression", "voice")


def test_files_are_kept_under_their_names(studio):
    assert "line 2" in studio.ask("POST", "/motions?name=dance.bvh", b"HIERARCHY\nnonsense\n", status=400)["error"]
    assert "cannot be a picture" in studio.ask("POST", "/pictures?name=page.html", b"<p>", status=400)["error"]
    added = [studio.ask("POST", "/pictures?name=plat%C3%B3.png", data)["added"] for data in (b"one", b"two")]
    assert added == ["plató.png", "plató 2.png"]
    assert studio.ask("GET", "/pictures/plat%C3%B3%202.png") == b"two"
    assert studio.ask("DELETE", "/pictures/plat%C3%B3.png")["pictures"] == ["plató 2.png"]

    exported = studio.ask("GET", "/show")
    exported["show"]["osc"]["from_network"] = True
    imported = studio.ask("POST", "/shows?name=Late%20news.json", exported)
    assert imported["name"] == "Late news" and not imported["show"]["osc"]["from_network"]
    studio.ask("DELETE", "/shows/Late%20news", status=400)
    studio.ask("POST", "/shows/My%20show/open")
    assert studio.ask("DELETE", "/shows/Late%20news")["shows"] == ["My show"]
    assert studio.ask("POST", "/shows")["name"] == "My show 2"
    studio.ask("POST", "/shows/My%20show/open")
    studio.ask("DELETE", "/shows/My%20show%202")


def test_the_demo_runs_its_show(sample, tmp_path):
    samples, rate = soundfile.read(sample)
    soundfile.write(tmp_path / "actor.wav", samples[: rate * 3 // 4], rate)
    command = [sys.executable, "-m", "demos.presenter", tmp_path / "actor.wav", "--no-browser"]
    printed = subprocess.run(command, capture_output=True, text=True, check=True, timeout=PATIENCE).stdout
    assert "expression happy" in printed and re.search(r"took 3\d FreeD packets", printed)


def test_each_notice_stands_until_its_own_cause_has_gone(tmp_path):
    with running(data_dir=tmp_path) as server:
        studio = StudioClient(f"http://127.0.0.1:{server.port}/")
        assert studio.change(character="nobody", voice={"speaker": "Bo"})["notices"].keys() == {"character", "speaker"}
        assert studio.change(character=None)["notices"].keys() == {"speaker"}
        studio.change(voice=None, picture={"source": "file", "file": "set.png"})
        assert studio.ask("POST", "/shows?name=Copy")["notices"].keys() == {"missing"}
        state = studio.ask("POST", "/pictures?name=set.png", b"png")
        assert (state["notices"], state["notice"]["text"]) == ({}, "")
