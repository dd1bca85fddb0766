"""A full disk, a read-only folder and a kill in the midst of a write lose nothing and leave nothing."""

import errno
import json
import os
import subprocess
import sys

import pytest

from tests.avatar.server.running import running


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and nameless files")
def test_every_writer_keeps_what_was_there_and_works_again_afterwards(root):
    command = [sys.executable, "-m", "tests.avatar.storage_faults"]
    results = json.loads(subprocess.run(command, cwd=root, stdout=subprocess.PIPE, check=True).stdout)
    assert len(results) == 5 * 3
    for case, (is_kept, message) in results.items():
        assert is_kept, case
        assert message == "SIGXFSZ" if case.endswith("killed") else "FOLDER/" in message, case


def test_a_server_clears_what_a_killed_one_was_receiving(tmp_path):
    old, new, other = (tmp_path / name for name in ("avatar-upload-aaaaaaaa", "avatar-upload-bbbbbbbb", "mine"))
    for folder in (old, new, other):
        folder.mkdir()
        (folder / "upload").write_bytes(b"half")
    for folder in (old, other):
        os.utime(folder, (0, 0))
    with running(data_dir=tmp_path):
        assert [folder.exists() for folder in (old, new, other)] == [False, True, True]


def test_an_upload_to_a_full_disk_is_told_so_and_leaves_nothing(tmp_path, monkeypatch):
    def fill(source, file, _):
        file.write(source.read())
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("shutil.copyfileobj", fill)
    with running(data_dir=tmp_path) as server:
        reply = server.request("/api/track", b"RIFF")
    assert reply.status == 507 and "No space left on device" in reply.json["error"]
    assert not list(tmp_path.rglob("*upload*"))
