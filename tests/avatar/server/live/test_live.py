import contextlib
import json
import socket
import threading
import time

import numpy as np
import pytest
from websockets.exceptions import ConnectionClosed

import visemes
from tests.avatar.server.running import receive_json, running, start
from tests.waiting import PATIENCE, eventually

# Written from docs/reference/server.md, not taken from the server's code.
FRAME = np.dtype(
    [
        ("number", "<u4"),
        ("pitch", "<f4"),
        ("energy", "<f4"),
        ("viseme", "u1"),
        ("phone", "S7"),
        ("curves", "<i2", len(visemes.CURVES)),
    ]
)
TENTH_OF_SILENCE = bytes(3_200)


@pytest.fixture(scope="module")
def speech(sample):
    with visemes.open_audio(sample) as source:
        samples = np.concatenate(list(source.blocks()))[: 3 * source.sample_rate]
        return (samples * 32_767).astype("<i2"), source.sample_rate


def stop(client):
    client.send('{"type": "stop"}')
    data = b""
    while isinstance(message := client.recv(PATIENCE), bytes):
        data += message
    assert json.loads(message) == {"type": "stopped"}
    return np.frombuffer(data, FRAME)


def close_code(client) -> int | None:
    with pytest.raises(ConnectionClosed) as closed:
        client.recv(PATIENCE)
    return closed.value.rcvd and closed.value.rcvd.code


def can_speak(server) -> bool:
    with server.socket() as client:
        return start(client)["type"] == "started"


@pytest.mark.parametrize("chunk", [221, 30_000])
def test_frames_are_the_engines(server, speech, chunk):
    pcm, sample_rate = speech
    animator = visemes.Animator(sample_rate=sample_rate, delay=0.1, gestures=visemes.Gestures(nods=2), seed=5)
    expected = animator.push(pcm.astype(np.float32) / 32_768) + animator.flush()
    with server.socket(max_queue=None) as client:
        assert start(client, sample_rate=sample_rate, delay=0.1, gestures={"nods": 2}, seed=5) == {"type": "started"}
        for first in range(0, len(pcm), chunk):
            client.send(pcm[first : first + chunk].tobytes())
        frames = stop(client)
    assert frames["number"].tolist() == list(range(len(expected)))
    assert [phone.decode() for phone in frames["phone"]] == [frame.phone for frame in expected]
    assert [list(visemes.Viseme)[number] for number in frames["viseme"]] == [frame.viseme for frame in expected]
    np.testing.assert_allclose(frames["pitch"], [frame.pitch for frame in expected], atol=0.01)
    np.testing.assert_allclose(frames["energy"], [frame.energy for frame in expected], atol=0.01)
    np.testing.assert_allclose(frames["curves"] / 10_000, [frame.values for frame in expected], atol=2e-4)
    assert len(set(frames["viseme"])) > 4


def test_a_frame_comes_as_soon_as_its_delay_of_audio_is_in(server):
    with server.socket() as client:
        start(client, delay=0.04)
        client.send(TENTH_OF_SILENCE)
        assert np.frombuffer(client.recv(PATIENCE), FRAME)["number"][-1] >= 5


def test_gestures_change_while_a_voice_runs(server):
    blink = visemes.CURVES.index("eyeBlinkLeft")
    with server.socket(max_queue=None) as client:
        start(client, sample_rate=8_000, gestures={"blinks": 0})
        for gestures in ({"blinks": 0}, {"blinks": 2}):
            client.send(json.dumps({"type": "gestures", "gestures": gestures}))
            client.send(bytes(64_000))
            client.send(bytes(64_000))
        blinks = stop(client)["curves"][:, blink] / 10_000
    assert blinks[:750].max() < 0.2
    assert blinks[800:].max() > 0.8


def test_articulation_changes_a_running_voice(server, speech):
    samples, rate = speech
    with server.socket(max_queue=None) as client:
        start(client, sample_rate=rate, articulation=0.5)
        client.send(samples[:rate].tobytes())
        client.send(json.dumps({"type": "articulation", "articulation": 1.5}))
        client.send(samples[:rate].tobytes())
        jaw = stop(client)["curves"][:, visemes.CURVES.index("jawOpen")]
    assert jaw[110:].max() > 1.6 * jaw[:90].max()


@pytest.mark.parametrize(
    ("message", "advice"),
    [
        ("hello", "must be JSON"),
        pytest.param("[" * 50_000, "must be JSON", id="nested"),
        ("[]", '"type"'),
        ('{"type": "start", "version": 2, "sample_rate": 16000}', "version 1"),
        ('{"type": "start", "version": 1}', "sample_rate"),
        ('{"type": "start", "version": 1, "sample_rate": 1e999}', "sample_rate"),
        ('{"type": "start", "version": 1, "sample_rate": 16000, "delay": NaN}', "delay"),
        ('{"type": "gestures", "gestures": {"wink": 1}}', "wink"),
        ('{"type": "gestures", "gestures": [1]}', "object"),
        ('{"type": "articulation", "articulation": 3}', "from 0 to 2"),
        (b"odd", "16-bit"),
    ],
)
def test_a_bad_message_is_explained(server, message, advice):
    with server.socket() as client:
        start(client)
        client.send(message)
        error = receive_json(client)
        assert error["code"] == "bad-message"
        assert advice in error["message"]
        assert close_code(client) == 1008


def test_audio_before_start_is_explained(server):
    with server.socket() as client:
        receive_json(client)
        client.send(TENTH_OF_SILENCE)
        assert "start" in receive_json(client)["message"]


def test_an_oversized_message_closes_only_its_own_socket(server):
    with server.socket() as other, server.socket() as client:
        start(other)
        start(client)
        client.send(bytes(65_538))
        # The close frame may be lost to a reset, since the rest of the message is never read.
        assert close_code(client) in (1009, None)
        other.send(TENTH_OF_SILENCE)
        assert len(stop(other)) >= 10


def test_one_past_a_limit_is_refused_and_harms_no_other():
    with running(sockets=2, voices=1) as server, server.socket() as first, server.socket() as second:
        start(first)
        with server.socket() as third:
            assert "2 connections" in receive_json(third)["message"]
            assert close_code(third) == 1013
        assert "1 live voices" in start(second)["message"]
        assert close_code(second) == 1013
        first.send(TENTH_OF_SILENCE)
        assert len(stop(first)) >= 10
        assert can_speak(server)


def test_a_fast_sender_is_slowed_and_loses_nothing():
    with running(speed=2, burst_seconds=1) as server, server.socket() as client:
        began = time.monotonic()
        start(client)
        client.send(20 * TENTH_OF_SILENCE)
        assert len(stop(client)) >= 200
        assert time.monotonic() - began >= 0.9


def test_a_viewer_that_stops_reading_blocks_nobody_and_loses_its_place():
    def send_until_closed():
        with contextlib.suppress(ConnectionClosed):
            while True:
                stalled.send(bytes(64_000))

    with running(voices=2, speed=10_000, stall_seconds=1) as server, server.socket() as other:
        start(other)
        raw = server.raw()
        raw.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_096)
        with server.socket(sock=raw, max_queue=1, close_timeout=0) as stalled:
            start(stalled, sample_rate=8_000)
            sender = threading.Thread(target=send_until_closed)
            sender.start()

            def other_is_served_until_there_is_room():
                other.send(TENTH_OF_SILENCE)
                assert isinstance(other.recv(PATIENCE), bytes)
                return can_speak(server)

            try:
                eventually(other_is_served_until_there_is_room)
            finally:
                with contextlib.suppress(OSError):
                    raw.shutdown(socket.SHUT_RDWR)
        sender.join()
