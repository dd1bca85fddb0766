import json
import queue
import socket
import threading
from contextlib import closing, contextmanager

import pytest
from websockets.sync.server import serve

import visemes
from avatar.studio.captions import open_destination
from avatar.studio.captions.feeds.listener import Listener
from avatar.studio.captions.feeds.text import ControlA, PlainText
from avatar.studio.captions.roll_up import Row
from tests.waiting import PATIENCE, eventually

ONE, TWO = Row(1, "¿Qué año", "Ana", "white"), Row(2, "es {hoy}?", "Ana", "white")
THREE = Row(3, "Pingüino…", "Jon", "yellow")
SCREENS = [(Row(1, "¿Qué", "Ana", "white"),), (ONE,), (ONE, TWO), (TWO, THREE), (TWO, THREE), ()]


def read_until(connection, ending):
    connection.settimeout(PATIENCE)
    data = b""
    while not data.endswith(ending):
        more = connection.recv(1000)
        assert more, data
        data += more
    return data


def test_each_word_is_sent_once():
    assert b"".join(map(PlainText().encode, SCREENS)).decode() == "¿Qué año \r\nes {hoy}? \r\nPingüino… \r\n\r\n"
    encoder = ControlA("cc1", 2)
    sent = encoder.opening + b"".join(map(encoder.encode, SCREENS))
    assert sent == b"\x03\x012 cc1 2 word\rQu\\ a~o es (hoy)? \r>> Pinguino... \r\r\r"


def test_the_port_waits_until_it_is_free_and_a_late_client_gets_the_screen():
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        listener = Listener(port, from_network=False)
        eventually(lambda: "is in use" in listener.status()["problem"])
    with closing(listener):
        eventually(lambda: listener.status()["listening"])
        listener.show((ONE,))
        with socket.create_connection(("127.0.0.1", port)) as client:
            client.sendall(b"\xff\xfd\x03")
            assert read_until(client, b"o ").decode() == "¿Qué año "
            listener.show((ONE, TWO))
            assert read_until(client, b"? ") == b"\r\nes {hoy}? "
        eventually(lambda: listener.status() == {"listening": True, "clients": 0, "problem": ""})


def test_an_inserter_is_set_up_again_after_a_break_and_left_blank_at_the_end():
    with socket.create_server(("127.0.0.1", 0)) as inserter:
        inserter.settimeout(PATIENCE)
        feed = open_destination(f"eeg://127.0.0.1:{inserter.getsockname()[1]}?channel=CC3&rows=3")
        feed.show((TWO,))
        for is_last in (False, True):
            with inserter.accept()[0] as connection:
                assert read_until(connection, b"? ") == b"\x03\x012 cc3 3 word\res (hoy)? "
                if is_last:
                    feed.show(())
                    feed.close()
                    assert read_until(connection, b"\r" * 4) == b"\r" * 4


@contextmanager
def obs(requests):
    """As obs-websocket's protocol describes it, with the password, salt and challenge of its example."""
    asked = {
        "challenge": "+IxH4CnCiqpX1rM9scsNynZzbOe4KhDeYcTNS3PDaeY=",
        "salt": "lM1GncleQOaCu9lT1yeUZhFYnqhsLLP1G5lAGo3ixaI=",
    }

    def session(client):
        client.send(json.dumps({"op": 0, "d": {"rpcVersion": 1, "authentication": asked}}))
        if json.loads(client.recv())["d"]["authentication"] != "1Ct943GAT+6YQUUX47Ia/ncufilbe6+oD6lY+5kaCu4=":
            return client.close(4009)
        client.send(json.dumps({"op": 2, "d": {"negotiatedRpcVersion": 1}}))
        for message in client:
            requests.put(request := json.loads(message)["d"])
            is_streaming = bool(request["requestData"]["captionText"])
            status = {"result": is_streaming, "code": 100 if is_streaming else 501}
            client.send(json.dumps({"op": 7, "d": {**request, "requestStatus": status}}))

    with serve(session, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.socket.getsockname()[1]


def test_obs_is_sent_the_rows_once_it_takes_the_password(monkeypatch):
    monkeypatch.setenv("AVATAR_OBS_PASSWORD", "wrong")
    with obs(requests := queue.Queue()) as port, closing(open_destination(f"obs://127.0.0.1:{port}")) as feed:
        eventually(lambda: "password was refused" in feed.status()["problem"])
        monkeypatch.setenv("AVATAR_OBS_PASSWORD", "supersecretpassword")
        eventually(lambda: feed.status()["problem"] == "OBS is not streaming")
        feed.show((ONE, TWO))
        _, request = (requests.get(timeout=PATIENCE) for _ in range(2))
        assert request["requestType"] == "SendStreamCaption"
        assert request["requestData"] == {"captionText": "¿Qué año\nes {hoy}?"}
        eventually(lambda: not feed.status()["problem"])


@pytest.mark.parametrize(
    ("url", "message"),
    [("udp://127.0.0.1:1", "unknown kind"), ("tcp://127.0.0.1", "a port"), ("eeg://127.0.0.1:0?rows=9", "rows must")],
)
def test_a_wrong_address_is_refused(url, message):
    with pytest.raises(visemes.InputError, match=message):
        open_destination(url)
