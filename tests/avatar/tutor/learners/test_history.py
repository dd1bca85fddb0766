import csv
import io
import json
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest

from avatar import tutor
from tests.avatar.tutor.records import attempt

# Adds attempts, and prints the number of each once it is confirmed.
WRITER = """
import pathlib, sys
from avatar import tutor
history, sounds = tutor.History(pathlib.Path(sys.argv[1])), (tutor.Sound("a", "ə", None, 2, 2),) * 200
print("ready", flush=True)
sys.stdin.readline()
for number in range(int(sys.argv[3])):
    history.add(sys.argv[2], tutor.Attempt("2026-01-01T00:00:00+00:00", "en", str(number), 5, 5, sounds))
    print(number, flush=True)
"""


def writers(root, folder, names, count):
    """They all start at the same moment."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": root}
    started = [subprocess.Popen([sys.executable, "-c", WRITER, folder, name, str(count)], **pipes) for name in names]
    assert all(process.stdout.readline() == "ready\n" for process in started)
    for process in started:
        print(file=process.stdin, flush=True)
    return started


def test_attempts_come_back_by_learner_and_language(tmp_path):
    history = tutor.History(tmp_path / "new")
    assert history.attempts("José") == history.learners() == []
    assert not any(tmp_path.iterdir())
    history.add("José", attempt())
    history.add(" Jose\u0301 ", attempt("zu", lang="eu", heard=None))
    history.add("'; DROP TABLE attempts; --", attempt("other"))
    assert history.attempts("José") == [attempt(), attempt("zu", lang="eu", heard=None)]
    assert history.attempts("José", lang="en") == [attempt()]
    assert len(history.learners()) == 2


def test_confirmed_attempts_survive_a_kill_in_the_midst_of_writing(root, tmp_path):
    (process,) = writers(root, tmp_path, ["one"], 100_000)
    with process:
        confirmed = [process.stdout.readline() for _ in range(10)]
        process.kill()
        confirmed += process.stdout.readlines()
    kept = tutor.History(tmp_path).attempts("one")
    assert [it.text for it in kept[: len(confirmed)]] == [line.strip() for line in confirmed]
    assert all(len(it.sounds) == 200 for it in kept)


def test_two_writers_on_a_new_database_lose_nothing(root, tmp_path):
    for process in writers(root, tmp_path, ["one", "one"], 20):
        process.communicate()
        assert process.returncode == 0
    kept = tutor.History(tmp_path).attempts("one")
    assert sorted(int(it.text) for it in kept) == sorted(2 * list(range(20)))


def test_deleting_leaves_no_trace_and_spares_the_others(tmp_path):
    history = tutor.History(tmp_path)
    for _ in range(3):
        history.add("Forgetme", attempt("confidential"))
        history.add("Stays", attempt())
    assert history.delete("Forgetme") == 3
    stored = b"".join(path.read_bytes() for path in tmp_path.iterdir())
    assert b"Forgetme" not in stored
    assert b"confidential" not in stored
    assert len(history.attempts("Stays")) == 3


def test_a_newer_or_damaged_database_is_refused_and_left_alone(tmp_path):
    history = tutor.History(tmp_path)
    with closing(sqlite3.connect(history.path)) as database:
        database.execute("PRAGMA user_version = 99")
    for content, fix in ((history.path.read_bytes(), "upgrade"), (b"not a database" * 100, "move the file")):
        history.path.write_bytes(content)
        with pytest.raises(tutor.HistoryError, match=fix):
            history.add("one", attempt())
        assert history.path.read_bytes() == content


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "＝1", 'a;=1+1;"=2'])
def test_no_cell_of_the_csv_is_a_formula(text):
    exported = tutor.to_csv(text, [attempt(text)]).decode("utf-8-sig")
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(exported), delimiter=delimiter) for cell in row]
        assert not [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@＝"))]
    assert next(csv.DictReader(io.StringIO(exported)))["text"].replace("'", "") == text


def test_exports_hold_everything():
    text = 'Well, "so"; it goes'
    rows = list(csv.DictReader(io.StringIO(tutor.to_csv("Iñaki", [attempt(text)]).decode("utf-8-sig"))))
    assert [(row["learner"], row["text"], row["phone"], row["phone_score"]) for row in rows] == [
        ("Iñaki", text, "θ", "3.0"),
        ("Iñaki", text, "k", "10.0"),
    ]
    document = json.loads(tutor.to_json("=Iñaki", [attempt(text)]))
    assert (document["format"], document["version"], document["learner"]) == ("avatar-history", 1, "=Iñaki")
    assert document["attempts"][0]["sounds"][0]["heard"] == "s"


def test_proposals_train_the_weakest_sound_until_it_is_learned():
    lesson = tutor.load_lesson("en")
    attempts = [attempt("Thumb,")] * 3 + [
        attempt("van", phone="v", heard="b", score=2.0),
        attempt(lang="es", phone="r"),
    ]
    first, second = tutor.propose(attempts, lesson)
    assert (first.phone, first.heard, first.tries, second.phone) == ("θ", "s", 3, "v")
    assert first.words[:2] == ("thumb", "think")
    assert (first.sentences[0], second.sentences[0]) == ("I think the sink is full.", "This vest is the best one.")
    assert [it.phone for it in tutor.propose(attempts, lesson, plain=True)] == ["k"]
    assert [it.phone for it in tutor.propose(attempts + [attempt(heard="θ", score=9.0)] * 12, lesson)] == ["v"]
