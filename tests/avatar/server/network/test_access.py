import pytest
from websockets.exceptions import InvalidStatus

import visemes
from avatar.server.network import listener
from tests.avatar.server.running import receive_json, running

TOKEN = "a-token-for-these-tests"
PAGE = {"Accept": "text/html"}


@pytest.fixture(scope="module")
def locked():
    with running(token=TOKEN) as started:
        yield started


def refusal_of(server, **options) -> int:
    with pytest.raises(InvalidStatus) as refused, server.socket(**options):
        pass
    return refused.value.response.status_code


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:9000", "127.0.0.1:80", "[::1]", "[::1]:8765"])
def test_loopback_names_are_served_on_any_forwarded_port(server, host):
    assert server.request("/api/health", headers={"Host": host}).status == 200


@pytest.mark.parametrize("host", ["other.test", "localhost.other.test", "127.0.0.1.other.test:80", "192.0.2.1", ""])
def test_other_hosts_are_refused(server, host):
    assert server.request("/", headers={"Host": host}).status == 403


def test_a_rebound_name_gets_no_socket_although_its_origin_matches(server):
    assert refusal_of(server, host="other.test", origin=f"http://other.test:{server.port}") == 403


@pytest.mark.parametrize("origin", ["http://other.test", "null", "http://127.0.0.1:1", ""])
def test_other_origins_are_refused(server, origin):
    reply = server.request("/api/track", b"x", {"Origin": origin})
    assert (reply.status, reply.json["error"][:11]) == (403, "Other sites")
    assert refusal_of(server, additional_headers={"Origin": origin}) == 403


def test_its_own_origin_is_served(server):
    with server.socket(origin=f"http://127.0.0.1:{server.port}") as client:
        assert receive_json(client)["type"] == "hello"


@pytest.mark.parametrize(
    ("path", "destination", "status"),
    [("/", "document", 200), ("/", "iframe", 403), ("/static/head.js", "script", 403), ("/api/idle", "document", 403)],
)
def test_another_site_may_only_link_to_a_page(server, path, destination, status):
    headers = {**PAGE, "Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": destination}
    assert server.request(path, headers=headers).status == status


@pytest.mark.parametrize("path", ["/", "/api/info", "/static/head.js", "/?token=wrong", "/?token=%C3%A9", "/?token="])
def test_without_the_token_nothing_is_served(locked, path):
    assert locked.request(path, headers=PAGE).status == 401


def test_health_needs_no_token(locked):
    assert locked.request("/api/health").status == 200


def test_programs_give_the_token_in_a_header_or_the_query(locked):
    assert locked.request("/api/info", headers={"Authorization": f"Bearer {TOKEN}"}).status == 200
    assert locked.request(f"/api/idle?token={TOKEN}").status == 200
    assert refusal_of(locked) == 401
    with locked.socket(query=f"?token={TOKEN}") as client:
        assert receive_json(client)["type"] == "hello"


def test_a_browser_trades_the_token_for_a_cookie(locked):
    reply = locked.request(f"/?token={TOKEN}&a=b", headers=PAGE)
    assert (reply.status, reply.headers["Location"]) == (303, "/?a=b")
    assert "HttpOnly" in reply.headers["Set-Cookie"]
    cookie = {"Cookie": reply.headers["Set-Cookie"].partition(";")[0]}
    assert locked.request("/", headers=cookie).status == 200
    assert locked.request("/api/track", b"x", {**cookie, "Origin": "http://other.test"}).status == 403
    assert locked.request("/", headers={**cookie, "Host": "other.test"}).status == 403


@pytest.mark.parametrize(
    ("host", "names", "needs_token"), [("127.0.0.1", [], False), ("127.0.0.1", ["a.test"], True), ("0.0.0.0", [], True)]
)
def test_whatever_other_machines_can_reach_gets_a_token(host, names, needs_token):
    with listener.listen(host, 0) as socket:
        access = listener.access_for(socket, host=host, allowed_hosts=names, token=None)
        assert ("?token=" in listener.page_addresses(socket, access, is_secure=False)[0]) == needs_token
    assert access.accepts("") != needs_token
    assert access.knows("a.test:443") == bool(names)


def test_a_weak_token_is_refused():
    with listener.listen("127.0.0.1", 0) as socket, pytest.raises(visemes.InputError, match="16 or more"):
        listener.access_for(socket, host="127.0.0.1", allowed_hosts=[], token="secret")
