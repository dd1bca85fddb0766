"""A TCP port that sends the captions, as plain text, to whoever connects."""

import errno
import select
import socket
import threading
from contextlib import suppress

from ..roll_up import Rows
from .text import PlainText

MAX_CLIENTS = 16
_WAIT_SECONDS, _RETRY_SECONDS = 0.1, 0.3


class Listener:
    """`show` never waits. A client that does not read is dropped once its system's buffer is full."""

    def __init__(self, port: int, *, from_network: bool) -> None:
        self._address = ("0.0.0.0" if from_network else "127.0.0.1", port)
        self._problem, self._is_listening = "", False
        self._clients: dict[socket.socket, PlainText] = {}
        self._rows: Rows = ()
        self._lock = threading.Lock()
        self._closed = threading.Event()
        threading.Thread(target=self._run, name="caption feed", daemon=True).start()

    def show(self, rows: Rows) -> None:
        with self._lock:
            self._rows = rows
            for client in self._clients:
                self._update(client)

    def status(self) -> dict[str, object]:
        return {"listening": self._is_listening, "clients": len(self._clients), "problem": self._problem}

    def close(self) -> None:
        """Returns at once. The port is free a moment later."""
        self._closed.set()

    def _run(self) -> None:
        # The previous listener may still hold the port, so the first failure is not reported.
        has_failed = False
        while not self._closed.is_set():
            try:
                with socket.create_server(self._address) as port:
                    port.setblocking(False)
                    self._problem, self._is_listening = "", True
                    while not self._closed.is_set():
                        self._serve(port)
            except OSError as error:
                cause = "is in use" if error.errno == errno.EADDRINUSE else f"cannot be opened ({error.strerror})"
                self._problem = f"Port {self._address[1]} {cause}. Choose another." if has_failed else ""
                self._is_listening, has_failed = False, True
                self._closed.wait(_RETRY_SECONDS)
        for client in list(self._clients):
            self._drop(client)

    def _serve(self, port: socket.socket) -> None:
        for ready in select.select([port, *self._clients], [], [], _WAIT_SECONDS)[0]:
            if ready is port:
                with suppress(ConnectionError, BlockingIOError):
                    self._admit(port.accept()[0])
                continue
            with suppress(OSError):
                # A telnet client sends its options. A pause keeps one that sends without end from taking a core.
                if ready.recv(4096):
                    self._closed.wait(0.01)
                    continue
            self._drop(ready)

    def _admit(self, client: socket.socket) -> None:
        if len(self._clients) >= MAX_CLIENTS:
            client.close()
            return
        client.setblocking(False)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        with self._lock:
            self._clients[client] = PlainText()
            self._update(client)

    def _update(self, client: socket.socket) -> None:
        try:
            client.sendall(self._clients[client].encode(self._rows))
        except OSError:
            # The listening thread then finds it closed.
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)

    def _drop(self, client: socket.socket) -> None:
        with self._lock:
            del self._clients[client]
        client.close()
