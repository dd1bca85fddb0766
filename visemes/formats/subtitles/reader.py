"""Reads the cues of SubRip (SRT) and WebVTT files."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...util.errors import InputError
from ...util.limits import MAX_LINES, check_limit

_TIME = r"(?:\d+:)?\d{1,2}:\d{1,2}(?:[.,:]\d+)?"
_TIMING = re.compile(rf"{_TIME}\s*-->\s*{_TIME}(?:\s.*)?")
_TIMES = re.compile(_TIME)
_LIKE_TIMING = re.compile(
    r"[\w:.,]{,30}\d:\d[\w:.,]{,30}\s*(-*[-–—]\s*>|→)|.*-->\s*\d+:\d|\d+:\d\d:\d\d[.,]\d+\W*[\d:.,]*$"
)
_VTT = re.compile(r"\s*WEBVTT(?!\S)")
_VTT_ASIDE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)(?!\S)")
_SNIFFED_LINES = 20

_Block = list[tuple[int, str]]


class Cue(NamedTuple):
    """Times are seconds, and `lines` have their markup."""

    start: float
    end: float
    lines: list[str]


def is_captions(text: str) -> bool:
    lines = [line.strip() for line in text.lstrip().split("\n", _SNIFFED_LINES)[:_SNIFFED_LINES] if line.strip()]
    numbered = len(lines) > 1 and lines[0].isdecimal() and _LIKE_TIMING.match(lines[1])
    return bool(_VTT.match(text) or numbered or any(map(_TIMING.fullmatch, lines)))


def parse_captions(text: str, *, name: str) -> list[Cue]:
    check_limit(name, "lines", text.count("\n"), MAX_LINES)
    vtt = _VTT.match(text) is not None
    cues: list[Cue] = []
    blocks = list(_blocks(text))
    for block, following in zip(blocks, [*blocks[1:], []], strict=False):
        timed = [bool(_TIMING.fullmatch(line)) for _, line in block]
        if vtt and _VTT_ASIDE.match(block[0][1]) and not any(timed):
            continue
        for index, (number, line) in enumerate(block):
            after = block[index + 1 : index + 2] or (following[:1] if index == 0 else [])
            names_cue = (
                after and _TIMING.fullmatch(after[0][1]) and (line.isdecimal() or (vtt and len(block) > 1 > index))
            )
            if timed[index]:
                start, end = map(_seconds, _TIMES.findall(line)[:2])
                cues.append(Cue(start, end, []))
            elif _LIKE_TIMING.match(line):
                raise _broken(name, number, f"{line[:40]!r} is not a cue's times", vtt)
            elif index == 0 and line.isdecimal() and len(block) > 1 and not timed[1]:
                raise _broken(name, block[1][0], f"cue {line} has no valid times", vtt)
            elif cues and not names_cue:
                cues[-1].lines.append(line)
    return cues


def _seconds(time: str) -> float:
    """Some programs put a colon before the milliseconds."""
    fields = re.split("[.,:]", time)
    fraction = fields.pop() if len(fields) > 3 or not time.replace(":", "").isdecimal() else "0"
    return sum(float(field) * 60**place for place, field in enumerate(reversed(fields))) + float(f"0.{fraction}")


def _blocks(text: str) -> Iterator[_Block]:
    block: _Block = []
    for number, line in enumerate([*text.split("\n"), ""], start=1):
        if line.strip():
            block.append((number, line.strip()))
        elif block:
            yield block
            block = []


def _broken(name: str, line: int, cause: str, vtt: bool) -> InputError:
    example = "00:00:01,000 --> 00:00:02,500"
    return InputError(f"{name}: line {line}: {cause}; write them as {example.replace(',', '.') if vtt else example}")
