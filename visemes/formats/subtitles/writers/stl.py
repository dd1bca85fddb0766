"""Writes EBU STL (EBU Tech 3264) for teletext. ttconv can only read it, and gives the time codes and characters."""

import math
import re
import reprlib
import struct
import unicodedata
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from fractions import Fraction
from numbers import Real
from typing import Unpack

from ttconv.time_code import SmpteTimeCode

from ....animation.track import Track
from ....phonetics.languages import primary_language
from ....util.checks import check_type
from ....util.errors import InputError
from ..layout import TELETEXT_LINE, Caption, CaptionOptions, captions
from ..layout.rules import Rules
from .languages import main_language
from .stl_characters import ACCENTS, CodeTable, best_table

_FRAME_RATES = {25: Fraction(25), 29.97: Fraction(30000, 1001), 30: Fraction(30)}
_TIME_CODE = re.compile(r"([01]?\d|2[0-3]):([0-5]\d):([0-5]\d)(?:[:;.]([0-2]\d))?")
# The language codes of Appendix 3, from 01 upward and from 7F downward. A dash is a language with no two-letter tag.
_EUROPEAN = """sq br ca hr cy cs da de en es eo et eu fo fr fy ga gd gl is it se la lv lb lt hu mt nl no oc pl pt ro rm
sr sk sl fi sv tr - wa"""
_OTHERS = """am ar hy as az bm be bn bg my zh cv - ff ka el gu gn ha he hi id ja kn kk km ko lo mk mg ms - mr nd ne or -
fa pa ps qu ru - sh sn si so - sw tg ta tt te th uk ur uz vi zu"""
_LANGUAGES = {lang: 1 + place for place, lang in enumerate(_EUROPEAN.split())}
_LANGUAGES |= {lang: 0x7F - place for place, lang in enumerate(_OTHERS.split())}

_COLOURS = {None: b"", "yellow": b"\x03", "cyan": b"\x06", "lime": b"\x02"}
_DOUBLE_HEIGHT, _START_BOX, _END_BOX, _NEW_ROW, _UNUSED = b"\x0d", b"\x0b\x0b", b"\x0a\x0a", b"\x8a", b"\x8f"
_COLUMNS, _ROWS = 40, 23
_TEXT_BYTES, _LAST_BLOCK, _CENTRED = 112, 0xFF, 2
_MOST_SUBTITLES = 0xFFFF


