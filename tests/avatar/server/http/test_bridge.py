import socket

from tests.avatar.server.running import running
from tests.waiting import eventually


def test_a_client_that_stops_reading_gives_up_its_place():
    with running(requests=1, stall_seconds=2) as server, server.raw() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4_096)
        stalled.sendall(b"GET /assets/character/default.glb HTTP/1.1\r\nHost: localhost\r\n\r\n")
        assert stalled.recv(12) == b"HTTP/1.1 200"
        refused = server.request("/api/health")
        assert (refused.status, refused.json["error"][:18]) == (503, "The server is busy")
        eventually(lambda: server.request("/api/health").status == 200)
