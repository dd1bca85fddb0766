"""A real server on a free port, and clients for it."""

import http.client
import json
import socket
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from websockets.sync.client import ClientConnection, connect

from avatar.outputs import Output
from avatar.server.limits import Limits
from avatar.server.network.access import Access
from avatar.server.network.listener import listen
from avatar.server.server import Server
from tests.waiting import PATIENCE


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


@dataclass
class Running:
    port: int

    def request(self, path: str, body: Any = None, headers: dict[str, str] | None = None, *, method: str = "") -> Reply:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method or ("GET" if body is None else "POST"), path, body, headers or {})
            response = connection.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            connection.close()

    def raw(self) -> socket.socket:
        return socket.create_connection(("127.0.0.1", self.port), PATIENCE)

    def socket(self, *, host: str = "127.0.0.1", query: str = "", **options: Any) -> ClientConnection:
        """`host` only fills the Host header: the connection is always to this server."""
        options["sock"] = options.get("sock") or self.raw()
        return connect(f"ws://{host}:{self.port}/api/live{query}", open_timeout=PATIENCE, **options)


def receive_json(client: ClientConnection) -> Any:
    return json.loads(client.recv(PATIENCE))


def start(client: ClientConnection, **fields: Any) -> Any:
    """Reads the hello, starts a voice and gives the answer."""
    assert receive_json(client)["type"] == "hello"
    client.send(json.dumps({"type": "start", "version": 1, "sample_rate": 16_000, **fields}))
    return receive_json(client)


@contextmanager
def running(
    *,
    token: str | None = None,
    data_dir: Path | None = None,
    origins: Sequence[str] = (),
    outputs: Sequence[Output] = (),
    **limits: Any,
) -> Iterator[Running]:
    ready = threading.Event()
    access = Access(token=token, origins=frozenset(origins))
    server = Server(access=access, limits=Limits(**limits), on_ready=ready.set, outputs=outputs, data_dir=data_dir)
    with listen("127.0.0.1", 0) as listener:
        # With the usual megabytes of buffer, a client that stops reading would take minutes to show.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 16_384)
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            assert ready.wait(PATIENCE)
            yield Running(listener.getsockname()[1])
        finally:
            server.should_exit = True
            thread.join()
