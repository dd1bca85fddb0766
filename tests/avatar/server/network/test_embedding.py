"""What --allow-origin opens, and what it leaves shut."""

import pytest
from websockets.exceptions import InvalidStatus

import visemes
from avatar.server.network import embedding
from avatar.server.network.access import Access
from avatar.server.network.listener import script_address
from tests.avatar.server.running import running, start

SITE, STRANGER = "https://shop.example", "https://shop.example.org"
TOKEN = "a-token-of-some-length"
ACCESS = Access(token=TOKEN, origins=frozenset([SITE]))
QUERY = f"?token={ACCESS.embedding_token}"


@pytest.fixture(scope="module")
def server():
    with running(token=TOKEN, origins=[SITE]) as started:
        yield started


@pytest.mark.parametrize("path", ["/static/embed.js", f"/api/info{QUERY}", f"/api/characters/default/rig{QUERY}"])
def test_only_an_allowed_site_may_read_what_the_head_needs(server, path):
    allowed, refused = (server.request(path, headers={"Origin": origin}) for origin in (SITE, STRANGER))
    assert (allowed.status, allowed.headers["Access-Control-Allow-Origin"]) == (200, SITE)
    assert (refused.status, refused.headers["Access-Control-Allow-Origin"]) == (403, None)
    assert b"--allow-origin" in refused.body
    assert "Origin" in allowed.headers["Vary"]


def test_an_allowed_site_still_needs_a_token_and_can_read_that_it_does(server):
    reply = server.request("/api/info", headers={"Origin": SITE})
    assert (reply.status, reply.headers["Access-Control-Allow-Origin"]) == (401, SITE)


@pytest.mark.parametrize(
    ("path", "body"),
    [("/", None), ("/api/characters", None), ("/api/track", b"x"), ("/api/characters/default/rig", b"{}")],
)
def test_all_else_is_shut_to_the_site_and_to_its_token(server, path, body):
    assert server.request(f"{path}?token={TOKEN}", body, {"Origin": SITE}).status == 403
    assert server.request(path + QUERY, body).status == 401


def test_the_live_socket_opens_to_an_allowed_site_alone(server):
    with server.socket(origin=SITE, query=QUERY) as client:
        assert start(client) == {"type": "started"}
    with pytest.raises(InvalidStatus), server.socket(origin=STRANGER, query=QUERY):
        pass


def test_the_scripts_address_does_not_give_the_servers_token_away():
    assert script_address(f"https://booth:8765/?token={TOKEN}", ACCESS) == f"https://booth:8765/static/embed.js{QUERY}"
    assert TOKEN not in QUERY


@pytest.mark.parametrize(
    ("text", "origin"),
    [
        ("HTTPS://Shop.Example:443/", SITE),
        ("http://localhost:3000", "http://localhost:3000"),
        ("http://[::1]:80", "http://[::1]"),
        ("https://büro.example", "https://xn--bro-hoa.example"),
    ],
)
def test_an_origin_is_written_as_browsers_send_it(text, origin):
    assert embedding.origin(text) == origin


@pytest.mark.parametrize("text", ["*", "null", "localhost:3000", "https://*.example", f"{SITE}/page", "file://"])
def test_what_is_no_origin_is_refused(text):
    with pytest.raises(visemes.InputError, match="as in http://localhost:3000"):
        embedding.origin(text)
