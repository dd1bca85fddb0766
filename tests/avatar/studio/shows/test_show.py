import errno
import json
import os
import re
from random import Random

import pytest

import visemes
from avatar.file_store import file_name
from avatar.studio.shows.library import Library
from avatar.studio.shows.running_show import RunningShow
from avatar.studio.shows.show import Show
from tests.mutations import mutated_json, rounds


def reopen(folder, notices=None):
    return RunningShow(Library(folder), lambda show, name, is_new: None, ([] if notices is None else notices).append)


def test_a_change_keeps_the_rest_and_null_gives_the_default():
    show = Show().changed({"light": {"fill": 0.5, "rim": 2}}).changed({"light": {"rim": None}})
    assert show == Show().changed({"light": {"fill": 0.5}}) != Show()


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"light": {"fill": 9}}, "light.fill"),
        ({"placement": {"x": float("nan")}}, "placement.x"),
        ({"gestures": {"nods": 3}}, "nods"),
        ({"gestures": {"winks": 1}}, "winks"),
        ({"colour": "red"}, "colour"),
        ({"bindings": [{"input": "mouse", "action": "stop"}]}, "bindings"),
        ({"second": {"gestures": {"winks": 1}}}, "winks"),
        ({"rundown": [{"character": 3}]}, "rundown"),
        ({"rundown": [{"text": "𠮷" * 5000}] * 200}, "over 4 MB"),
        ([], "object"),
    ],
)
def test_a_bad_setting_is_named(changes, named):
    with pytest.raises(visemes.InputError, match=named):
        Show().changed(changes)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_show_is_read_as_windows_saves_it(encoding):
    show = Show().changed({"voice": {"microphone": "Micrófono"}})
    text = show.to_file().decode().replace("\n", "\r\n")
    assert Show.from_file(text.encode(encoding), name="news.json") == show


def test_a_version_1_show_keeps_its_settings_and_its_version(tmp_path):
    old = {
        "voice": {"microphone": "Desk", "delay": 0.08},
        "lines": {"lang": "eu", "voice": "embedded"},
        "bindings": [{"input": "key:KeyW", "action": "motion", "value": "wave"}],
    }
    (file := tmp_path / "shows" / "News.json").parent.mkdir()
    file.write_text(text := json.dumps({"format": "talking-avatar-show", "version": 1, "show": old}))
    running = reopen(tmp_path, notices := [])
    running.sync()
    show = running.settings
    assert (running.name, file.read_text(), notices) == ("News", text, [])
    assert (show.voice.microphone, show.voice.delay, show.lines.lang, len(show.bindings)) == ("Desk", 0.08, "eu", 1)
    assert (len(show.cast), show.rundown, show.captions.enabled) == (1, (), False)
    running.change({"beats": 0.5})
    assert json.loads(file.read_bytes())["version"] == 1
    assert reopen(tmp_path).settings == show.changed({"beats": 0.5})


def test_a_version_1_file_has_exactly_the_settings_of_the_first_release():
    def count(value):
        return sum(map(count, value.values())) if isinstance(value, dict) else 1

    written = json.loads(Show().changed({"bindings": [{"input": "pad:0", "action": "stop"}]}).to_file())
    # A new setting in one of the old groups must be left out in version_1.py.
    assert (written["version"], count(written["show"])) == (1, 64)
    assert written["show"]["bindings"] == [{"input": "pad:0", "action": "stop", "value": ""}]


@pytest.mark.parametrize(
    "newer",
    [
        {"second": {"enabled": True}},
        {"rundown": [{"text": "Good evening."}]},
        {"captions": {"rows": 3}},
        {"voice": {"channel": "left"}},
        {"lines": {"lang": "fr"}},
        {"lines": {"voice": "kokoro"}},
        {"bindings": [{"input": "pad:0", "action": "take"}]},
        {"bindings": [{"input": "pad:0", "action": "stop", "character": 1}]},
    ],
)
def test_a_show_that_uses_anything_newer_is_version_2(newer):
    show = Show().changed({"bindings": []}).changed(newer)
    assert json.loads(show.to_file())["version"] == 2
    assert Show.from_file(show.to_file(), name="a.json") == show


def test_the_open_show_comes_back(tmp_path):
    running = reopen(tmp_path)
    assert not list(tmp_path.iterdir())
    running.add("Noticias: año 1", running.settings)
    running.change({"beats": 0.5})
    again = reopen(tmp_path)
    assert (again.name, again.settings.beats) == ("Noticias- año 1", 0.5)
    again.open("My show")
    assert reopen(tmp_path).settings == Show()


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{\n"format"', "line 2"), (json.dumps({"format": "talking-avatar-show", "version": 3, "show": {}}), "Update")],
)
def test_a_show_that_cannot_be_read_is_told_and_left_alone(tmp_path, text, cause):
    reopen(tmp_path).change({})
    file, notices = tmp_path / "shows" / "My show.json", []
    file.write_text(text)
    reopen(tmp_path, notices).change({"beats": 0})
    assert cause in notices[0] and file.read_text() == text
    assert reopen(tmp_path).settings.beats == 0


def test_with_a_full_disk_the_change_is_on_air_and_the_file_is_whole(tmp_path, monkeypatch):
    running = reopen(tmp_path)
    running.change({"beats": 0.5})

    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError):
        patch.setattr(os, "fsync", full)
        running.change({"beats": 2})
    assert (running.settings.beats, running.unsaved) == (2, "No space left on device")
    assert reopen(tmp_path).settings.beats == 0.5
    assert [path.name for path in (tmp_path / "shows").iterdir()] == ["My show.json"]
    running.change({})
    assert (reopen(tmp_path).settings.beats, running.unsaved) == (2, "")


def test_a_file_that_became_unreadable_while_its_show_was_open_is_left_alone(tmp_path):
    running = reopen(tmp_path, notices := [])
    running.change({"beats": 0.5})
    (file := tmp_path / "shows" / "My show.json").write_text("{ half edited")
    running.change({"beats": 2})
    assert file.read_text() == "{ half edited" and "now saved as 'My show 2'" in notices[0]
    assert reopen(tmp_path).settings.beats == 2


def test_a_name_stays_in_its_folder_on_any_system():
    assert [file_name(name) for name in ("../../up", "C:\\x", "NUL", "a.\n")] == ["-..-up", "C--x", "_NUL", "a"]


def test_a_mutated_show_is_refused_in_one_short_line_or_can_be_saved_again():
    table = {"unit": "focal", "rows": [[0, 8], [100, 80]]}
    binding = {"input": "pad:0", "action": "shot", "value": "close"}
    whole = json.loads(Show().changed({"tracking": {"zoom_table": table}, "bindings": [binding]}).to_file())
    random, accepted = Random(0), 0
    for _ in rounds(2000):
        try:
            show = Show.from_file(mutated_json(whole, random).encode(), name="a.json")
        except visemes.InputError as error:
            assert re.fullmatch(r"a\.json: .{,400}", str(error))
            continue
        accepted += 1
        assert Show.from_file(show.to_file(), name="a.json") == show
    assert accepted > 50


def test_a_whole_number_may_have_a_point():
    text = re.sub(rb"(: \d+)(,?\n)", rb"\1.0\2", Show().to_file())
    assert b"9100.0" in text
    assert Show.from_file(text, name="a.json") == Show()
