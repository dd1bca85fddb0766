import email
import io
import json
import wave
from urllib.parse import quote, unquote

import numpy as np
import pytest
import soundfile

import visemes
from tests.avatar.server.running import running
from tests.waiting import eventually


def silence(seconds: float, *, kind: str = "WAV") -> bytes:
    file = io.BytesIO()
    soundfile.write(file, np.zeros(round(8_000 * seconds)), 8_000, format=kind)
    return file.getvalue()


def parts_of(reply) -> dict[str, bytes]:
    form = email.message_from_bytes(f"Content-Type: {reply.headers['Content-Type']}\r\n\r\n".encode() + reply.body)
    return {
        part.get_param("name", header="Content-Disposition"): part.get_payload(decode=True)
        for part in form.get_payload()
    }


@pytest.fixture(scope="module")
def uploads(tmp_path_factory):
    return tmp_path_factory.mktemp("data") / "not yet made"


@pytest.fixture(scope="module")
def small(uploads):
    with running(data_dir=uploads, upload_bytes=100_000, recording_seconds=60, uploads=2, stall_seconds=3) as started:
        yield started


def test_the_track_is_the_one_the_library_gives(server, sample):
    reply = server.request("/api/track?delay=0.1&nods=0&seed=3", sample.read_bytes())
    expected = visemes.animate(sample, delay=0.1, gestures=visemes.Gestures(nods=0), seed=3)
    assert reply.json == json.loads(expected.to_json())
    assert max(reply.json["curves"]["jawOpen"]) > 0.1


def test_the_audio_comes_back_as_the_engine_heard_it(server, sample):
    parts = parts_of(server.request("/api/track?audio=1", sample.read_bytes()))
    samples, sample_rate = soundfile.read(io.BytesIO(parts["audio"]))
    with visemes.open_audio(sample) as source:
        assert sample_rate == source.sample_rate
        np.testing.assert_allclose(samples, np.concatenate(list(source.blocks())), atol=1e-4)
    assert json.loads(parts["track"])["duration"] == pytest.approx(len(samples) / sample_rate, abs=0.01)


def test_every_format_comes_back_playable_whatever_its_name(server, shared):
    paths = sorted((shared / "data/formats/audio").iterdir())
    assert paths
    for path in paths:
        reply = server.request("/api/track?audio=1&name=wrong.txt", path.read_bytes())
        assert reply.status == 200, (path.name, reply.body)
        with wave.open(io.BytesIO(parts_of(reply)["audio"])) as wav:
            assert wav.getnframes() > 0, path.name


@pytest.mark.parametrize("body", [b"", b"not audio at all" * 100])
def test_a_bad_file_is_named_and_the_server_path_is_not(server, body):
    reply = server.request(f"/api/track?name={quote('toma <1> é.wav')}", body)
    assert reply.status == 400
    assert reply.json["error"].startswith("toma <1> é.wav: ")
    assert "avatar-upload" not in reply.json["error"]


def test_a_file_cut_short_is_used_with_a_warning(server):
    reply = server.request(f"/api/track?name={quote('é.wav')}", silence(2)[:16_044])
    assert reply.json["duration"] == pytest.approx(1, abs=0.02)
    assert unquote(reply.headers["Avatar-Warning"]).startswith("é.wav: ")


@pytest.mark.parametrize(
    "query", ["delay=40", "delay=nan", "nods=3", "nod=1", "seed=-1", "seed=0.5", "channel=2", "audio=yes"]
)
def test_a_bad_option_is_named(server, query):
    reply = server.request(f"/api/track?{query}", silence(0.1))
    assert reply.status == 400
    assert query.partition("=")[0] in reply.json["error"]


def test_a_form_or_a_body_of_unknown_length_is_told_what_to_send(server):
    assert server.request("/api/track", b"x", {"Content-Type": "multipart/form-data; boundary=x"}).status == 415
    assert server.request("/api/track", iter([b"x"])).status == 411


def test_a_large_upload_is_refused_before_it_is_sent(small):
    reply = small.request("/api/track", b"", {"Content-Length": "100001"})
    assert reply.status == 413
    assert "0.1 MB" in reply.json["error"]


def test_a_small_file_that_decodes_past_the_limit_is_refused(small, uploads):
    reply = small.request("/api/track?audio=1", silence(61, kind="FLAC"))
    assert reply.status == 413
    assert "1 minutes" in reply.json["error"]
    assert small.request("/api/track", silence(1)).status == 200
    eventually(lambda: not any(uploads.iterdir()))


def test_an_upload_past_the_limit_is_refused_and_stalled_ones_give_way(small, uploads):
    eventually(lambda: not any(uploads.iterdir()))
    body = silence(1)
    head = f"POST /api/track HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n".encode()
    with small.raw() as finishing, small.raw() as stalling:
        finishing.sendall(head)
        stalling.sendall(head)
        eventually(lambda: len(list(uploads.iterdir())) == 2)
        refused = small.request("/api/track", body)
        finishing.sendall(body)
        assert (refused.status, refused.headers["Retry-After"]) == (503, "5")
        assert finishing.recv(12) == b"HTTP/1.1 200"
        assert stalling.recv(12) == b"HTTP/1.1 408"
    eventually(lambda: not any(uploads.iterdir()))
    assert small.request("/api/track", body).status == 200
