"""A fault on the server is reported as what it is."""

import os

import pytest

from avatar import resources
from tests.avatar.server.running import running

MP3 = resources.asset("samples/welcome.mp3").read_bytes()


@pytest.fixture
def spoil(tmp_path, monkeypatch):
    """Runs the source in every process that starts from now on."""

    def write(source):
        (tmp_path / "sitecustomize.py").write_text(source)
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), str(resources.asset("").parent)]))

    return write


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("import sys; sys.modules['avioflow'] = None", "audio decoder, did not start"),
        ("import visemes; visemes.animate = lambda *_, **__: 1 / 0", "fault in the server (ZeroDivisionError)"),
        ("import os, visemes; visemes.animate = lambda *_, **__: os._exit(7)", "stopped (exit status 7)"),
        ("import os, visemes; visemes.animate = lambda *_, **__: os.close(999)", "refused this work (Bad file"),
    ],
    ids=["decoder", "exception", "crash", "system"],
)
def test_a_fault_blames_neither_the_disk_nor_the_file(spoil, source, message):
    spoil(source)
    with running() as server:
        reply = server.request("/api/track", MP3)
    assert reply.status == 500
    assert message in reply.json["error"]
