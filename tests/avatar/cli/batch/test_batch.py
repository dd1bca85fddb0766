"""A game's dialogue folder."""

import json
import os
import shutil
import socket
import sys
import zlib
from pathlib import Path

import psutil
import pytest
import soundfile

from avatar import characters
from avatar.cli import main
from tests.avatar.cluster import dask_cluster
from visemes import animate

LINES = ["ann/01", "ann/02", "bob/01", "é x"]
ANIMATE = ["animate", "in", "--out-dir", "out"]


@pytest.fixture(autouse=True)
def dialogue(tmp_path, monkeypatch, speech):
    monkeypatch.chdir(tmp_path)
    for number, line in enumerate(LINES):
        Path(f"in/{line}").parent.mkdir(parents=True, exist_ok=True)
        soundfile.write(f"in/{line}.wav", speech[: 30_000 - 160 * number], 16_000)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def written_by(*arguments):
    """The lines whose results a run writes."""
    for path in Path("out").rglob("*.*"):
        os.utime(path, (0, 0))
    assert main(arguments) == 0
    fresh = (path for path in Path("out").rglob("*.*") if path.stat().st_mtime)
    return sorted(path.relative_to("out").with_suffix("").as_posix() for path in fresh)


def test_a_second_run_does_only_what_has_changed(speech, capsys):
    assert written_by(*ANIMATE) == LINES
    os.utime("in/ann/01.wav")
    assert written_by(*ANIMATE, "--workers", "2") == []
    assert "4 of 4 results were up to date" in capsys.readouterr().err

    before = Path("in/ann/02.wav").stat()
    soundfile.write("in/ann/02.wav", speech[: 30_000 - 160] / 2, 16_000)
    os.utime("in/ann/02.wav", ns=(before.st_atime_ns, before.st_mtime_ns))
    Path("out/bob/01.json").unlink()
    os.truncate("out/é x.json", 0)
    assert written_by(*ANIMATE) == LINES[1:]
    assert written_by(*ANIMATE, "--force") == LINES
    assert written_by(*ANIMATE, "--delay", "40") == LINES
    assert written_by(*ANIMATE, "--format", "rhubarb-json") == LINES
    assert written_by(*ANIMATE) == LINES


def test_a_changed_script_or_lexicon_is_aligned_again():
    for line in LINES:
        Path(f"in/{line}.txt").write_text("Pleased to meet you")
    Path("names.txt").write_text("Xq = you")
    align = ["align", "in", "--out-dir", "out", "--lexicon", "names.txt"]
    assert written_by(*align, "--workers", "2") == LINES
    Path("in/bob/01.txt").write_text("Pleased to meet Xq")
    assert written_by(*align) == ["bob/01"]
    Path("names.txt").write_text("Xq = ewe")
    assert written_by(*align) == LINES


def test_a_torn_list_or_no_cache_costs_only_time(own_cache, monkeypatch):
    written_by(*ANIMATE)
    [path] = own_cache.rglob("*.jsonl")
    os.truncate(path, path.stat().st_size - 9)
    assert len(written_by(*ANIMATE)) == 1
    assert written_by(*ANIMATE) == []
    monkeypatch.setenv("AVATAR_CACHE", "in/ann/01.wav")
    assert written_by(*ANIMATE) == LINES


@pytest.mark.parametrize("change", ["nothing", "options", "cache", "folder"])
def test_an_edited_result_is_kept_with_a_warning_until_forced(change, capsys, monkeypatch):
    written_by("animate", "in", "--out-dir", "old" if change == "folder" else "out")
    if change == "folder":
        Path("old").rename("out")
    if change == "cache":
        monkeypatch.setenv("AVATAR_CACHE", "empty")
    result = Path("out/bob/01.json")
    result.write_text(edited := result.read_text().replace('"sil"', '"PP"', 1))
    again = [*ANIMATE, *(["--seed", "1"] if change in ("options", "folder") else [])]
    for redone in ([] if change == "nothing" else ["ann/01", "ann/02", "é x"], []):
        assert written_by(*again) == redone
        [warning] = [line for line in capsys.readouterr().err.splitlines() if "warning" in line]
        assert str(result) in warning and "--force" in warning and result.read_text() == edited
    assert written_by(*again, "--force") == LINES


