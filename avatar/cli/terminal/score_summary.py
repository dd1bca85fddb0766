"""A pronunciation report as a person reads it in a terminal."""

import os
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Self

from .messages import printable

if TYPE_CHECKING:
    from visemes import Report, WordScore

# Parameters of ANSI's Select Graphic Rendition.
_BOLD, _FAINT = "1", "2"
_COLOURS = {"right": "32", "unsure": "33", "wrong": "31"}
_POOR_BELOW, _GOOD_FROM = 7, 8
# Symbols for the three verdicts, and for the full and the empty part of a bar.
_SYMBOLS, _ASCII_SYMBOLS = "✓?✗━─", "+?x#."
_INDENT, _BAR = "  ", 10
_WIDEST, _NARROWEST_COLUMN, _WIDEST_COLUMN = 110, 24, 22
# Of a longer text, only the words that need work are listed.
_MOST_LISTED = 12


class _Text(NamedTuple):
    text: str
    style: str = ""


@dataclass(frozen=True)
class Summary:
    """Writes reports for a terminal. It is created in the main process, which has the terminal, and sent to workers."""

    width: int
    has_colour: bool
    encoding: str
    folder: Path

    @classmethod
    def for_terminal(cls) -> Self:
        # The old console of Windows prints escape codes as they are.
        is_able = os.environ.get("TERM") != "dumb" and (sys.platform != "win32" or "WT_SESSION" in os.environ)
        width = min(shutil.get_terminal_size().columns, _WIDEST)
        return cls(width, is_able and not os.environ.get("NO_COLOR"), sys.stdout.encoding, Path.cwd())

    def write(self, report: "Report", recording: Path, file: BinaryIO) -> None:
        name = recording.relative_to(self.folder) if recording.is_relative_to(self.folder) else recording
        lines = [self._styled([_Text(str(name), _BOLD)]), *self._body(report), "", ""]
        file.write("\n".join(lines).encode(self.encoding, "backslashreplace"))

    def _body(self, report: "Report") -> Iterator[str]:
        is_judged = not report.mismatch and report.problem not in ("silence", "noise")
        colours = [_COLOURS[word.verdict] if is_judged and word.verdict != "right" else "" for word in report.words]
        yield from self._row([], map(_Text, (word.word for word in report.words), colours))
        if report.advice:
            yield ""
            yield from self._row([], _split(report.advice, _COLOURS["unsure"]))
        if is_judged:
            yield ""
            yield from self._marks(report)
            yield from self._words([word for word in report.words if word.phones])

    def _marks(self, report: "Report") -> Iterator[str]:
        rows = [("Pronunciation", report.score, _counted(report.words))]
        rows += [(name.capitalize(), getattr(report, name), reason.text) for name, reason in report.reasons.items()]
        for label, mark, reason in rows:
            colour = _COLOURS["wrong" if mark < _POOR_BELOW else "unsure" if mark < _GOOD_FROM else "right"]
            full, empty, length = self._symbols()[3], self._symbols()[4], round(mark)
            head = [_Text(f"{label:14}"), _Text(f"{mark:4.1f}  ", _BOLD), _Text(full * length, colour)]
            yield from self._row([*head, _Text(empty * (_BAR - length) + "  ", _FAINT)], _split(reason))

    def _words(self, words: Sequence["WordScore"]) -> Iterator[str]:
        listed = [word for word in words if len(words) <= _MOST_LISTED or word.verdict != "right"]
        if not listed:
            return
        names = [[_Text(word.word)] for word in listed]
        sounds = [list(_sounds(word)) for word in listed]
        name_width, sound_width = (min(max(map(_width, column)), _WIDEST_COLUMN) for column in (names, sounds))
        yield ""
        for word, name, phones in zip(listed, names, sounds, strict=True):
            colour, symbol = _COLOURS[word.verdict], self._symbols()[list(_COLOURS).index(word.verdict)]
            head = [_Text(f"{symbol} ", colour), *_padded(name, name_width), _Text(f"{word.score:4.1f}  ", colour)]
            yield from self._row([*head, *_padded(phones, sound_width)], _split("; ".join(_faults(word))))

    def _row(self, head: list[_Text], words: Iterable[_Text]) -> Iterator[str]:
        """The words wrap beside the head, or below it in a narrow terminal."""
        line, margin = [_Text(_INDENT), *head], len(_INDENT) + _width(head)
        is_below = bool(head) and self.width - margin < _NARROWEST_COLUMN
        margin = 2 * len(_INDENT) if is_below else margin
        for number, word in enumerate(words):
            if _width([*line, word]) > self.width if number else is_below:
                yield self._styled(line)
                line = [_Text(" " * margin)]
            line += [word, _Text(" ")]
        yield self._styled(line)

    def _styled(self, line: Iterable[_Text]) -> str:
        """Every text passes through here, so none can hold an escape code of its own."""
        parts = ((printable(text), style if self.has_colour else "") for text, style in line if text)
        return "".join(f"\x1b[{style}m{text}\x1b[0m" if style else text for text, style in parts).rstrip()

    def _symbols(self) -> str:
        return (
            _SYMBOLS if _SYMBOLS.encode(self.encoding, "replace").decode(self.encoding) == _SYMBOLS else _ASCII_SYMBOLS
        )


