"""Reads a spreadsheet's file as tables of text, and finds their headers."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from visemes import InputError, read_text
from visemes.util.limits import MAX_LINES, MAX_TEXT_BYTES, check_limit

if TYPE_CHECKING:
    from python_calamine import CalamineSheet, CalamineWorkbook

Table = list[list[str]]
_Range = tuple[tuple[int, int], tuple[int, int]]

_WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
SUFFIXES = (".csv", ".tsv", *_WORKBOOKS)
_SEPARATORS = ",;\t|"
# Excel's way to state the separator.
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_CELLS = 20_000_000
_MOST_ROWS_ABOVE_HEADER = 50
FORMULA_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


def read_tables(path: Path, fit: Callable[[Table], int]) -> dict[str, Table]:
    """Each visible worksheet, by its name.

    A text file is one table, under the name "". Its separator is the one whose table gets the highest score from `fit`.
    """
    if _is_workbook(path):
        return dict(_worksheets(path))
    text = read_text(path)
    check_limit(path, "lines", text.count("\n"), MAX_LINES)
    csv.field_size_limit(MAX_TEXT_BYTES)
    stated = _SEPARATOR_LINE.match(text)
    text = text[stated.end() :] if stated else text
    head = text[:65536]
    separator = stated[1] if stated else max(_SEPARATORS, key=lambda one: fit(list(_rows(head, one))))
    table = list(_rows(text, separator))
    # A quote that is never closed swallows every later row, and so it would swallow this added one.
    if list(_rows(text + "\nend", separator))[-1] != ["end"]:
        raise InputError(f'{path}, row {len(table)}: a cell opens with " and is never closed; close it, or delete it')
    return {"": table}


def header_of(table: Table, columns: Callable[[list[str]], dict[str, int]]) -> tuple[int, dict[str, int]]:
    """The row that names most columns, and the index of each. Titles and notes may lie above it."""
    found = enumerate(map(columns, table[:_MOST_ROWS_ABOVE_HEADER]))
    return max(found, key=lambda header: len(header[1]), default=(0, {}))


def columns_in(cells: list[str], headings: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """The index of each column that a row names. `headings` lists each column's possible headings, best first."""
    plain = list(map(plain_heading, cells))
    return {
        column: plain.index(heading)
        for column, choices in headings.items()
        if (heading := next((one for one in choices if one in plain), None))
    }


def plain_heading(heading: str) -> str:
    """The heading without case, accents, spaces, or a remark in brackets."""
    letters = unicodedata.normalize("NFKD", re.sub(r"\(.*?\)|\[.*?\]", "", heading)).casefold()
    return re.sub(r"[\s_*:#.\-\u0300-\u036f\u200b]", "", letters)


def _is_workbook(path: Path) -> bool:
    """A pipe is assumed to be text, since looking at its first bytes would consume them."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(4) in (_ZIP, _OLE)
    return False


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _worksheets(path: Path) -> Iterator[tuple[str, Table]]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as workbook:
            for about in workbook.sheets_metadata:
                if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
                    sheet, merged = _with_merged_cells(workbook, about.name)
                    check_limit(path, "cells", sheet.total_height * sheet.total_width, _MAX_CELLS)
                    rows = sheet.to_python(skip_empty_area=False, preserve_errors=True)
                    table = [list(map(_text, row)) for row in rows]
                    # A name that is merged down several rows belongs to each.
                    for (top, left), (bottom, _) in merged:
                        for row in table[top + 1 : bottom + 1]:
                            row[left : left + 1] = table[top][left : left + 1]
                    yield about.name, table
    except CalamineError as error:
        raise InputError(f"{path}: is damaged or has a password ({error}); save it again as XLSX or CSV") from error


def _with_merged_cells(workbook: "CalamineWorkbook", name: str) -> tuple["CalamineSheet", list[_Range]]:
    from python_calamine import MergedCellsNotSupported

    try:
        sheet = workbook.get_sheet_by_name(name, load_merged_cells=True)
        return sheet, sheet.merged_cell_ranges or []
    except MergedCellsNotSupported:
        return workbook.get_sheet_by_name(name, load_merged_cells=False), []


def _text(cell: object) -> str:
    """A workbook stores a whole number such as 1001 as a float, and a failed formula as an object with a `value`."""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else getattr(cell, "value", cell))
