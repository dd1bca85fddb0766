"""The SQLite file of histories and locks, and its migrations. docs/reference/trainer.md has the schema."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..refusals import HistoryError
from ..texts import name_key

FILE_NAME = "history.sqlite3"
_LOCK_SECONDS = 30
_FIRST_SCHEMA = (
    """CREATE TABLE attempts (
        id INTEGER PRIMARY KEY, learner TEXT NOT NULL, time TEXT NOT NULL, lang TEXT NOT NULL, text TEXT NOT NULL,
        score REAL NOT NULL, plain_score REAL NOT NULL)""",
    "CREATE INDEX attempts_by_learner ON attempts (learner, lang)",
    """CREATE TABLE sounds (
        attempt INTEGER NOT NULL REFERENCES attempts ON DELETE CASCADE, position INTEGER NOT NULL,
        word TEXT NOT NULL, phone TEXT NOT NULL, heard TEXT, score REAL NOT NULL, plain_score REAL NOT NULL,
        PRIMARY KEY (attempt, position)) WITHOUT ROWID""",
)
_FOR_CLASSES = (
    *(f"ALTER TABLE attempts ADD COLUMN {name} TEXT" for name in ("learner_key", "accent")),
    *(f"ALTER TABLE attempts ADD COLUMN {name} REAL" for name in ("fluency", "prosody", "completeness")),
    *(f"ALTER TABLE sounds ADD COLUMN {name} TEXT" for name in ("verdict", "added_before", "added_after", "stress")),
    "UPDATE attempts SET learner_key = name_key(learner)",
    "DROP INDEX IF EXISTS attempts_by_learner",
    "CREATE INDEX attempts_by_learner ON attempts (learner_key, lang)",
    """CREATE TABLE locks (
        learner_key TEXT PRIMARY KEY, learner TEXT NOT NULL, hash TEXT NOT NULL,
        guesses INTEGER NOT NULL DEFAULT 0, next_guess REAL NOT NULL DEFAULT 0)""",
    """CREATE TABLE sessions (
        digest TEXT PRIMARY KEY, learner_key TEXT NOT NULL REFERENCES locks ON DELETE CASCADE,
        expires REAL NOT NULL)""",
    "CREATE TABLE teacher_key (digest TEXT NOT NULL)",
)
# The statements that bring a history from each version to the next. A new one starts at 0.
_MIGRATIONS = (_FIRST_SCHEMA, ("ALTER TABLE attempts ADD COLUMN recognizer TEXT",), _FOR_CLASSES)
SCHEMA_VERSION = len(_MIGRATIONS)


@contextmanager
def transaction(path: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Without `create`, a file that does not exist reads as empty. An exception undoes all that was written."""
    try:
        if create:
            path.parent.mkdir(parents=True, exist_ok=True)
        place = path if create or path.exists() else ":memory:"
        with closing(sqlite3.connect(place, timeout=_LOCK_SECONDS, isolation_level=None)) as database:
            # The journal is the default one: a write-ahead log would keep copies of what was deleted.
            for setting in ("foreign_keys = ON", "secure_delete = ON", "synchronous = EXTRA", "fullfsync = ON"):
                database.execute(f"PRAGMA {setting}")
            # A deferred transaction that reads first would fail at once if another writer were active. This one waits
            # for the lock.
            database.execute("BEGIN IMMEDIATE")
            _migrate(database, path)
            yield database
            database.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        fix = "check the disk, or move the file away to start a new history"
        raise HistoryError(f"{path}: cannot be used ({error}); {fix}") from error


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if not 0 <= version <= SCHEMA_VERSION:
        raise HistoryError(
            f"{path}: is a version {version} history, and this reads {SCHEMA_VERSION}; upgrade talking-avatar"
        )
    database.create_function("name_key", 1, name_key, deterministic=True)
    for reached, statements in enumerate(_MIGRATIONS[version:], version + 1):
        for statement in (*statements, f"PRAGMA user_version = {reached}"):
            database.execute(statement)
