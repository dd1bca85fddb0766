import itertools
import json
import socket
import time
from dataclasses import replace

import pytest

from avatar.outputs import open_output
from avatar.outputs.protocols import tcp
from avatar.outputs.transport import backlog


def feed_until(output, frames, condition, wait_until):
    def step():
        output.send(next(frames))
        return condition()

    wait_until(step)


def test_a_frame_is_a_line_of_json(receiver, make_frame):
    frame = replace(make_frame(7), style={"sad": 0.5})
    with open_output(receiver.url) as output:
        output.send(frame)
    [line] = receiver.all_frames()
    assert line.pop("weights") == pytest.approx(frame.weights, abs=1e-4)
    assert line.pop("style") == {"sad": 0.5}
    assert line == {"version": 1, "time": 0.07, "phone": "ʃ", "viseme": "PP", "pitch": 123.4, "energy": -20.5}


def test_a_burst_arrives_whole_and_in_order(receiver, make_frame, monkeypatch):
    monkeypatch.setattr(backlog, "MAX_WAIT", 60)
    with open_output(receiver.url) as output:
        for index in range(3000):
            output.send(make_frame(index))
    assert [line["time"] for line in receiver.all_frames()] == [index / 100 for index in range(3000)]


def test_a_receiver_may_start_late_and_restart(start_receiver, make_frame, wait_until, caplog):
    gone = start_receiver()
    gone.close()
    frames = map(make_frame, itertools.count())
    with open_output(gone.url) as output:
        feed_until(output, frames, lambda: "no receiver" in caplog.text, wait_until)
        for _ in range(2):
            receiver = start_receiver(gone.port)
            feed_until(output, frames, receiver.frames.__len__, wait_until)
            receiver.close()


def test_a_receiver_that_stops_reading_holds_nothing_up_and_then_gets_new_frames(make_frame, monkeypatch):
    monkeypatch.setattr(backlog, "MAX_WAIT", 0.1)
    monkeypatch.setattr(tcp, "_SEND_TIMEOUT", 60)
    count = 5000
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(30)
        output = open_output(f"tcp://127.0.0.1:{server.getsockname()[1]}")
        connection, _ = server.accept()
        # Far more than the system's buffers hold: a blocking send would never return.
        for index in range(count):
            output.send(make_frame(index))
        time.sleep(0.2)
        output.close()
        with connection, connection.makefile() as lines:
            times = [json.loads(line)["time"] for line in lines]
    assert len(times) < count / 2
    assert times == sorted(times)
    assert times[-1] == (count - 1) / 100
