"""A lens's zoom table: how wide it sees at each count of its zoom encoder."""

import csv
import io
import math
import re
import unicodedata
from itertools import pairwise, zip_longest
from typing import Annotated, Literal

import msgspec
import numpy as np

import visemes

ASPECT = 16 / 9
MAX_ROWS = 20_000
MAX_BYTES = 2_000_000
# These leave room for titles, notes, empty rows and a lens maker's other columns.
_MAX_LINES, _MAX_COLUMNS = 2 * MAX_ROWS + 1000, 100
_MAX_ZOOM = 2**24 - 1

Unit = Literal["horizontal", "vertical", "focal"]
_RANGES: dict[Unit, tuple[float, float]] = {"horizontal": (0.1, 170), "vertical": (0.1, 170), "focal": (1, 5000)}
_VIEW = (
    r"fov|view|angle|[aá]ngulo|angolo|angelu|winkel|sichtfeld|blickfeld|campo|champ|hoek|угол|画角|视场|视角"
    r"|(?<![a-z])(?:deg|grad|gradu)|°|horiz|verti[ck]"
)
_HEADINGS: dict[Unit, str] = {
    "horizontal": r"horiz|orizz|h[ _.-]?fov|fov\W*_?[hx]\b|水平|гориз",
    "vertical": r"[vb]erti[ck]|v[ _.-]?fov|fov\W*_?[vy]\b|垂直|вертик",
    "focal": r"fo[ck]al|brennweite|brandpunt|brännvidd|ogniskow|фокусн|焦点距離|焦距|\be?fl\b"
    r"|(?<![a-z])(?:mm|мм)\b|mill?[ií]m",
}
_UNIT = re.compile(
    r"[(\[]?(?:in |en )?(?:|-|#|°|mm|cm|mill?[ií]m\w+|deg\w*|grad\w*|rad\w*|counts?|raw|ticks|steps|units?)[)\]]?"
)
_OTHER_UNIT = r"\b(?:cm|centim\w+|rad|radians?|inch(?:es)?)\b|%"
_NUMBER = re.compile(r"([+-]?(?:0x[0-9a-f]+|[\d.,]*\d[\d.,]*(?:e[+-]?\d+)?))(?:°|deg(?:rees)?|mm)?")
_MARKS = {".", ","}
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*")
_FIX = "Give two columns: the zoom count, and the horizontal field of view in degrees or the focal length in mm"


