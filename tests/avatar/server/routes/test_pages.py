import re
from dataclasses import replace
from urllib.parse import urljoin

import pytest

import visemes
from visemes.phonetics.languages import LANGUAGES


def test_the_page_comes_with_a_strict_policy(server):
    reply = server.request("/")
    policy = reply.headers["Content-Security-Policy"]
    assert (reply.status, reply.headers.get_content_type()) == (200, "text/html")
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "'unsafe-" not in policy


@pytest.mark.parametrize(
    ("path", "media_type"), [("/static/head.js", "text/javascript"), ("/assets/samples/welcome.mp3", "audio/mpeg")]
)
def test_files_have_their_type_and_are_revalidated(server, path, media_type):
    reply = server.request(path)
    assert (reply.headers.get_content_type(), reply.headers["Cache-Control"]) == (media_type, "no-cache")
    assert server.request(path, headers={"If-None-Match": reply.headers["ETag"]}).status == 304


@pytest.mark.parametrize("path", ["/static/..%2Fhead.html", "/assets/recipes/sample.py", "/static/%00", "/api/none"])
def test_nothing_else_is_served(server, path):
    reply = server.request(path)
    assert reply.status == 404
    assert reply.json["error"]


@pytest.mark.parametrize("path", ["/stdio", "/studio/", "/a/b/c"])
def test_a_person_at_an_unknown_address_gets_links_that_work(server, path):
    reply = server.request(path, headers={"Accept": "text/html,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7"})
    links = {urljoin(path, link) for link in re.findall(r'(?:href|src)="(.*?)"', reply.body.decode())}
    assert reply.status == 404
    assert {"/", "/studio", "/trainer"} < links
    assert {server.request(link).status for link in links} == {200}


def test_info_describes_the_engine(server):
    info = server.request("/api/info").json
    assert tuple(info["curves"]) == visemes.CURVES
    assert visemes.Gestures(**info["gestures"]["default"]) == visemes.Gestures()


def test_the_idle_face_blinks_with_its_mouth_shut(server):
    curves = server.request("/api/idle").json["curves"]
    assert max(curves["eyeBlinkLeft"]) > 0.8
    assert max(curves.get("jawOpen", [0])) < 0.05
    assert max(server.request("/api/idle?blinks=0").json["curves"].get("eyeBlinkLeft", [0])) < 0.2


def test_a_new_language_reaches_the_menus_that_it_is_ready_for(server, monkeypatch):
    spanish = LANGUAGES["es"]
    monkeypatch.setitem(LANGUAGES, "xa", replace(spanish, code="xa", native_name="<A>", is_scored=False))
    monkeypatch.setitem(LANGUAGES, "xb", replace(spanish, code="xb", text=None, is_scored=False))
    head, studio, trainer = (server.request(path).body.decode() for path in ("/", "/studio", "/trainer"))
    for page in (head, studio):
        assert 'value="xa"' in page and "&lt;A&gt;" in page and 'value="xb"' not in page
    assert 'value="eu"' in trainer and 'value="xa"' not in trainer
