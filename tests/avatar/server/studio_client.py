"""A studio as its operator's tools reach it, written from docs/reference/studio-api.md."""

import json
import socket
import struct
import urllib.error
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from tests.waiting import PATIENCE, eventually

_OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class StudioClient:
    def __init__(self, address: str) -> None:
        self.address = address

    def ask(self, method: str, path: str = "", body: Any = None, status: int = 200) -> Any:
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.address}api/studio{path}", data, method=method)
        try:
            response = _OPENER.open(request, timeout=PATIENCE)
        except urllib.error.HTTPError as error:
            response = error
        with response:
            answer = response.read()
        assert response.status == status, answer
        return json.loads(answer) if response.headers.get_content_type() == "application/json" else answer

    def get(self) -> Any:
        return self.ask("GET")

    def change(self, **settings: Any) -> Any:
        return self.ask("PATCH", "/show", settings)

    def command(self, action: str, value: str = "", status: int = 200, **more: Any) -> Any:
        return self.ask("POST", "/commands", {"action": action, "value": value, **more}, status)

    @contextmanager
    def udp(self, kind: str) -> Iterator[Callable[[bytes], None]]:
        """Has the studio listen for "tracking" or "osc", and gives a sender once it holds the port."""
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as finder:
            finder.bind(("127.0.0.1", 0))
            address = finder.getsockname()
        on, off = ({"enabled": True}, {"enabled": False}) if kind == "osc" else ({"source": "udp"}, {"source": "hand"})
        self.change(**{kind: {**on, "port": address[1]}})
        eventually(lambda: (state := self.get()[kind]).get("listening") or state.get("state") == "waiting")
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            yield lambda packet: sender.sendto(packet, address)
        self.change(**{kind: off})


def read_moment(data: bytes, hello: dict[str, Any]) -> dict[str, Any]:
    time, *numbers, peak, sample_rate, is_line, index = struct.unpack_from("<d14fIHH", data)
    curves, turns = len(hello["curves"]), 4 * len(hello["bones"])
    rest = np.frombuffer(data, "<i2", offset=72)
    return {
        "time": time,
        "camera": dict(zip(("x", "y", "height", "pan", "tilt", "roll", "view"), numbers[:7], strict=True)),
        "curves": dict(zip(hello["curves"], rest[:curves] / 10_000, strict=True)),
        "bones": dict(zip(hello["bones"], rest[curves : curves + turns].reshape(-1, 4) / 32_767, strict=True)),
        "sound": rest[curves + turns :],
        "peak": peak,
        "sample_rate": sample_rate,
        "is_line": is_line,
        "character": index + 1,
        "window": numbers[7:10],
    }
