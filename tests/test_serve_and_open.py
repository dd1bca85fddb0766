"""What `make run` runs."""

import os
import signal
import subprocess
import sys

import psutil
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="would open a browser")


@pytest.fixture
def script(root, tmp_path):
    command = [sys.executable, root / "scripts/serve_and_open.py", "--port", "0", "--data-dir", tmp_path]
    screenless = {name: value for name, value in os.environ.items() if not name.endswith("DISPLAY")}
    with psutil.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, env=screenless) as process:
        assert "http://" in process.stdout.readline()
        yield process
        if process.poll() is None:
            process.terminate()


def test_ctrl_c_ends_it_without_an_error(script):
    script.send_signal(signal.SIGINT)
    assert script.wait(60) == 0


def test_a_server_that_is_killed_is_reported(script):
    (server,) = script.children()
    server.kill()
    assert script.wait(60) != 0
    assert "signal 9" in script.stderr.readline()