def test_a_file_of_the_users_own_is_not_replaced(capsys):
    Path("in/é x.json").write_text("my notes")
    assert main(["animate", "in", "--out-dir", "in", "--workers", "2"]) == 0
    assert Path("in/é x.json").read_text() == "my notes" and Path("in/bob/01.json").exists()
    assert "é x.json: was edited, or was not made here" in capsys.readouterr().err


def test_linked_folders_are_read_once_and_loops_are_named(capsys):
    Path("in/bob").rename("elsewhere")
    links = {"in/bob": "../elsewhere", "in/a": "ann", "elsewhere/back": "../in", "in/ann/up": "../..", "in/gone": "x"}
    for link, target in links.items():
        Path(link).symlink_to(target)
    assert written_by(*ANIMATE) == LINES
    named = sorted(line.split(": ")[2] for line in capsys.readouterr().err.splitlines())
    assert named == ["in/a", "in/ann/up", "in/bob/back", "in/gone"]


def test_a_terminal_shows_a_progress_bar(capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(ANIMATE) == 0
    assert "[####################] 4/4 files" in capsys.readouterr().err


def test_a_killed_run_leaves_whole_files_and_the_next_does_the_rest(tmp_path, start_avatar, wait_until):
    for number in range(60):
        shutil.copy("in/ann/01.wav", f"in/{number}.wav")
    command = ["animate", str(tmp_path / "in"), "--out-dir", str(tmp_path / "out")]
    process = start_avatar(*command, "--workers", "2")
    wait_until(lambda: len(list(Path("out").glob("*.json"))) > 12)
    workers = psutil.Process(process.pid).children()
    process.kill()
    wait_until(lambda: not any(map(is_alive, workers)))
    assert all(json.loads(content)["curves"] for content in contents("out").values())
    assert len(written_by(*command)) < 64 == len(list(Path("out").rglob("*.json")))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_workers_and_a_cluster_give_the_same_files_and_messages(tmp_path_factory, capsys, monkeypatch):
    Path("in/bad.wav").write_text("not a recording")
    os.truncate("in/bob/01.wav", 20_000)

    def run(folder, *options):
        assert main(["animate", "in", "gone.wav", "--format", "rhubarb-xml", "--out-dir", folder, *options]) == 1
        return contents(folder), sorted(capsys.readouterr().err.splitlines())

    files, messages = alone = run("alone")
    assert (len(files), len(messages)) == (4, 3)
    assert run("workers", "--workers", "2") == alone
    with dask_cluster(tmp_path_factory.mktemp("dask")) as (address, workers):
        assert run("cluster", "--cluster", address) == alone
        # Now a worker is killed as the first result comes in.
        monkeypatch.setattr("avatar.cli.batch.manifest.Manifest.add", lambda *_: workers[0].kill())
        assert run("survivor", "--cluster", address) == alone


def test_a_scheduler_that_is_not_there_gets_one_line(capsys, monkeypatch):
    monkeypatch.setattr("avatar.jobs.cluster._CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        assert main([*ANIMATE, "--cluster", f"127.0.0.1:{deaf.getsockname()[1]}"]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert "no Dask scheduler answers" in line


def test_a_character_is_baked_again_when_the_mapping_beside_it_changes(root):
    shutil.copy(root / "assets/character/default.glb", "hero.glb")
    bake = ["animate", "in/bob", "in/é x.wav", "--out-dir", "out", "--format", "glb", "--character", "hero.glb"]
    assert written_by(*bake, "--workers", "2") == ["01", "é x"]
    track = animate("in/bob/01.wav", seed=zlib.crc32(b"01"))
    assert Path("out/01.glb").read_bytes() == characters.bake(characters.load_character(), track)
    assert written_by(*bake) == []
    Path("hero.mapping.json").write_text('{"format": "avatar-mapping", "version": 1, "mouth": "visemes"}')
    assert written_by(*bake) == ["01", "é x"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--character", "hero.glb"], "add --format glb"),
        (["--extendedShapes", ""], "add --format rhubarb-tsv"),
        (["--format", "glb", "--character", "hero.glb", "-o", "hero.glb"], "would overwrite this input"),
    ],
)
def test_options_that_would_do_nothing_or_harm_are_refused(arguments, message, root, capsys):
    shutil.copy(root / "assets/character/default.glb", "hero.glb")
    assert main(["animate", "in/bob", *arguments]) == 1
    assert message in capsys.readouterr().err
