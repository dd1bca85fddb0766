"""Receivers of captions that the studio connects to: an inserter's port, or OBS."""

import base64
import hashlib
import os
import select
import socket
import threading
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

from websockets.exceptions import ConnectionClosed, WebSocketException
from websockets.sync.client import ClientConnection, connect

from visemes.util.storage import jsonio

from ....outputs.address import Address
from ..roll_up import Rows
from .text import ControlA, PlainText

_TIMEOUT, _RETRY_SECONDS, _WAIT_SECONDS = 3.0, 1.0, 0.5
_KEPT_SCREENS = 100
_TELNET_PORT, _OBS_PORT = 23, 4455
# obs-websocket's operations, its code for a wrong password, and its status for a stream that is not running.
_IDENTIFY, _REQUEST, _AUTHENTICATION_FAILED, _NOT_RUNNING = 1, 6, 4009, 501
# OBS sends each caption whole, and CEA-608 carries 60 characters a second.
_OBS_INTERVAL = 0.5


class Destination(ABC):
    """A thread connects, sends and reconnects. After a break it sends what is on screen, and not what was missed."""

    def __init__(self, address: Address, usual_port: int | None) -> None:
        self._url, self._address = address.url, address.host_and_port(usual_port)
        address.check_options()
        self._problem, self._is_connected = "", False
        self._rows: Rows = ()
        self._screens: deque[Rows] = deque(maxlen=_KEPT_SCREENS)
        self._has_news, self._closed = threading.Event(), threading.Event()
        self._thread = threading.Thread(target=self._run, name="caption destination", daemon=True)
        self._thread.start()

    def show(self, rows: Rows) -> None:
        self._rows = rows
        self._screens.append(rows)
        self._has_news.set()

    def status(self) -> dict[str, object]:
        return {"url": self._url, "connected": self._is_connected, "problem": self._problem}

    def close(self) -> None:
        """Waits a moment for the last screen to be sent, so that no caption stays on air."""
        self._closed.set()
        self._has_news.set()
        self._thread.join(1)

    @abstractmethod
    def _serve(self) -> None: ...

    def _run(self) -> None:
        while not self._closed.is_set():
            try:
                self._serve()
            except (OSError, ValueError, WebSocketException) as error:
                self._problem = str(getattr(error, "strerror", None) or error)[:200]
            self._is_connected = False
            self._closed.wait(_RETRY_SECONDS)

    def _pump(self, send: Callable[[list[Rows]], None]) -> None:
        """`send` is also called with no screens, so that it can notice a broken connection."""
        self._problem, self._is_connected = "", True
        self._screens.clear()
        send([self._rows])
        is_last = False
        while not is_last:
            self._has_news.wait(_WAIT_SECONDS)
            self._has_news.clear()
            is_last = self._closed.is_set()
            send([self._screens.popleft() for _ in range(len(self._screens))])


class _Inserter(Destination):
    def __init__(self, address: Address, usual_port: int | None, protocol: Callable[[], PlainText]) -> None:
        self._protocol = protocol
        super().__init__(address, usual_port)

    def _serve(self) -> None:
        with socket.create_connection(self._address, _TIMEOUT) as connection:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            protocol = self._protocol()
            connection.sendall(protocol.opening)

            def send(screens: list[Rows]) -> None:
                # An encoder answers with prompts, which mean nothing here.
                if select.select([connection], [], [], 0)[0] and not connection.recv(65_536):
                    raise ConnectionError("it closed the connection")
                connection.sendall(b"".join(map(protocol.encode, screens)))

            self._pump(send)


class _Obs(Destination):
    """The SendStreamCaption request of obs-websocket 5, which puts closed captions in OBS's stream."""

    def _serve(self) -> None:
        try:
            with (
                socket.create_connection(self._address, _TIMEOUT) as connection,
                connect("ws://localhost", sock=connection, open_timeout=_TIMEOUT, close_timeout=0.5) as obs,
            ):
                _exchange(obs, _IDENTIFY, _identity(jsonio.decode(obs.recv(_TIMEOUT))["d"]))
                self._pump(partial(self._send, obs))
        except ConnectionClosed as error:
            if error.rcvd and error.rcvd.code == _AUTHENTICATION_FAILED:
                raise ConnectionError("the password was refused; set AVATAR_OBS_PASSWORD") from None
            raise ConnectionError("it closed the connection") from None
        except (LookupError, TypeError, AttributeError):
            raise ConnectionError("it does not answer as obs-websocket 5 does") from None

    def _send(self, obs: ClientConnection, screens: list[Rows]) -> None:
        if not screens:
            with suppress(TimeoutError):
                obs.recv(0)
            return
        text = {"captionText": "\n".join(row.text for row in screens[-1])}
        request = {"requestType": "SendStreamCaption", "requestId": "caption", "requestData": text}
        status = _exchange(obs, _REQUEST, request)["requestStatus"]
        problem = "OBS is not streaming" if status["code"] == _NOT_RUNNING else f"OBS refused (code {status['code']})"
        self._problem = "" if status["result"] else problem
        self._closed.wait(_OBS_INTERVAL)


def _identity(hello: Any) -> dict[str, object]:
    identity: dict[str, object] = {"rpcVersion": 1, "eventSubscriptions": 0}
    if asked := hello.get("authentication"):
        answer = os.environ.get("AVATAR_OBS_PASSWORD", "")
        for part in (asked["salt"], asked["challenge"]):
            answer = base64.b64encode(hashlib.sha256((answer + part).encode()).digest()).decode()
        identity["authentication"] = answer
    return identity


def _exchange(obs: ClientConnection, operation: int, data: object) -> Any:
    obs.send(jsonio.encode({"op": operation, "d": data}).decode())
    return jsonio.decode(obs.recv(_TIMEOUT))["d"]


def open_destination(url: str) -> Destination:
    """The receiver need not be running yet."""
    address = Address(url)
    match address.scheme if "://" in url else "":
        case "tcp":
            return _Inserter(address, None, PlainText)
        case "eeg":
            channel = address.choice("channel", ("cc1", "cc2", "cc3", "cc4"))
            rows = int(address.choice("rows", ("2", "3", "4")))
            return _Inserter(address, _TELNET_PORT, partial(ControlA, channel, rows))
        case "obs":
            return _Obs(address, _OBS_PORT)
    raise address.error("unknown kind of caption feed; use tcp://HOST:PORT, eeg://HOST or obs://HOST")
