import os
import subprocess
import sys


def test_onnxruntime_starts_no_telemetry(root, tmp_path):
    """With it on, it writes a device id and a queue of events under the home folder."""
    env = {name: os.environ[name] for name in ("PATH", "SYSTEMROOT") if name in os.environ}
    env |= dict.fromkeys(("HOME", "USERPROFILE", "LOCALAPPDATA"), str(tmp_path))
    subprocess.run([sys.executable, "-c", "import visemes; visemes.Animator()"], cwd=root, env=env, check=True)
    assert not list(tmp_path.iterdir())
