"""Sheets of lines: a row for each recording. docs/reference/exports.md describes them."""

import os
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from visemes import InputError

from ...spreadsheets import FORMULA_ERROR, SUFFIXES, columns_in, header_of, plain_heading, read_tables
from ..terminal import messages

# The headings of each column, in order of preference.
_HEADINGS = {
    "audio": ("audio", "audiofile", "audiopath", "recording", "filename", "file", "wav"),
    "text": ("text", "transcript", "dialogue", "dialog", "script"),
    "lang": ("lang", "language", "locale"),
    "emotion": ("emotion",),
    "character": ("character",),
}


@dataclass(frozen=True)
class Row:
    """`place` names it in messages. A cell that is empty or absent is ""."""

    sheet: Path
    place: str
    audio: str = ""
    text: str = ""
    lang: str = ""
    emotion: str = ""
    character: str = ""

    def path(self, cell: str) -> Path:
        """A file's name is relative to the sheet, or else to the working folder. It may have Windows' separators."""
        names = [unicodedata.normalize(form, cell.replace("\\", "/")) for form in ("NFC", "NFD")]
        places = [folder / name for folder in (self.sheet.parent, Path()) for name in (*names, cell)]
        return next(filter(os.path.exists, places), places[0])


def is_sheet(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES and not os.path.isdir(path)  # noqa: PTH112 (Path raises on a long name)


def read_rows(path: Path, on_error: Callable[[Exception], None]) -> Iterator[Row]:
    """The rows of every worksheet that has a header. A row that cannot be read goes to `on_error`."""
    tables = read_tables(path, fit=lambda table: len(header_of(table, _columns)[1]))
    headers = {name: found for name, table in tables.items() if (found := header_of(table, _columns))[1]}
    if not headers:
        raise InputError(f'{path}: has no column headed "audio"; add a header row, such as audio,text,lang')
    if not any(any(map(str.strip, row)) for name, (top, _) in headers.items() for row in tables[name][top + 1 :]):
        raise InputError(f"{path}: has no rows below its header; add one for each recording")
    for name, (top, columns) in headers.items():
        where, header = f"{path}, {name}" if len(tables) > 1 else str(path), tables[name][top]
        for column, index in columns.items():
            if list(map(plain_heading, header)).count(plain_heading(header[index])) > 1:
                messages.warning(f"{where}: has several columns for {column}; the first is used")
        for number, cells in enumerate(tables[name][top + 1 :], top + 2):
            given = {column: cells[index].strip() for column, index in columns.items() if index < len(cells)}
            if not any(given.values()) or _columns(cells) == columns:
                continue
            row = Row(path, f"{where}, row {number}", **given)
            if problem := _problem(given, has_extra_cells=any(map(str.strip, cells[len(header) :]))):
                on_error(InputError(f"{row.place}: {problem}"))
            else:
                yield row


def _problem(given: dict[str, str], *, has_extra_cells: bool) -> str | None:
    if has_extra_cells:
        return "has more cells than the header; put quotes around a text that holds the separator"
    if not given.get("audio"):
        return "names no recording; fill in its audio cell"
    for column, cell in given.items():
        if FORMULA_ERROR.fullmatch(cell):
            return f"its {column} is {cell}; correct the formula"
    return None


def _columns(cells: list[str]) -> dict[str, int]:
    columns = columns_in(cells, _HEADINGS)
    return columns if "audio" in columns else {}