class ZoomTable(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """Each row is a count and a field of view in degrees, or a focal length in millimetres."""

    unit: Unit
    rows: Annotated[tuple[tuple[int, float], ...], msgspec.Meta(min_length=1, max_length=MAX_ROWS)]

    def __post_init__(self) -> None:
        lowest, highest = _RANGES[self.unit]
        if not all(0 <= zoom <= _MAX_ZOOM and lowest <= value <= highest for zoom, value in self.rows):
            raise ValueError(f"Counts must be from 0 to {_MAX_ZOOM}, and values from {lowest} to {highest}")
        if any(before[0] >= after[0] for before, after in pairwise(self.rows)):
            raise ValueError("The counts must rise from row to row")


class Lens:
    def __init__(self, table: ZoomTable, *, sensor_width: float) -> None:
        self._zooms, self._values = np.array(table.rows, float).T.copy()
        self._unit, self._sensor_width = table.unit, sensor_width

    def view(self, zoom: float) -> float:
        """Degrees across the picture. Between rows the table's own unit changes evenly, and past its ends it holds."""
        value = float(np.interp(zoom, self._zooms, self._values))
        if self._unit == "horizontal":
            return value
        half = self._sensor_width / value / 2 if self._unit == "focal" else ASPECT * math.tan(math.radians(value / 2))
        return 2 * math.degrees(math.atan(half))


def read_zoom_table(data: bytes, *, name: str) -> ZoomTable:
    """CSV as spreadsheets save it, with or without a title and headings."""
    if len(data) > MAX_BYTES:
        raise visemes.InputError(f"{name}: is over {MAX_BYTES // 10**6} MB. Keep at most {MAX_ROWS} rows.")
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise visemes.InputError(f"{name}: is a spreadsheet's own file. Save it as CSV.")
    lines = _lines(visemes.decode_text(data, name=name), name)
    first = next((at for at, (_, cells) in enumerate(lines) if _is_data(cells)), None)
    if first is None:
        raise visemes.InputError(f"{name}: has no row of two numbers. {_FIX}.")
    first_data_row = lines[first]
    # A broken row at the top is not a heading.
    leading = next(at for at, cell in enumerate(first_data_row[1]) if _digits(cell))
    while first and len(above := lines[first - 1][1]) > 1 and _digits(_cell(above, leading)):
        first -= 1
    headings = _headings([cells for _, cells in lines[:first]], first_data_row[1])
    zoom_column, value_column, stated_unit = _columns(headings, first_data_row, name)
    _refuse_split_numbers(lines[first:], name)
    # Notes may follow the table, but a row with a number in either column is meant as a row.
    pairs = [(line, _cell(cells, zoom_column), _cell(cells, value_column)) for line, cells in lines[first:]]
    pairs = [pair for pair in pairs if _digits(pair[1]) or _digits(pair[2])]
    if not 0 < len(pairs) <= MAX_ROWS:
        raise visemes.InputError(f"{name}: has {len(pairs)} rows under its headings. Give from 1 to {MAX_ROWS}.")
    zooms, values = _numbers([pair[1] for pair in pairs], [pair[2] for pair in pairs], stated_unit)
    unit = stated_unit or _unstated_unit(_cell(headings, value_column), zooms, values, name)

    rows: dict[int, float] = {}
    lowest, highest = _RANGES[unit]
    for (line, zoom_text, value_text), zoom, value in zip(pairs, zooms, values, strict=True):
        if not (0 <= zoom <= _MAX_ZOOM and zoom.is_integer()):
            cause = f"the zoom {zoom_text[:40]!r} is not a whole count from 0 to {_MAX_ZOOM}. Copy it from the desk"
        elif not lowest <= value <= highest:
            cause = f"{value_text[:40]!r} is not a number from {lowest} to {highest}. {_FIX}"
        elif rows.setdefault(int(zoom), value) != value:
            cause = f"the zoom {zoom:.0f} has a second, different value. Keep one"
        else:
            continue
        raise visemes.InputError(f"{name}: line {line}: {cause}.")
    return ZoomTable(unit, tuple(sorted(rows.items())))


def _lines(text: str, name: str) -> list[tuple[int, list[str]]]:
    """Numbered rows, cut at the separator that gives most rows of numbers. A comma may be a decimal mark instead."""
    text, candidates = unicodedata.normalize("NFKC", text.replace("º", "°")).rstrip("\n\t ,;"), []
    if text.count("\n") > _MAX_LINES:
        raise visemes.InputError(f"{name}: has over {_MAX_LINES} lines. Keep at most {MAX_ROWS} rows.")
    for separator in "\t;|, ":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip().lower() for cell in cells[:_MAX_COLUMNS]]) for cells in reader]
        except csv.Error:
            continue
        candidates.append([(line, cells) for line, cells in rows if any(cells) and not cells[0].startswith("#")])
    if not candidates:
        raise visemes.InputError(f"{name}: is not a table. {_FIX}.")
    return max(candidates, key=lambda lines: sum(_is_data(cells) for _, cells in lines))


