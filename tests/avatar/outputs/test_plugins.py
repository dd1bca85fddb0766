import sys

import pytest

from avatar.outputs import open_output
from visemes import InputError

MODULE = """
import threading
from avatar.outputs import Output

opened, release = [], threading.Event()

class Lamp(Output):
    def __init__(self, url):
        self.url, self.times, self.is_closed = url, [], False
        opened.append(self)

    def send(self, frame):
        self.times.append(frame.time)
        frame.values[:] = 0

    def close(self):
        self.is_closed = True

class Faulty(Lamp):
    def send(self, frame):
        raise OSError("unplugged")

class Stuck(Lamp):
    def send(self, frame):
        release.wait()
"""
ENTRY_POINTS = """
[avatar.outputs]
lamp = avatar_lamp:Lamp
faulty = avatar_lamp:Faulty
stuck = avatar_lamp:Stuck
missing = no_such_module:Lamp
osc = avatar_lamp:Lamp
"""


@pytest.fixture(autouse=True)
def package(tmp_path, monkeypatch):
    """A package as pip leaves it."""
    (tmp_path / "avatar_lamp.py").write_text(MODULE)
    (metadata := tmp_path / "avatar_lamp-1.0.dist-info").mkdir()
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: avatar-lamp\nVersion: 1.0\n")
    (metadata / "entry_points.txt").write_text(ENTRY_POINTS)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr("avatar.outputs.transport.backlog.MAX_WAIT", 60)
    yield __import__("avatar_lamp")
    del sys.modules["avatar_lamp"]


def test_a_plugin_gets_its_url_and_its_own_frames_at_the_chosen_rate(package, make_frame):
    frames = [make_frame(index) for index in range(20)]
    with open_output("lamp://desk/1?fps=25&colour=red") as output:
        for frame in frames:
            output.send(frame)
    [lamp] = package.opened
    assert (lamp.url, lamp.times, lamp.is_closed) == ("lamp://desk/1?colour=red", [0, 0.04, 0.08, 0.12, 0.16], True)
    assert frames == [make_frame(index) for index in range(20)]


def test_a_plugin_that_fails_gets_one_warning(make_frame, caplog):
    with open_output("faulty://") as output:
        for index in range(5):
            output.send(make_frame(index))
    [message] = caplog.messages
    assert "unplugged" in message


def test_a_plugin_that_hangs_holds_nothing_up(package, make_frame):
    with open_output("stuck://") as output:
        for index in range(100):
            output.send(make_frame(index))
        package.release.set()
    assert package.opened[0].is_closed


def test_a_broken_package_is_named():
    with pytest.raises(InputError, match=r"no_such_module:Lamp failed .* reinstall"):
        open_output("missing://")


def test_a_plugin_is_listed_but_cannot_replace_a_built_in_output(package, udp):
    with pytest.raises(InputError, match="lamp://"):
        open_output("lump://")
    open_output(f"osc://{udp.place}").close()
    assert not package.opened
