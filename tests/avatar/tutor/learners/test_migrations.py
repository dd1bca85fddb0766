import shutil
import sqlite3
from contextlib import closing

import pytest

from avatar import tutor
from avatar.tutor.learners.locks import Locks
from tests.avatar.tutor.records import attempt

VERSION_1 = """
CREATE TABLE attempts (
    id INTEGER PRIMARY KEY, learner TEXT NOT NULL, time TEXT NOT NULL, lang TEXT NOT NULL, text TEXT NOT NULL,
    score REAL NOT NULL, plain_score REAL NOT NULL);
CREATE INDEX attempts_by_learner ON attempts (learner, lang);
CREATE TABLE sounds (
    attempt INTEGER NOT NULL REFERENCES attempts ON DELETE CASCADE, position INTEGER NOT NULL,
    word TEXT NOT NULL, phone TEXT NOT NULL, heard TEXT, score REAL NOT NULL, plain_score REAL NOT NULL,
    PRIMARY KEY (attempt, position)) WITHOUT ROWID;
PRAGMA user_version = 1;
"""
VERSION_2 = "ALTER TABLE attempts ADD COLUMN recognizer TEXT DEFAULT 'abc'; PRAGMA user_version = 2;"
NAMES = ["Ana", "IÑAKI", "ana", "Inaki", "iñaki", "ANA"]


def tables(path):
    with closing(sqlite3.connect(path)) as database:
        return [database.execute(f"SELECT * FROM {name} ORDER BY 1, 2").fetchall() for name in ("attempts", "sounds")]


def assert_whole(now, then):
    """Rows may have gained columns."""
    for rows, earlier in zip(now, then, strict=True):
        assert [row[: len(earlier[0])] for row in rows] == earlier


@pytest.fixture(params=[1, 2])
def old(request, tmp_path):
    history = tutor.History(tmp_path)
    with closing(sqlite3.connect(history.path)) as database, database:
        database.executescript(VERSION_1)
        for number, name in enumerate(NAMES, 1):
            database.execute("INSERT INTO attempts VALUES (?, ?, 'then', 'en', ?, 6, 7)", (number, name, str(number)))
            database.execute("INSERT INTO sounds VALUES (?, 0, 'think', 'θ', 's', 3, 4)", (number,))
        if request.param == 2:
            database.executescript(VERSION_2)
    return history


def test_an_earlier_history_stays_whole_and_open_and_joins_the_spellings_of_a_name(old):
    before = tables(old.path)
    assert old.learners() == ["Ana", "Inaki", "IÑAKI"]
    assert_whole(tables(old.path), before)
    assert [it.text for it in old.attempts("aNa")] == ["1", "3", "6"]
    assert [it.text for it in old.attempts("Iñaki")] == ["2", "5"]
    assert old.attempts("Inaki")[0].sounds == (tutor.Sound("think", "θ", "s", 3, 4),)
    Locks(old.path.parent).admit("Ana", None)
    old.add("ana", attempt())
    assert [it.phone for it in tutor.propose(old.attempts("Ana"), tutor.load_lesson("en"))] == ["θ"]
    assert old.delete("ANA") == 4
    assert old.learners() == ["Inaki", "IÑAKI"]


def test_a_migration_that_fails_changes_nothing(old):
    with closing(sqlite3.connect(old.path)) as database:
        database.execute("CREATE TABLE sessions (in_the_way)")
    before = old.path.read_bytes()
    with pytest.raises(tutor.HistoryError):
        old.learners()
    assert old.path.read_bytes() == before


def test_each_releases_history_stays_whole(shared, tmp_path):
    samples = list(shared.glob("releases/*/data/history.sqlite3"))
    assert samples
    for sample in samples:
        history = tutor.History(tmp_path)
        before = tables(shutil.copyfile(sample, history.path))
        assert sum(len(history.attempts(name.upper())) for name in history.learners()) == len(before[0])
        assert_whole(tables(history.path), before)