def _cell(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def _is_data(cells: list[str]) -> bool:
    return sum(bool(_digits(cell)) for cell in cells) >= 2


def _headings(above: list[list[str]], first_row: list[str]) -> list[str]:
    """Each column's heading, with its unit from a row of units or from its first cell."""
    units = above.pop() if above and all(map(_UNIT.fullmatch, above[-1])) else []
    names = next((cells for cells in reversed(above) if sum(map(bool, cells)) > 1), [])
    suffixes = ["".join(re.findall(r"(?:°|deg\w*|mm)$", cell)) for cell in first_row]
    return [" ".join(filter(None, parts)) for parts in zip_longest(names, units, suffixes)]


def _refuse_split_numbers(lines: list[tuple[int, list[str]]], name: str) -> None:
    """Refuses a row in which an unquoted number such as 15,100 was split into two cells."""
    widths = [sum(bool(_digits(cell)) for cell in cells) for _, cells in lines]
    usual = min((width for width in widths if width > 1), default=0)
    for (line, cells), width in zip(lines, widths, strict=True):
        if width > usual and any(re.fullmatch(r"\d{1,3} \d{3}(\.\d+)?", f"{a} {b}") for a, b in pairwise(cells)):
            raise visemes.InputError(
                f"{name}: line {line}: has more numbers than other rows. Write thousands without a separator."
            )


def _columns(headings: list[str], first: tuple[int, list[str]], name: str) -> tuple[int, int, Unit | None]:
    """The indexes of the zoom column and of the value column, and the value's unit if a heading states it."""
    line, cells = first
    numeric = [at for at, cell in enumerate(cells) if _digits(cell)]

    def headed(pattern: str) -> list[int]:
        return [at for at, heading in enumerate(headings) if re.search(pattern, heading)]

    horizontal, vertical, focal = (headed(pattern) for pattern in _HEADINGS.values())
    plain = [at for at in headed(_VIEW) if at not in vertical + headed("diag")]
    choices: list[tuple[int, Unit]] = [(at, "horizontal") for at in horizontal + plain]
    choices += [(at, "vertical") for at in vertical] + [(at, "focal") for at in focal]
    others = [at for at in numeric if at not in dict(choices)]
    zooms = [at for at in headed("zoom|encoder|count|raw") if at not in dict(choices)]
    if choices and choices[0][0] in headed(_OTHER_UNIT):
        raise visemes.InputError(f"{name}: {headings[choices[0][0]][:40]!r} is in another unit. {_FIX}.")
    if choices and (zooms or len(others) == 1):
        return (zooms or others)[0], *choices[0]
    if len(numeric) != 2 or headed("diag"):
        raise visemes.InputError(f'{name}: line {line}: cannot tell its columns. {_FIX}, headed "zoom" and "fov".')
    zoom, value = numeric[::-1] if zooms == numeric[1:] else numeric
    return zoom, value, None


def _unstated_unit(heading: str, zooms: list[float], values: list[float], name: str) -> Unit:
    """Counts mostly rise toward the long end, so values that fall are angles. Values that rise could be either."""
    ordered = [value for _, value in sorted(zip(zooms, values, strict=True))]
    if not heading or not ordered[-1] > ordered[0]:
        return "horizontal"
    if ordered[-1] > _RANGES["horizontal"][1]:
        return "focal"
    raise visemes.InputError(
        f'{name}: cannot tell whether {heading[:40]!r} is in degrees or millimetres. Head it "fov" or "focal length".'
    )


def _numbers(zooms: list[str], values: list[str], unit: Unit | None) -> tuple[list[float], list[float]]:
    """Parses both columns.

    A point or comma before three digits separates thousands, unless other cells show that it is the decimal mark.
    """
    in_zooms, in_values = _decimal_marks(zooms), _decimal_marks(values)
    in_zooms |= {mark for mark in in_values if all(mark in zoom for zoom in zooms)}
    counts = [_number(zoom, group_marks=_MARKS - in_zooms) for zoom in zooms]
    plain, grouped = ([_number(value, group_marks=marks) for value in values] for marks in (set(), _MARKS - in_values))
    # Only a focal length can reach a thousand, and it must be monotonic in the zoom.
    as_plain, as_grouped = _direction(counts, plain), _direction(counts, grouped)
    is_better = as_grouped != as_plain if unit == "focal" else unit is None and not as_plain
    return counts, grouped if is_better and as_grouped and max(grouped) <= _RANGES["focal"][1] else plain


def _direction(zooms: list[float], values: list[float]) -> int:
    """1 if the values only rise with the zoom, -1 if they only fall, and otherwise 0."""
    steps = np.diff([value for _, value in sorted(zip(zooms, values, strict=True))])
    return int((steps >= 0).all()) - int((steps <= 0).all())


def _decimal_marks(cells: list[str]) -> set[str]:
    numbers = (number for number in map(_digits, cells) if not _GROUPED.fullmatch(number))
    return {mark for number in numbers for mark in re.findall(r"([.,])\d*$", number)}


def _digits(cell: str) -> str:
    found = len(cell) < 50 and _NUMBER.fullmatch(re.sub(r"[\s'’]", "", cell))
    return found[1] if found else ""


def _number(cell: str, *, group_marks: set[str]) -> float:
    """NaN if it is none. With two kinds of mark, the last is the decimal one."""
    text = _digits(cell)
    grouped = _GROUPED.fullmatch(text)
    if grouped and (grouped[1] in group_marks or grouped[2]):
        text = text.replace(grouped[1], "")
    elif "." in text and "," in text:
        text = text.replace(min(".,", key=text.rindex), "")
    try:
        return float(int(text, 16)) if "x" in text else float(text.replace(",", "."))
    except ValueError:
        return math.nan