def _counted(words: Sequence["WordScore"]) -> str:
    verdicts = [word.verdict for word in words if word.phones]
    wrong, unsure = verdicts.count("wrong"), verdicts.count("unsure")
    if wrong:
        return (
            f"{wrong} of {len(verdicts)} {'words' if verdicts[1:] else 'word'} {'need' if wrong > 1 else 'needs'} work."
        )
    if unsure:
        return f"No sound was clearly wrong, but {unsure} {'words are' if unsure > 1 else 'word is'} in doubt."
    return "Every word was said well."


def _sounds(word: "WordScore") -> Iterator[_Text]:
    yield _Text("/", _FAINT)
    for phone in word.phones:
        yield _Text(phone.phone, _FAINT if phone.verdict == "right" else f"{_BOLD};{_COLOURS[phone.verdict]}")
    yield _Text("/", _FAINT)


def _faults(word: "WordScore") -> Iterator[str]:
    if all(phone.heard is None for phone in word.phones):
        yield "left out"
        return
    if word.stress and word.stress.is_wrong and word.stress.heard is not None:
        yield f"stressed {word.stress.shown(word.stress.heard)}, not {word.stress.shown(word.stress.expected)}"
    for phone in word.phones:
        if phone.heard is None:
            yield f"/{phone.phone}/ was left out"
        elif phone.heard != phone.phone:
            yield f"/{phone.phone}/ sounded like /{phone.heard}/"
        elif phone.verdict == "wrong":
            yield f"/{phone.phone}/ was unclear"
    for added in word.added:
        is_last = added.before == len(word.phones)
        yield f"/{added.phone}/ was added {'at the end' if is_last else f'before /{word.phones[added.before].phone}/'}"
    unsure = [f"/{phone.phone}/" for phone in word.phones if phone.verdict == "unsure"]
    if word.stress and word.stress.heard is None and word.verdict == "unsure":
        unsure.append(f"the stress of {word.stress.shown(word.stress.expected)}")
    if unsure:
        yield f"unsure of {', '.join(unsure)}"


def _split(sentence: str, style: str = "") -> list[_Text]:
    return [_Text(word, style) for word in sentence.split()]


def _padded(parts: list[_Text], width: int) -> list[_Text]:
    return [*parts, _Text(" " * (max(width - _width(parts), 0) + 2))]


def _width(parts: Iterable[_Text]) -> int:
    """In the terminal's cells."""
    letters = (letter for part in parts for letter in printable(part.text) if not unicodedata.combining(letter))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)
