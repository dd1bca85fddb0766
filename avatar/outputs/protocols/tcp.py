"""JSON lines to a receiver that listens on TCP. A thread connects, sends and reconnects, so the engine never waits."""

import logging
import socket
import threading

from visemes import Frame

from ..address import Address
from ..output import Output
from ..transport.backlog import MAX_WAIT, Backlog
from . import json_lines

_log = logging.getLogger(__name__)

# Left alone, the system would queue many seconds of stale frames.
_SEND_BUFFER_BYTES = 1 << 16
_LINES_PER_SEND = 50

_RETRY_INTERVAL = 0.25
_CONNECT_TIMEOUT = 2.0
_SEND_TIMEOUT = 10.0


class TcpOutput(Output):
    def __init__(self, address: Address) -> None:
        self._address = address.host_and_port()
        address.check_options()
        # A mistyped name is an error now, not a retry for ever.
        socket.getaddrinfo(*self._address, type=socket.SOCK_STREAM)
        self._backlog = Backlog()
        self._thread = threading.Thread(target=self._keep_connected, name="tcp output", daemon=True)
        self._thread.start()

    def send(self, frame: Frame) -> None:
        self._backlog.put(frame)

    def close(self) -> None:
        self._backlog.close()
        self._thread.join(MAX_WAIT)

    def _keep_connected(self) -> None:
        name = "tcp://{}:{}".format(*self._address)
        missing = False
        while True:
            try:
                with self._connect() as connection:
                    if missing:
                        _log.info("connected to %s", name)
                    missing = False
                    while frames := self._backlog.take(_LINES_PER_SEND):
                        connection.sendall(b"".join(map(json_lines.encode, frames)))
                    return
            except OSError as error:
                if not missing:
                    _log.warning("no receiver at %s (%s); still trying", name, error.strerror or error)
                missing = True
            if self._backlog.closed.wait(_RETRY_INTERVAL):
                return

    def _connect(self) -> socket.socket:
        connection = socket.create_connection(self._address, _CONNECT_TIMEOUT)
        connection.settimeout(_SEND_TIMEOUT)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER_BYTES)
        return connection
