"""A learner's history as a file to take away."""

import csv
import io
import unicodedata
from collections.abc import Sequence

from visemes.util import jsonio

from .history import Attempt

FORMAT, VERSION = "avatar-history", 1
_COLUMNS = "version learner attempt time lang text score plain_score word phone heard phone_score phone_plain_score"


def to_json(learner: str, attempts: Sequence[Attempt]) -> bytes:
    document = {"format": FORMAT, "version": VERSION, "learner": learner, "attempts": list(attempts)}
    return jsonio.encode(document, indent=2)


def to_csv(learner: str, attempts: Sequence[Attempt]) -> bytes:
    """A row for each sound. The byte-order mark tells Excel that the IPA is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(_COLUMNS.split())
    for number, it in enumerate(attempts, 1):
        about = (VERSION, learner, number, it.time, it.lang, it.text, it.score, it.plain_score)
        for sound in it.sounds:
            cells = (*about, sound.word, sound.phone, sound.heard or "", sound.score, sound.plain_score)
            writer.writerow(_inert(cell) if isinstance(cell, str) else round(cell, 2) for cell in cells)
    return text.getvalue().encode("utf-8-sig")


def _inert(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula.

    Spanish and Basque Excel split rows at semicolons, whatever the quotes, so a cell can also start after one.
    """
    return ";".join("'" + part if _is_formula(part) else part for part in cell.split(";"))


def _is_formula(text: str) -> bool:
    return unicodedata.normalize("NFKC", text).lstrip(' \t\r\n"').startswith(("=", "+", "-", "@"))