def to_stl(
    track: Track, *, fps: float = 25, start_timecode: str = "00:00:00:00", **options: Unpack[CaptionOptions]
) -> bytes:
    """`fps` is 25, 30, or 29.97 with drop-frame time codes. `start_timecode` is that of the track's first moment."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    if not (rate := isinstance(fps, Real) and _FRAME_RATES.get(round(float(fps), 2))):
        raise InputError(f"the frame rate is {reprlib.repr(fps)}, which EBU STL does not have; use 25, 29.97 or 30")
    origin = _origin(start_timecode, rate)
    rules = Rules(**options)
    if rules.line_length > TELETEXT_LINE:
        raise InputError(f"a teletext line in EBU STL holds {TELETEXT_LINE} characters; give that line length or less")
    table = best_table("".join(span.word for span in track.words))
    found = _encodable_captions(track, table, options)
    if len(found) > _MOST_SUBTITLES:
        raise InputError(f"EBU STL holds {_MOST_SUBTITLES:,} subtitles, and there are {len(found):,}; split the track")
    times = [[SmpteTimeCode.from_frames(origin + frame, rate) for frame in span] for span in _frames(found, rate)]
    if times and times[-1][1].get_hours() > 23:
        raise InputError(f"from {start_timecode}, the subtitles would pass midnight; give an earlier start time code")
    blocks = [
        block
        for number, (caption, (start, end)) in enumerate(zip(found, times, strict=True), start=1)
        for block in _tti_blocks(number, caption, start, end, table)
    ]
    start = SmpteTimeCode.from_frames(origin, rate)
    return b"".join([_gsi_block(found, len(blocks), table, start, times[0][0] if times else start), *blocks])


def _origin(time_code: str, rate: Fraction) -> int:
    match = _TIME_CODE.fullmatch(str(time_code))
    if not match or int(match[4] or 0) >= rate:
        raise InputError(f"the start time code is {reprlib.repr(time_code)}; write it as 10:00:00:00")
    return int(SmpteTimeCode(*map(int, match.groups("0")), rate).to_frames())


def _encodable_captions(track: Track, table: CodeTable, options: CaptionOptions) -> list[Caption]:
    """Words get their stand-ins before the lines are broken, since "EUR" is wider than "€"."""
    lost: dict[str, str] = {}

    def encodable(text: str) -> str:
        text = unicodedata.normalize("NFC", text)
        lost.update({it: table.stand_in(it) for it in text if table.loses(it)})
        return "".join(map(table.stand_in, text))

    found = captions(
        replace(track, words=[replace(span, word=encodable(span.word)) for span in track.words]), **options
    )
    # Only speakers' names are left to change, and their lines must keep their lengths.
    found = [replace(it, lines=tuple("".join(encodable(c)[:1] for c in line) for line in it.lines)) for it in found]
    if lost:
        listed = ", ".join(f"{character!r} as {near!r}" for character, near in list(lost.items())[:8])
        more = f", and {len(lost) - 8} more" if len(lost) > 8 else ""
        warnings.warn(
            f"EBU STL lacks some characters, and writes {listed}{more}; reword them, or use TTML", stacklevel=3
        )
    return found


def _frames(found: list[Caption], rate: Fraction) -> Iterator[tuple[int, int]]:
    """Each caption gets the nearest frames, and at least one."""
    reached = 0
    for caption in found:
        start, end = (math.floor((round(1000 * time) * rate + 500) / 1000) for time in (caption.start, caption.end))
        start = max(start, reached)
        reached = max(end, start + 1)
        yield start, reached


def _tti_blocks(
    number: int, caption: Caption, start: SmpteTimeCode, end: SmpteTimeCode, table: CodeTable
) -> Iterator[bytes]:
    """A subtitle's Text and Timing Information. Accents take a byte each, so it may need an extension block."""
    opening = _DOUBLE_HEIGHT + _COLOURS[caption.colour] + _START_BOX
    # The end of the row closes a box too.
    rows = [opening + table.encode(line) + _END_BOX[: _COLUMNS - len(opening) - len(line)] for line in caption.lines]
    # Double height covers the row below.
    text, top_row = (2 * _NEW_ROW).join(rows), _ROWS + 1 - 2 * len(rows)
    extension = 0
    while text:
        # The last block must end in an unused byte. The others are filled, since a reader may stop at the first one.
        cut = _TEXT_BYTES if len(text) > _TEXT_BYTES else _TEXT_BYTES - 1
        if len(text) > cut and text[cut - 1] in ACCENTS:
            cut -= 1
        part, text = text[:cut], text[cut:]
        head = struct.pack("<BHBB", 0, number, extension if text else _LAST_BLOCK, 0)
        yield head + bytes([*_fields(start), *_fields(end), top_row, _CENTRED, 0]) + part.ljust(_TEXT_BYTES, _UNUSED)
        extension += 1


def _gsi_block(
    found: list[Caption], blocks: int, table: CodeTable, start: SmpteTimeCode, first: SmpteTimeCode
) -> bytes:
    """The General Subtitle Information. Fields go by the standard's mnemonics, and titles and names are left blank."""
    today = datetime.now(UTC).strftime("%y%m%d")
    fields = {
        "CPN": "850",
        "DFC": f"STL{round(start.get_frame_rate())}.01",
        # Level 1 teletext.
        "DSC": "1",
        "CCT": table.number,
        "LC": f"{_LANGUAGES.get(primary_language(main_language(found) or ''), 0):02X}",
        "OPT to SLR": " " * 208,
        "CD": today,
        "RD": today,
        "RN": "00",
        "TNB": f"{blocks:05}",
        "TNS": f"{len(found):05}",
        "TNG": "001",
        "MNC": f"{_COLUMNS}",
        "MNR": f"{_ROWS}",
        "TCS": "1",
        "TCP": "".join(f"{field:02}" for field in _fields(start)),
        "TCF": "".join(f"{field:02}" for field in _fields(first)),
        "TND": "1",
        "DSN": "1",
    }
    return "".join(fields.values()).ljust(1024).encode("cp850")


def _fields(time: SmpteTimeCode) -> tuple[int, int, int, int]:
    return time.get_hours(), time.get_minutes(), time.get_seconds(), time.get_frames()
