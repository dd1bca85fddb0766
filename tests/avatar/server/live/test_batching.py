"""Voices that run in a batch are the same to a client as a voice that runs alone."""

import asyncio
import json
from contextlib import ExitStack
from itertools import repeat, takewhile

import pytest

import visemes
from avatar.server import pcm
from avatar.server.limits import Limits
from avatar.server.live import protocol
from avatar.server.live.batching import VoiceBatcher
from avatar.server.live.socket import LiveEndpoint
from avatar.server.live.voice import LiveVoice
from tests.avatar.server.live.test_live import TENTH_OF_SILENCE, can_speak, close_code, stop
from tests.avatar.server.running import PATIENCE, receive_json, running, start

VOICES = 12


@pytest.fixture(scope="module")
def server():
    with running(voices=VOICES) as started:
        yield started


@pytest.fixture
def voices(server):
    with ExitStack() as stack:
        clients = [stack.enter_context(server.socket(max_queue=None)) for _ in range(VOICES)]
        for client in clients:
            assert start(client, seed=3, styles=True) == {"type": "started"}
        yield clients


def frames_and_last_style(client):
    client.send('{"type": "stop"}')
    messages = list(
        takewhile(lambda it: isinstance(it, bytes) or "stopped" not in it, map(client.recv, repeat(PATIENCE)))
    )
    texts = [json.loads(message) for message in messages if isinstance(message, str)]
    return b"".join(message for message in messages if isinstance(message, bytes)), texts[-1]["style"]


def test_a_batch_gives_the_frames_of_a_lone_voice(server, voices, speech):
    audio = pcm.encode(speech[:24_000])
    messages = [audio[:9_000], '{"type": "gestures", "gestures": {"nods": 2}}', audio[9_000:9_320]]
    messages += ['{"type": "style", "style": {"happy": 1}}', b"", audio[9_320:]]
    for message in messages:
        for client in voices:
            client.send(message)
    frames, styles = zip(*map(frames_and_last_style, voices), strict=True)
    with server.socket(max_queue=None) as alone:
        start(alone, seed=3, styles=True)
        for message in messages:
            alone.send(message)
        assert set(frames) == {frames_and_last_style(alone)[0]}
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


def test_waiting_chunks_run_together_and_a_voice_that_leaves_spares_the_rest(monkeypatch):
    sizes, push_many = [], visemes.Animator.push_many
    monkeypatch.setattr(visemes.Animator, "push_many", lambda *given: sizes.append(len(given[0])) or push_many(*given))
    settings = protocol.parse('{"type": "start", "version": 1, "sample_rate": 16000}')

    async def hear_all():
        batcher = VoiceBatcher()
        batcher.voices = VOICES
        voices = [LiveVoice(settings, None) for _ in range(VOICES)]
        leaving, *others = (asyncio.create_task(batcher.hear(voice, TENTH_OF_SILENCE)) for voice in voices)
        await asyncio.sleep(0)
        leaving.cancel()
        return await asyncio.gather(*others)

    assert {len(heard.packed) for heard in asyncio.run(hear_all())} == {7 * 160}
    assert sizes == [VOICES - 1]


def test_a_sender_may_run_ahead_only_by_its_share_of_the_free_room():
    endpoint, speeds = LiveEndpoint(Limits(voices=32), None, None), []
    for endpoint.batcher.voices in (1, 4, 8, 16, 32):
        speeds.append(endpoint.speed)
    assert speeds == [8, 8, 4, 2, 2]
