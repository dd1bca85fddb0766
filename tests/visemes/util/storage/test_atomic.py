import itertools
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

from visemes.util.storage.atomic import atomic_write

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def test_the_old_content_stands_until_the_block_ends(tmp_path):
    path = tmp_path / "track.json"
    path.write_bytes(b"old")
    with atomic_write(path) as file:
        file.write(b"new")
        file.flush()
        assert path.read_bytes() == b"old"
    assert path.read_bytes() == b"new"
    assert list(tmp_path.iterdir()) == [path]


def test_an_interruption_leaves_nothing_behind(tmp_path):
    with pytest.raises(KeyboardInterrupt), atomic_write(tmp_path / "track.json") as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


def test_a_crash_keeps_the_old_file(tmp_path, root):
    path = tmp_path / "track.json"
    path.write_bytes(b"old")
    crash = (
        "import os, sys; from visemes.util.storage.atomic import atomic_write\n"
        "with atomic_write(sys.argv[1]) as file: file.write(b'half'); file.flush(); os._exit(9)"
    )
    assert subprocess.run([sys.executable, "-c", crash, path], cwd=root).returncode == 9
    assert path.read_bytes() == b"old"


def test_an_error_names_the_destination_and_not_the_temporary_file(tmp_path):
    path = tmp_path / "missing" / "track.json"
    with pytest.raises(FileNotFoundError) as caught, atomic_write(path):
        pass
    assert caught.value.filename == str(path)


@posix_only
def test_the_longest_name_can_be_written(tmp_path):
    path = tmp_path / ("x" * 255)
    with atomic_write(path) as file:
        file.write(b"new")
    assert path.read_bytes() == b"new"


@posix_only
def test_links_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch()
    target.chmod(0o640)
    link.symlink_to(target)
    with atomic_write(link) as file:
        file.write(b"new")
    assert link.is_symlink()
    assert target.read_bytes() == b"new"
    assert target.stat().st_mode & 0o777 == 0o640


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with atomic_write(pipe) as file:
            file.write(b"new")
        assert reader.read() == b"new"
    assert pipe.is_fifo()


@pytest.mark.parametrize("lacking", ["O_TMPFILE", "link"])
def test_other_systems_write_a_hidden_file_and_clear_abandoned_ones(lacking, tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    if lacking == "link":
        monkeypatch.setattr(os, "link", refuse)
    else:
        monkeypatch.delattr(os, lacking, raising=False)
    abandoned, in_use, users = (tmp_path / f".{name}.tmp" for name in ("a" * 16, "b" * 16, "notes"))
    for path in (abandoned, in_use, users):
        path.touch()
    for path in (abandoned, users):
        os.utime(path, (0, 0))
    with atomic_write(tmp_path / "track.json") as file:
        file.write(b"new")
    assert (tmp_path / "track.json").read_bytes() == b"new"
    assert set(tmp_path.iterdir()) == {in_use, users, tmp_path / "track.json"}


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_windows_is_given_a_moment_to_let_go_of_a_file(tmp_path, monkeypatch, refusals, content):
    (path := tmp_path / "line.json").write_bytes(b"old")
    replace, tries = Path.replace, itertools.count(1)

    def held_open(source, target):
        if next(tries) <= refusals:
            raise PermissionError(13, "Access is denied", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_open)
    monkeypatch.setattr("visemes.util.storage.atomic.sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr("visemes.util.storage.atomic._WINDOWS_WAITS", (0, 0, 0))
    with suppress(PermissionError), atomic_write(path) as file:
        file.write(b"new")
    assert [found.read_bytes() for found in tmp_path.iterdir()] == [content]
