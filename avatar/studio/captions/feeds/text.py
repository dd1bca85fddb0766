"""The changes of the rows on screen, as the bytes that an inserter takes."""

import unicodedata
from collections.abc import Iterator

from ..roll_up import Row, Rows

# CEA-608 puts accented letters in the place of some ASCII characters, and so lacks those.
_CEA_608 = str.maketrans(
    {
        **dict.fromkeys("\\^_`|~", " "),
        **dict(zip("*{}‘’“”«»–—", '-()\'\'""""--', strict=True)),
        **dict(zip("áéíóúç÷Ññ", "*\\^_`{|}~", strict=True)),
        **{"ß": "ss", "œ": "oe", "æ": "ae", "€": "EUR"},
    }
)


def _additions(before: Rows, rows: Rows) -> Iterator[tuple[Row, str, bool]]:
    """Each row that has new words, those words, and whether they begin it."""
    shown = {row.id: row.text for row in before}
    for row in rows:
        if words := row.text[len(shown.get(row.id, "")) :].strip():
            yield row, words, row.id not in shown


def _is_erased(before: Rows, rows: Rows) -> bool:
    """Whether a row has gone without a new one pushing it off."""
    old, new = ({row.id for row in each} for each in (before, rows))
    return bool(old - new) and not new - old


class PlainText:
    """UTF-8. A space follows each word and CR LF each row. An empty line says that the screen was erased."""

    opening = b""
    _line_end, _wraps_by_itself = "\r\n", False

    def __init__(self) -> None:
        self._rows: Rows = ()
        self._speaker = ""
        self._is_row_open = False

    def encode(self, rows: Rows) -> bytes:
        before, self._rows, text = self._rows, rows, ""
        if _is_erased(before, rows):
            text, self._is_row_open = self._end_of_row() + self._erasure(), False
        for row, words, begins_row in _additions(before, rows):
            is_new_speaker = self._speaker not in ("", row.speaker)
            if begins_row and (is_new_speaker or not self._wraps_by_itself):
                text += self._end_of_row() + (">> " if is_new_speaker and self._wraps_by_itself else "")
            text += f"{words} "
            self._speaker, self._is_row_open = row.speaker, True
        return self._bytes(text)

    def _end_of_row(self) -> str:
        return self._line_end if self._is_row_open else ""

    def _erasure(self) -> str:
        return self._line_end

    def _bytes(self, text: str) -> bytes:
        return text.encode()


class ControlA(PlainText):
    """The real-time mode of EEG's encoders. They break the rows, at CEA-608's 32 characters."""

    _line_end, _wraps_by_itself = "\r", True

    def __init__(self, channel: str, rows: int) -> None:
        super().__init__()
        self.opening = f"\x03\x012 {channel} {rows} word\r".encode()
        self._row_count = rows

    def _erasure(self) -> str:
        return self._line_end * self._row_count

    def _bytes(self, text: str) -> bytes:
        # The accent of any other letter is dropped.
        return unicodedata.normalize("NFKD", text.translate(_CEA_608)).encode("ascii", "ignore")
