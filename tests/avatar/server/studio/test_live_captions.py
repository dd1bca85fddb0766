import io
import json
import socket
import time
from contextlib import contextmanager
from urllib.parse import quote

import numpy as np
import psutil
import pysubs2
import pytest
import soundfile
from websockets.sync.client import connect

from avatar import voices
from avatar.studio.captions import recognition
from tests.avatar.server.running import receive_json, running
from tests.avatar.server.studio_client import StudioClient
from tests.waiting import PATIENCE, eventually


@contextmanager
def studio_in(folder):
    with running(data_dir=folder) as server:
        yield StudioClient(f"http://127.0.0.1:{server.port}/")


@contextmanager
def joined(studio, role):
    address = f"ws{studio.address.removeprefix('http')}api/studio/live?role={role}"
    with connect(address, proxy=None, max_queue=None, close_timeout=0.1) as client:
        yield client


def status(studio):
    return studio.get()["captions"]


def rows_until(client, ending):
    """Every screen up to the one whose last row ends so."""
    screens = []
    while not (screens and screens[-1] and screens[-1][-1]["text"].lower().rstrip(".!").endswith(ending)):
        if (message := receive_json(client))["type"] == "captions":
            screens.append(message["rows"])
    return screens


def speak(booth, samples):
    for piece in np.array_split((samples * 32767).astype("<i2"), len(samples) // 1600):
        booth.send(piece.tobytes())


@pytest.fixture
def no_model(monkeypatch):
    """Its download stands at a quarter, until the list is given an error."""
    errors = []

    def fetch(name, progress):
        progress(25, 100)
        eventually(lambda: errors)
        raise voices.DownloadError(errors[0])

    monkeypatch.setattr(voices, "find_whisper", lambda name: None)
    monkeypatch.setattr(voices, "fetch_whisper", fetch)
    yield errors
    errors.append("the test is over")


def test_speech_on_air_is_captioned_through_faults(tmp_path, converted_whisper, speech, monkeypatch):
    # A loaded machine must neither skip the words nor cut them apart.
    monkeypatch.setattr(recognition, "_MOST_BACKLOG", PATIENCE)
    monkeypatch.setattr(recognition, "_GAP", 2)
    with socket.create_server(("127.0.0.1", 0)) as finder:
        port = finder.getsockname()[1]
    with studio_in(tmp_path) as studio, joined(studio, "captions") as page, joined(studio, "booth") as booth:
        others = psutil.Process().children()
        studio.change(
            captions={"enabled": True, "model": str(converted_whisper), "feed": {"enabled": True, "port": port}}
        )
        eventually(lambda: status(studio)["state"] == "live")
        (worker,) = (child for child in psutil.Process().children() if child not in others)
        assert worker.nice() > psutil.Process().nice()
        worker.kill()
        eventually(lambda: "starts again" in status(studio)["problem"])
        eventually(lambda: status(studio)["state"] == "live")
        (worker,) = (child for child in psutil.Process().children() if child not in others)

        with socket.create_connection(("127.0.0.1", port), PATIENCE) as feed:
            booth.send(json.dumps({"type": "start", "sample_rate": 16_000}))
            studio.command("mute", "on")
            speak(booth, np.pad(speech[:27_000], (0, 8_000)))
            # Through the same socket, so that it cannot overtake the sound.
            booth.send(json.dumps({"type": "command", "action": "mute", "value": "off"}))
            eventually(lambda: studio.get()["state"]["mute"] == "off")
            speak(booth, speech[:27_000])
            booth.send(json.dumps({"type": "stop"}))
            (row,) = rows_until(page, "meet you")[-1]
            assert len(row["text"].split()) == 4
            studio.command("captions", "blank")
            assert feed.makefile("rb").readline().decode() == f"{row['text']} \r\n"

        soundfile.write(file := io.BytesIO(), speech[:27_000], 16_000, format="WAV")
        studio.command("play", studio.ask("POST", "/recordings?name=Hello.wav", file.getvalue())["added"])
        assert rows_until(page, "meet you")[-1][-1]["id"] == row["id"] + 1

        worker.suspend()
        monkeypatch.setattr(recognition, "_MOST_BACKLOG", 0.5)
        monkeypatch.setattr(recognition, "_KEPT_BACKLOG", 0.2)
        booth.send(json.dumps({"type": "start", "sample_rate": 16_000}))
        eventually(lambda: speak(booth, np.zeros(1600)) or status(studio)["state"] == "behind")
        time.sleep(recognition._MOST_BACKLOG)
        worker.resume()
        eventually(lambda: status(studio)["skips"])
        studio.command("captions", "off")
        eventually(lambda: not worker.is_running())


def test_typed_lines_need_no_model_and_their_subtitles_outlive_the_server(tmp_path, no_model):
    with studio_in(tmp_path) as studio, joined(studio, "captions") as page:
        studio.change(captions={"enabled": True, "masked": "darn*, so"}, lines={"voice": "embedded"})
        eventually(lambda: status(studio)["download"] == [25, 100])
        no_model.append("cannot download the model (no network)")
        eventually(lambda: status(studio)["problem"] == no_model[0])

        studio.command("say", "Not this.")
        rows_until(page, "this")
        studio.command("captions", "blank")
        eventually(lambda: not studio.ask("GET", "/captions")["rows"])
        studio.command("say", "Some 12 big Darned cats.")
        assert rows_until(page, "cats")[-1][0]["text"] == (text := "Some 12 big **** cats.")
        assert studio.ask("GET", "/captions.txt").decode() == f"{text}\n"
        assert "Row 99" in studio.ask("PUT", "/captions/blanked/99", status=400)["error"]
        assert "Use blank" in studio.command("captions", "loud", status=400)["error"]

    with studio_in(tmp_path) as studio:
        (listed,) = studio.ask("GET", "/transcripts")["transcripts"]
        eventually(lambda: (status(studio)["transcript"] or {}).get("name") == listed["name"])
        route = f"/transcripts/{quote(listed['name'])}"
        for kind in ("srt", "vtt", "ttml"):
            (cue,) = pysubs2.SSAFile.from_string(studio.ask("GET", f"{route}/{kind}").decode(), kind)
            assert cue.plaintext.startswith("Some 12")
        stl = studio.ask("GET", f"{route}/stl?timecode=10:00:00:00")
        assert (stl[3:11], stl[256:264], text.encode() in stl) == (b"STL25.01", b"10000000", True)
        assert "no words" in studio.ask("GET", f"{route}/srt?from=9000", status=400)["error"]
        assert "is being written" in studio.ask("DELETE", route, status=400)["error"]
        studio.ask("POST", "/transcripts", status=204)
        eventually(lambda: (status(studio)["transcript"] or {}).get("name") == "")
        assert studio.ask("DELETE", route) == {"transcripts": []}


def test_an_imported_show_neither_opens_its_feed_to_the_network_nor_fetches_its_own_model(tmp_path, no_model):
    captions = {"enabled": True, "model": "some/model", "feed": {"enabled": False, "from_network": True}}
    with studio_in(tmp_path) as studio:
        file = {"format": "talking-avatar-show", "version": 1, "show": {"captions": captions}}
        state = studio.ask("POST", "/shows?name=Guest.json", file)
    settings = state["show"]["captions"]
    assert (settings["enabled"], settings["model"], settings["feed"]["from_network"]) == (False, "some/model", False)
    assert "names its own model" in state["notice"]["text"]
