"""WebSocket clients so light that many can share the server's cores: messages are encoded before the clock starts,
and what comes back is only stamped, and parsed afterwards."""

import json
import select
import socket
import time
from contextlib import suppress

from websockets.client import ClientProtocol
from websockets.frames import Frame, Opcode
from websockets.uri import parse_uri

PATIENCE = 60


class Client:
    def __init__(self, port, path):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.arrivals = []
        self._protocol = ClientProtocol(parse_uri(f"ws://127.0.0.1:{port}{path}"))
        self._protocol.send_request(self._protocol.connect())
        self.socket.sendall(b"".join(self._protocol.data_to_send()))
        self.greeting = self.answer()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def tell(self, **message):
        self.socket.sendall(encoded(json.dumps(message).encode(), Opcode.TEXT))

    def answer(self):
        while True:
            if not (data := self.socket.recv(65_536)):
                raise ConnectionError("the server closed the socket")
            for text in self._parse(data, Opcode.TEXT):
                return json.loads(text)

    def binary_messages(self):
        """Each with the time at which it arrived."""
        return [(moment, message) for moment, data in self.arrivals for message in self._parse(data, Opcode.BINARY)]

    def _parse(self, data, opcode):
        self._protocol.receive_data(data)
        events = self._protocol.events_received()
        return [bytes(event.data) for event in events if isinstance(event, Frame) and event.opcode is opcode]


def encoded(data, opcode=Opcode.BINARY):
    return Frame(opcode, data).serialize(mask=True)


def play(schedule, clients):
    """Sends each (time, client, bytes) of a sorted schedule at its time, and stamps what the clients receive."""
    arrivals = {client.socket: client.arrivals for client in clients}
    for due, sender, message in schedule:
        _listen(arrivals, due)
        sender.socket.sendall(message)


def finish(speakers, clients):
    """Stops the voices, and listens until their last frames have come."""
    arrivals, deadline = {client.socket: client.arrivals for client in clients}, time.perf_counter() + PATIENCE
    for client in speakers:
        client.tell(type="stop")
    _listen(arrivals, time.perf_counter() + 0.2)
    while not all(any(b'"stopped"' in data for _, data in client.arrivals[-2:]) for client in speakers):
        assert time.perf_counter() < deadline, "a voice never ended"
        _listen(arrivals, time.perf_counter() + 0.1)


def _listen(arrivals, until):
    while (wait := until - time.perf_counter()) > 0:
        for ready in select.select(arrivals, (), (), wait)[0]:
            if not (data := ready.recv(65_536)):
                raise ConnectionError("the server dropped a client")
            arrivals[ready].append((time.perf_counter(), data))


def flood(client, message, is_over):
    """Sends as fast as the server reads."""
    with suppress(OSError, ValueError):
        while not is_over.is_set():
            readable, writable, _ = select.select([client.socket], [client.socket], (), 0.1)
            if readable and not client.socket.recv(1 << 20):
                return
            if writable:
                client.socket.sendall(message)
