"""Whatever a client sends over either WebSocket, it gets an answer, and the server goes on."""

import json
from itertools import cycle
from random import Random

import numpy as np
import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect

from tests.avatar.server.running import receive_json, running
from tests.avatar.server.studio_client import StudioClient, read_moment
from tests.mutations import mutated_json, rounds
from tests.waiting import PATIENCE, eventually

START = {"type": "start", "version": 1, "sample_rate": 16_000}
LIVE = [
    START | {"delay": 0.04, "gestures": {"nods": 1}, "seed": 1, "speaker": None, "styles": True, "outputs": False},
    {"type": "gestures", "gestures": {"nods": 0.5, "emotion": 1}},
    {"type": "style", "style": {"happy": 1, "sad": 0.5}},
]
STUDIO = [
    START,
    START | {"character": 2},
    {"type": "stop"},
    {"type": "command", "action": "take", "value": "1", "character": 2},
    {"type": "press", "input": "key:Digit1"},
    {"type": "report", "problem": "sound", "latency": 0.1},
    *(
        {"type": "command", "action": action, "value": value}
        for action, value in {"motion": "wave", "expression": "sad 1", "look": "left", "mute": "on"}.items()
    ),
]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running(data_dir=tmp_path_factory.mktemp("data"), speed=1e6) as started:
        yield started


def sound(random):
    return random.randbytes(random.choice([0, 1, 2, 1600, 3200, 3200, 3200]))


def answers(client):
    """Those in text, up to the first that ends a voice."""
    while True:
        if isinstance(message := client.recv(PATIENCE), str):
            yield (answer := json.loads(message))
            if answer["type"] in ("stopped", "error"):
                return


def test_a_live_voice_is_served_or_refused_in_one_line(server):
    random, endings = Random(0), set()
    for _ in rounds(100):
        text = mutated_json(random.choice(LIVE), random)
        with server.socket() as client:
            try:
                for message in (json.dumps(START), text, sound(random), '{"type": "stop"}'):
                    client.send(message)
            except ConnectionClosed:
                pass
            *_, last = answers(client)
        endings.add(last["type"])
        if last["type"] == "error":
            assert last["code"] == "bad-message", text
            assert len(last["message"]) < 400 and "\n" not in last["message"], text
    assert endings == {"stopped", "error"}


def test_the_studio_stays_on_air_and_keeps_its_desk(server):
    random, studio = Random(0), StudioClient(f"http://127.0.0.1:{server.port}/")
    with connect(f"ws://127.0.0.1:{server.port}/api/studio/live?role=desk", sock=server.raw(), max_queue=None) as desk:
        hello = receive_json(desk)
        for _, shot in zip(rounds(3), cycle(["close", "wide"])):
            for message in random.choices(STUDIO, k=100):
                desk.send(json.dumps(message) if random.random() < 0.2 else mutated_json(message, random))
                desk.send(sound(random))
            desk.send(json.dumps({"type": "command", "action": "shot", "value": shot}))
            eventually(lambda shot=shot: studio.get()["state"]["shot"] == shot)

        moments = 0
        while moments < 20:
            if isinstance(news := desk.recv(PATIENCE), bytes):
                turns = list(read_moment(news, hello)["bones"].values())
                assert np.allclose(np.linalg.norm(turns, axis=1), 1, atol=0.01)
                moments += 1
