"""`avatar serve --to` and `--second-to`."""

import json

import numpy as np
import pytest

import visemes
from avatar.cli import main
from avatar.outputs import open_output
from avatar.server import pcm
from tests.avatar.server.running import PATIENCE, running, start
from tests.avatar.server.studio_client import StudioClient
from tests.web.harness import serving

REST = visemes.Frame.rest(0).weights
SITE = "http://localhost:3000"


@pytest.fixture
def server(receiver):
    with open_output(receiver.url) as output, running(outputs=[output], origins=[SITE]) as started:
        yield started


def speak(client, samples):
    """Gives the server's text messages up to the end of the voice."""
    client.send(pcm.encode(samples))
    client.send('{"type": "stop"}')
    texts = (json.loads(message) for message in iter(lambda: client.recv(PATIENCE), None) if isinstance(message, str))
    return list(iter(texts.__next__, {"type": "stopped"}))


def rests(receiver):
    return receiver.frames and receiver.frames[-1]["weights"] == REST


def test_a_voice_feeds_the_outputs_and_leaves_them_at_rest(server, receiver, speech, wait_until):
    with server.socket() as client:
        start(client)
        assert speak(client, speech)[0] == {"type": "outputs", "feeding": True}
    wait_until(lambda: rests(receiver))
    assert max(frame["weights"]["jawOpen"] for frame in receiver.frames) > 0.1


def test_a_page_that_falls_silent_does_not_leave_the_mouth_open(server, receiver, speech, wait_until):
    with server.socket(max_queue=None) as client:
        start(client)
        client.send(pcm.encode(speech))
        wait_until(lambda: rests(receiver))
    assert len(receiver.frames) > 150


def test_the_first_voice_keeps_the_outputs_until_it_ends(server, receiver, speech, wait_until, monkeypatch):
    monkeypatch.setattr("avatar.live.arbiter.PAUSE", PATIENCE)
    with server.socket(max_queue=None) as first, server.socket() as second:
        start(first)
        first.send(pcm.encode(np.zeros(3200, np.float32)))
        wait_until(lambda: receiver.frames)
        start(second)
        assert speak(second, speech) == [{"type": "outputs", "feeding": False}]
        first.close()
        wait_until(lambda: rests(receiver))
        assert max(frame["weights"]["jawOpen"] for frame in receiver.frames) < 0.05
    with server.socket() as third:
        start(third)
        assert {"type": "outputs", "feeding": True} in speak(third, speech)


def test_a_lone_voice_that_starts_again_is_not_told_that_the_outputs_are_taken(server, receiver, speech, monkeypatch):
    # The face is still easing to rest when the voice starts again.
    monkeypatch.setattr("avatar.live.arbiter.ease_to_rest", lambda last: [last] * 200)
    for _ in range(2):
        with server.socket() as client:
            start(client)
            assert {"type": "outputs", "feeding": False} not in speak(client, speech)


@pytest.mark.parametrize(("origin", "fields"), [(SITE, {}), (None, {"outputs": False})])
def test_an_embedded_head_or_a_voice_that_opts_out_feeds_nothing(server, receiver, speech, origin, fields):
    with server.socket(origin=origin) as client:
        start(client, **fields)
        assert speak(client, speech) == []
    assert not receiver.frames


def test_the_second_character_has_outputs_of_its_own(receiver, wait_until, tmp_path):
    with serving("--data-dir", str(tmp_path), "--second-to", receiver.url) as (address, _):
        studio = StudioClient(address)
        studio.change(lines={"voice": "embedded"}, second={"enabled": True, "lines": {"voice": "embedded"}})
        studio.command("say", "Ah.", character=1)
        wait_until(lambda: studio.get()["state"]["line"] == "none")
        assert not receiver.frames
        studio.command("say", "Ah.", character=2)
        wait_until(lambda: rests(receiver))
    assert max(frame["weights"]["jawOpen"] for frame in receiver.frames) > 0.1


def test_two_characters_cannot_share_an_output(receiver, capsys):
    assert main(["serve", "--port", "0", "--to", receiver.url, "--second-to", receiver.url]) == 1
    assert "is given for both characters" in capsys.readouterr().err
