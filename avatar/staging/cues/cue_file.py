"""Reads a cue file: a table with a row for each cue. docs/reference/video.md describes the format."""

import os
import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from visemes import InputError

from ...body import Motion
from ...spreadsheets import FORMULA_ERROR, Table, columns_in, header_of, plain_heading, read_tables
from .cue import ACTIONS, Cue, motion_in

FORMAT, VERSION = "avatar-cues", 1
_VERSION_LINE = re.compile(r"[#\s]*avatar[- ]cues\W*(?:version|v)?\s*(\d{1,9})", re.IGNORECASE)
# The headings of each column, in order of preference. An action may also have a column of its own.
_HEADINGS = {
    "at": ("at", "when"),
    "time": ("time", "start"),
    "words": ("words", "word"),
    "cue": ("cue", "action"),
    "value": ("value",),
    "who": ("who", "speaker", "character"),
    "seconds": ("seconds", "duration"),
    **{action: (action,) for action in ACTIONS},
}
_TIME = re.compile(r"(\d{1,6}:){0,2}(\d{1,6}([.,]\d*)?|[.,]\d+)(e[-+]?\d\d?)? ?s?")
_LIKE_A_TIME = re.compile(r"[-+−]?[\d:;.,]*\d[\d:;.,]*( ?([ap]m|ms|min|secs?))?|\d{4}-\d\d-\d\d.*", re.IGNORECASE)
_EXAMPLE = "at,cue,value,who"


def parse_time(text: str) -> float | None:
    """Seconds, M:SS or H:MM:SS, with a decimal point or comma. None for anything else."""
    # An East Asian keyboard types full-width digits.
    if not _TIME.fullmatch(text := unicodedata.normalize("NFKC", text).lower()):
        return None
    parts = text.rstrip("s ").replace(",", ".").split(":")
    return sum(float(part) * 60**place for place, part in enumerate(reversed(parts)))


def read_cues(path: str | os.PathLike[str]) -> list[Cue]:
    """From CSV, TSV or the first worksheet that has the header. A mistake raises InputError, with its line."""
    path = Path(path)
    tables = read_tables(path, fit=lambda table: len(header_of(table, _columns)[1]))
    for name, table in tables.items():
        top, columns = header_of(table, _columns)
        _check_version(path, table[: top or 1])
        if columns:
            return list(_cues(path, name, table, top, columns))
    raise InputError(f"{path}: has no header that names a time and a cue; begin it with the line {_EXAMPLE}")


def _check_version(path: Path, above_header: Table) -> None:
    for row in above_header:
        if (stated := _VERSION_LINE.match(" ".join(row))) and int(stated[1]) != VERSION:
            fix = "upgrade talking-avatar" if int(stated[1]) > VERSION else f"write {FORMAT} {VERSION}"
            raise InputError(f"{path}: is a version {stated[1]} cue file, and this reads {VERSION}; {fix}")


def _columns(cells: list[str]) -> dict[str, int]:
    columns = columns_in(cells, _HEADINGS)
    # A "cue" column without values only numbers the rows.
    if "value" not in columns:
        columns.pop("cue", None)
    return columns if columns.keys() & {"at", "time", "words"} and columns.keys() & {"cue", *ACTIONS} else {}


def _cues(path: Path, worksheet: str, table: Table, top: int, columns: dict[str, int]) -> Iterator[Cue]:
    @cache
    def motion(name: str) -> Motion | None:
        file = path.parent / name.replace("\\", "/")
        return motion_in(file.parent, file.name)

    header, line = table[top], 1
    for number, cells in enumerate(table):
        place = f"{path}, row {number + 1}" if worksheet else f"{path}, line {line}"
        line += 1 + sum(cell.count("\n") for cell in cells)
        given = {column: cells[index].strip() for column, index in columns.items() if index < len(cells)}
        if number == top:
            plain = list(map(plain_heading, header))
            if twice := [header[index] for index in columns.values() if plain.count(plain[index]) > 1]:
                raise InputError(f"{place}: has two columns headed {twice[0]!r}; keep one")
        is_comment = "".join(cells).lstrip().startswith("#") and not FORMULA_ERROR.fullmatch(cells[0].strip())
        if number <= top or is_comment or not any(given.values()) or _columns(cells) == columns:
            continue
        if any(map(str.strip, cells[len(header) :])):
            raise InputError(f"{place}: has more cells than the header; put quotes around a text with the separator")
        if failed := next(filter(FORMULA_ERROR.fullmatch, given.values()), None):
            raise InputError(f"{place}: a cell is {failed}; correct the formula")
        actions = [(action, given[action]) for action in ACTIONS if given.get(action)]
        # If each action has its own column, a row may hold just a line of the script, with no cue.
        if given.get("cue") or given.get("value") or ("cue" in columns and not actions):
            actions.append((given.get("cue", ""), given.get("value", "")))
        for action, value in actions:
            try:
                file = motion(value) if action.casefold() == "motion" else None
                at, seconds = _moment(given), _seconds(given.get("seconds", ""))
            except InputError as error:
                raise InputError(f"{place}: {error}") from error
            # A program that writes a column with empty cells may write the person 1 as 1.0.
            who = re.sub(r"^(\d)[.,]0+$", r"\1", given.get("who", ""))
            yield Cue(at, action, file or value, who, seconds, place)


def _moment(given: dict[str, str]) -> float | str:
    if not (text := given.get("time") or given.get("at")):
        if not given.get("words"):
            raise InputError("the cue has no time; give seconds, M:SS or words that are said")
        return given["words"]
    if (time := parse_time(text)) is not None:
        return time
    if given.get("time") or _LIKE_A_TIME.fullmatch(text):
        raise InputError(f"{text[:60]!r} is not a time; give seconds, M:SS or H:MM:SS, such as 2.5 or 1:05")
    return text


def _seconds(text: str) -> float | None:
    if text and parse_time(text) is None:
        raise InputError(f"{text[:60]!r} is not a number of seconds; give one such as 2.5, or leave the cell empty")
    return parse_time(text)
