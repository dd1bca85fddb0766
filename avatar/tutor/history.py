"""Each learner's attempts, in SQLite. docs/trainer.md has the schema."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import astuple, dataclass
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path

import visemes

from .lessons import check_language, tidy

MAX_NAME_CHARACTERS = 80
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
# The statements that bring a history from each version to the next. A new one starts at 0.
_MIGRATIONS = (_FIRST_SCHEMA, ("ALTER TABLE attempts ADD COLUMN recognizer TEXT",))
SCHEMA_VERSION = len(_MIGRATIONS)


class HistoryError(visemes.InputError):
    """The database cannot be used. The message says why."""


@dataclass(frozen=True)
class Sound:
    word: str
    phone: str
    heard: str | None  # None if it was left out
    score: float
    plain_score: float


@dataclass(frozen=True)
class Attempt:
    time: str  # ISO 8601, in UTC
    lang: str
    text: str
    score: float
    plain_score: float
    sounds: tuple[Sound, ...]
    recognizer: str | None = None  # the id of the model that scored it. Attempts from before ids have none

    @classmethod
    def of(cls, report: "visemes.Report", plain: "visemes.Report", *, lang: str) -> "Attempt":
        """An attempt made now, from the calibrated and the plain report of one recording."""
        sounds = tuple(
            Sound(word.word, phone.phone, phone.heard, phone.score, plain_phone.score)
            for word, plain_word in zip(report.words, plain.words, strict=True)
            for phone, plain_phone in zip(word.phones, plain_word.phones, strict=True)
        )
        now = datetime.now(UTC).isoformat(timespec="seconds")
        return cls(now, check_language(lang), report.text, report.score, plain.score, sounds, report.recognizer)


def check_name(learner: str) -> str:
    name = tidy(learner)
    if not 0 < len(name) <= MAX_NAME_CHARACTERS:
        raise visemes.InputError(f"A learner's name must have 1 to {MAX_NAME_CHARACTERS} characters.")
    return name


class History:
    """Any number of threads and processes may share a folder. Nothing is written there before the first attempt."""

    def __init__(self, data_dir: Path) -> None:
        self.path = data_dir / "history.sqlite3"

    def add(self, learner: str, attempt: Attempt) -> None:
        """When this returns, the attempt is on the disk."""
        row = (
            check_name(learner),
            attempt.time,
            attempt.lang,
            attempt.text,
            attempt.score,
            attempt.plain_score,
            attempt.recognizer,
        )
        with self._transaction(create=True) as database:
            number = database.execute("INSERT INTO attempts VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid
            sounds = [(number, position, *astuple(sound)) for position, sound in enumerate(attempt.sounds)]
            database.executemany("INSERT INTO sounds VALUES (?, ?, ?, ?, ?, ?, ?)", sounds)

    def attempts(self, learner: str, *, lang: str | None = None) -> list[Attempt]:
        """Oldest first."""
        with self._transaction() as database:
            rows = database.execute(
                """SELECT id, time, lang, text, attempts.score, attempts.plain_score, recognizer,
                    word, phone, heard, sounds.score, sounds.plain_score
                FROM attempts LEFT JOIN sounds ON attempt = id
                WHERE learner = ? AND lang = coalesce(?, lang) ORDER BY id, position""",
                (check_name(learner), lang),
            ).fetchall()
        return [
            Attempt(
                time, language, text, score, plain, tuple(Sound(*row[7:]) for row in group if row[8] is not None), model
            )
            for (_, time, language, text, score, plain, model), group in groupby(rows, lambda row: row[:7])
        ]

    def learners(self) -> list[str]:
        with self._transaction() as database:
            return [name for (name,) in database.execute("SELECT DISTINCT learner FROM attempts ORDER BY learner")]

    def delete(self, learner: str) -> int:
        """Overwrites all that is kept of a learner, and gives the number of attempts."""
        with self._transaction() as database:
            return database.execute("DELETE FROM attempts WHERE learner = ?", (check_name(learner),)).rowcount

    @contextmanager
    def _transaction(self, *, create: bool = False) -> Iterator[sqlite3.Connection]:
        try:
            if create:
                self.path.parent.mkdir(parents=True, exist_ok=True)
            place = self.path if create or self.path.exists() else ":memory:"
            with closing(sqlite3.connect(place, timeout=_LOCK_SECONDS, isolation_level=None)) as database:
                # The journal is the default one: a write-ahead log would keep copies of what was deleted.
                for setting in ("foreign_keys = ON", "secure_delete = ON", "synchronous = EXTRA", "fullfsync = ON"):
                    database.execute(f"PRAGMA {setting}")
                # A transaction that starts by reading cannot wait for its turn to write.
                database.execute("BEGIN IMMEDIATE")
                self._prepare(database)
                yield database
                database.execute("COMMIT")
        except (sqlite3.Error, OSError) as error:
            fix = "check the disk, or move the file away to start a new history"
            raise HistoryError(f"{self.path}: cannot be used ({error}); {fix}") from error

    def _prepare(self, database: sqlite3.Connection) -> None:
        (version,) = database.execute("PRAGMA user_version").fetchone()
        if not 0 <= version <= SCHEMA_VERSION:
            raise HistoryError(
                f"{self.path}: is a version {version} history, and this reads {SCHEMA_VERSION}; upgrade talking-avatar"
            )
        for reached, statements in enumerate(_MIGRATIONS[version:], version + 1):
            for statement in (*statements, f"PRAGMA user_version = {reached}"):
                database.execute(statement)
