import socket

import pytest
from pythonosc.osc_bundle import OscBundle

from avatar.outputs import open_output
from visemes import CURVES, Viseme


@pytest.fixture
def listener():
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(30)
        yield listener


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_each_frame_is_one_bundle_with_every_curve_and_the_viseme(listener, make_frame, host):
    with open_output(f"osc://{host}:{listener.getsockname()[1]}") as output:
        for index, viseme in enumerate([*Viseme, *Viseme]):
            frame = make_frame(index, viseme)
            output.send(frame)
            messages = [(message.address, *message.params) for message in OscBundle(listener.recv(65_536))]
            blends = [(f"/avatar/blend/{name}", frame.weights[name]) for name in CURVES]
            assert messages == [*blends, ("/avatar/viseme", viseme.value)]


def test_a_receiver_may_start_late(listener, make_frame):
    address = listener.getsockname()
    listener.close()
    with open_output(f"osc://127.0.0.1:{address[1]}") as output, socket.socket(type=socket.SOCK_DGRAM) as late:
        for index in range(10):
            output.send(make_frame(index))
        late.bind(address)
        late.settimeout(30)
        output.send(make_frame(10))
        assert late.recv(65_536).startswith(b"#bundle")


def test_a_network_that_is_down_gets_one_warning(listener, make_frame, monkeypatch, caplog):
    def refuse(*_):
        raise OSError(101, "Network is unreachable")

    monkeypatch.setattr(socket.socket, "sendto", refuse)
    with open_output(f"osc://127.0.0.1:{listener.getsockname()[1]}") as output:
        for index in range(10):
            output.send(make_frame(index))
    assert len(caplog.messages) == 1
    assert "unreachable" in caplog.text
