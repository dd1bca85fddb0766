import io
import json

import numpy as np
import pytest
import soundfile
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.avatar.server.running import PATIENCE, running, start


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running(data_dir=tmp_path_factory.mktemp("data")) as server:
        yield server


@pytest.fixture(scope="module")
def takes(root):
    samples, rate = soundfile.read(root / "assets/samples/welcome.mp3")
    files = {"neutral": io.BytesIO(), "alegría": io.BytesIO()}
    for file, speed in zip(files.values(), (1, 1.25), strict=True):
        soundfile.write(file, samples[: 4 * rate], round(rate * speed), format="WAV")
    return {style: file.getvalue() for style, file in files.items()}


def calibrate(server, name, takes):
    boundary, body = encode_multipart({style: FileStorage(io.BytesIO(wav), "a.wav") for style, wav in takes.items()})
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    return server.request(f"/api/speakers?name={name}", body, headers)


@pytest.fixture(scope="module")
def ana(server, takes):
    reply = calibrate(server, "Ana", takes)
    assert (reply.status, reply.json) == (201, {"name": "Ana", "styles": ["alegría"], "warnings": []})
    return "Ana"


def test_an_upload_is_heard_with_the_speakers_profile(server, takes, ana):
    assert server.request(f"/api/track?speaker={ana}", takes["alegría"]).json["style"]["alegría"] > 0.8
    assert "no speaker called 'Bo'" in server.request("/api/track?speaker=Bo", takes["alegría"]).json["error"]


def test_a_profile_that_is_added_replaces_none_and_stays_in_its_folder(server, ana):
    profile = server.request(f"/api/speakers/{ana}").body
    added = [server.request(f"/api/speakers?name={name}", profile).json["name"] for name in ("ana", "../Bea")]
    assert added == ["ana 2", "-Bea"]
    assert server.request("/api/speakers").json["speakers"] == ["-Bea", "Ana", "ana 2"]


def test_a_profile_from_another_recognizer_is_outdated(server, ana):
    profile = server.request(f"/api/speakers/{ana}").json
    assert server.request(f"/api/speakers/{ana}/status").json["outdated"] is False
    del profile["recognizer"]
    server.request("/api/speakers?name=Old", json.dumps(profile).encode())
    assert server.request("/api/speakers/Old/status").json == {"recognizer": None, "outdated": True}


def test_bad_takes_are_named(server, takes):
    assert "no `neutral`" in calibrate(server, "Bo", {"sad": takes["neutral"]}).json["error"]
    assert calibrate(server, "Bo", takes | {"sad": b"words"}).json["error"].startswith("recording 3 (sad): ")
    assert "not a profile" in server.request("/api/speakers?name=Bo", b"words").json["error"]


def test_a_live_voice_is_told_its_styles_and_can_be_given_one(server, takes, ana):
    samples, rate = soundfile.read(io.BytesIO(takes["alegría"]), dtype="int16")
    with server.socket() as client:
        assert start(client, sample_rate=rate, speaker=ana, styles=True)["type"] == "started"
        for message in ({"type": "style", "style": {"sad": 1}}, {"type": "stop"}):
            for chunk in np.array_split(samples, 20):
                client.send(chunk.tobytes())
            client.send(json.dumps(message))
        told = iter(lambda: client.recv(PATIENCE), '{"type": "stopped"}')
        styles = [json.loads(message)["style"] for message in told if isinstance(message, str)]
    assert max(style.get("alegría", 0) for style in styles) > 0.6
    assert styles[-1] == {"sad": 1}


def test_plain_recordings_give_a_profile_its_print_and_leave_its_styles(server, ana, takes):
    old = json.loads(server.request(f"/api/speakers/{ana}").body)
    del old["voice_print"]
    path = "/api/speakers/" + server.request("/api/speakers?name=Di", json.dumps(old).encode()).json["name"]
    boundary, body = encode_multipart({"neutral": FileStorage(io.BytesIO(takes["neutral"]), "a.wav")})
    server.request(path, body, {"Content-Type": f"multipart/form-data; boundary={boundary}"}, method="PUT")
    new = json.loads(server.request(path).body)
    assert new.pop("voice_print") and new == old
    assert server.request(path, method="DELETE").status == 204


def test_a_profile_is_replaced_only_by_a_sound_one_and_can_be_deleted(server, ana):
    profile = server.request(f"/api/speakers/{ana}").body
    name = server.request("/api/speakers?name=Cy", profile).json["name"]
    path = f"/api/speakers/{name}"
    assert server.request(path, b"{}", method="PUT").status == 400
    assert server.request(path).body == profile
    renamed = profile.replace("alegría".encode(), b"joy")
    assert server.request(path, renamed, method="PUT").json["styles"] == ["joy"]
    assert server.request(path, method="DELETE").status == 204
    assert server.request(path, profile, method="PUT").status == 400
