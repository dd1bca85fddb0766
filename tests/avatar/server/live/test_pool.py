"""Voices that run in a process of their own are the same to a client as those on the event loop."""

import json
from contextlib import ExitStack

import pytest

from avatar.server import pcm
from avatar.server.limits import Limits
from avatar.server.live import process
from avatar.server.live.pool import VoicePool
from avatar.server.live.socket import LiveEndpoint
from tests.avatar.server.live.test_live import TENTH_OF_SILENCE, can_speak, close_code, stop
from tests.avatar.server.running import PATIENCE, receive_json, running, start


@pytest.fixture(scope="module", autouse=True)
def started():
    """The workers of the voice processes."""
    workers, start_worker = [], process._start_worker
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(process, "_start_worker", lambda line: workers.append(start_worker(line)) or workers[-1])
        yield workers


@pytest.fixture(scope="module")
def server():
    with running(voices=3, voices_on_loop=1, voice_processes=1) as started:
        yield started


@pytest.fixture
def voices(server):
    """One on the loop, and two in the process."""
    with ExitStack() as stack:
        clients = [stack.enter_context(server.socket(max_queue=None)) for _ in range(3)]
        for client in clients:
            assert start(client, seed=3, styles=True) == {"type": "started"}
        yield clients


def frames_and_last_style(client):
    client.send('{"type": "stop"}')
    messages = list(iter(lambda: client.recv(PATIENCE), '{"type": "stopped"}'))
    texts = [json.loads(message) for message in messages if isinstance(message, str)]
    return b"".join(message for message in messages if isinstance(message, bytes)), texts[-1]["style"]


def test_every_slot_gives_the_same_frames(voices, speech):
    audio = pcm.encode(speech[:24_000])
    messages = [audio[:9_000], '{"type": "gestures", "gestures": {"nods": 2}}', audio[9_000:9_320]]
    messages += ['{"type": "style", "style": {"happy": 1}}', b"", audio[9_320:]]
    for message in messages:
        for client in voices:
            client.send(message)
    frames, styles = zip(*map(frames_and_last_style, voices), strict=True)
    assert len(set(frames)) == 1
    assert len(frames[0]) == 151 * 160
    assert all(style["happy"] > 0.5 for style in styles)


def test_a_bad_message_and_a_voice_too_many_spare_the_others(server, voices):
    assert not can_speak(server)
    voices[1].send('{"type": "style", "style": {"bored": 1}}')
    assert "'bored' is not a style" in receive_json(voices[1])["message"]
    assert close_code(voices[1]) == 1008
    assert can_speak(server)
    voices[2].send(TENTH_OF_SILENCE)
    assert len(stop(voices[2])) == 11


def test_a_process_that_dies_closes_its_own_voices_and_is_replaced(started, server, voices):
    for worker in started:
        worker.kill()
    for client in voices:
        client.send(TENTH_OF_SILENCE)
    assert [close_code(client) for client in voices[1:]] == [1011, 1011]
    with server.socket() as again:
        assert start(again) == {"type": "started"}
        again.send(TENTH_OF_SILENCE)
        assert len(stop(again)) == 11
    assert len(stop(voices[0])) == 11


def test_a_sender_may_run_ahead_only_by_its_share_of_the_free_room():
    pool, speeds = VoicePool(on_loop=0, processes=0), []
    endpoint = LiveEndpoint(Limits(voices=32), pool, None, None)
    for _ in range(32):
        pool.take()
        speeds.append(endpoint.speed)
    assert [speeds[count - 1] for count in (1, 4, 8, 16, 32)] == [8, 8, 4, 2, 2]
