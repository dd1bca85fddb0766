"""Histories as files to take away."""

import csv
import io
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import astuple

from visemes.util.storage import jsonio

from .attempts import Attempt

FORMAT, VERSION = "avatar-history", 1
_COLUMNS = """version learner attempt time lang text score plain_score word phone heard phone_score phone_plain_score
    verdict added_before added_after stress accent fluency prosody completeness"""


def to_json(learner: str, attempts: Sequence[Attempt]) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "learner": learner, "attempts": list(attempts)}
    return jsonio.encode(document, indent=2)


def to_csv(learner: str, attempts: Sequence[Attempt]) -> bytes:
    """A row for each sound."""
    return class_to_csv({learner: attempts})


def class_to_csv(histories: Mapping[str, Sequence[Attempt]]) -> bytes:
    """The byte-order mark tells Excel that the IPA is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_COLUMNS.split())
    for learner, attempts in histories.items():
        for number, it in enumerate(attempts, 1):
            about = (VERSION, learner, number, it.time, it.lang, it.text, it.score, it.plain_score)
            marks = (it.accent, it.fluency, it.prosody, it.completeness)
            for sound in it.sounds:
                writer.writerow(map(_cell, (*about, *astuple(sound), *marks)))
    return text.getvalue().encode("utf-8-sig")


def _cell(value: str | float | None) -> str | float:
    return "" if value is None else _escaped(value) if isinstance(value, str) else round(value, 2)


def _escaped(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula.

    Spanish and Basque Excel split rows at semicolons, whatever the quotes, so a cell can also start after one.
    """
    return ";".join("'" + part if _is_formula(part) else part for part in cell.split(";"))


def _is_formula(text: str) -> bool:
    return unicodedata.normalize("NFKC", text).lstrip(' \t\r\n"').startswith(("=", "+", "-", "@"))
