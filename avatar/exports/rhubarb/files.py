"""The four files of Rhubarb Lip Sync, laid out line for line as it writes them."""

import os
import re
from fractions import Fraction
from pathlib import Path
from xml.sax.saxutils import escape

from visemes import InputError, Track
from visemes.util.checks import check_type
from visemes.util.storage import jsonio

from .cues import mouth_cues
from .mouth_shapes import STAND_INS, TICKS_PER_SECOND, MouthCue, MouthShape, drawn

_MIN_FRAME_RATE, _MAX_FRAME_RATE = 24, 100
_PRESTON_BLAIR = dict(zip(MouthShape, ("MBP", "etc", "E", "AI", "O", "U", "FV", "L", "rest"), strict=True))
# XML has no way to write these, and a file's name may hold them.
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def to_rhubarb(
    track: Track,
    layout: str = "tsv",
    *,
    sound_file: str | os.PathLike[str] = "",
    extended_shapes: str = "GHX",
    frame_rate: float = 24,
    preston_blair: bool = False,
) -> str:
    """`layout` is tsv, xml, json or dat. XML and JSON name the `sound_file`, and the last two options are for DAT."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    check_type("extended_shapes", extended_shapes, str, 'letters, such as "GHX"')
    extended = extended_shapes.upper()
    if not set(extended) <= set(MouthShape):
        raise InputError(f"the extended shapes are {extended_shapes!r}; give some of {''.join(STAND_INS)}, or none")
    if not _MIN_FRAME_RATE <= frame_rate <= _MAX_FRAME_RATE:
        raise InputError(f"the frame rate is {frame_rate}; give {_MIN_FRAME_RATE} to {_MAX_FRAME_RATE}")
    cues = mouth_cues(track, extended)
    closing = MouthCue(cues[-1].end, cues[-1].end, drawn(MouthShape.REST, extended))
    source = _NOT_XML.sub("\ufffd", str(Path(sound_file).absolute())) if sound_file else ""
    match layout:
        case "tsv":
            lines = [f"{_seconds(cue.start)}\t{cue.shape}" for cue in [*cues, closing]]
        case "xml":
            lines = _xml(cues, source)
        case "json":
            lines = _json(cues, source)
        case "dat":
            lines = _dat([*cues, closing], frame_rate, preston_blair)
        case _:
            raise InputError(f"the layout is {layout!r}; give tsv, xml, json or dat")
    return "\n".join(lines) + "\n"


def _xml(cues: list[MouthCue], source: str) -> list[str]:
    return [
        '<?xml version="1.0" encoding="utf-8"?>',
        "<rhubarbResult>",
        "  <metadata>",
        f"    <soundFile>{escape(source)}</soundFile>",
        f"    <duration>{_seconds(cues[-1].end)}</duration>",
        "  </metadata>",
        "  <mouthCues>",
        *(f'    <mouthCue start="{_seconds(c.start)}" end="{_seconds(c.end)}">{c.shape}</mouthCue>' for c in cues),
        "  </mouthCues>",
        "</rhubarbResult>",
    ]


def _json(cues: list[MouthCue], source: str) -> list[str]:
    rows = (f'    {{ "start": {_seconds(c.start)}, "end": {_seconds(c.end)}, "value": "{c.shape}" }}' for c in cues)
    return [
        "{",
        '  "metadata": {',
        # In ASCII, since plug-ins read this in whatever encoding the system has.
        f'    "soundFile": {jsonio.encode(source, ascii_only=True).decode()},',
        f'    "duration": {_seconds(cues[-1].end)}',
        "  },",
        '  "mouthCues": [',
        ",\n".join(rows),
        "  ]",
        "}",
    ]


def _dat(cues: list[MouthCue], frame_rate: float, preston_blair: bool) -> list[str]:
    lines, frame, per_tick = ["MohoSwitch1"], 0, Fraction(str(frame_rate)) / TICKS_PER_SECOND
    for cue in cues:
        # Only the closing line can fall on the frame before it, since every cue lasts longer than a frame.
        frame = max(frame + 1, 1 + int(per_tick * cue.start))
        lines.append(f"{frame} {_PRESTON_BLAIR[cue.shape] if preston_blair else cue.shape}")
    return lines


def _seconds(ticks: int) -> str:
    return f"{ticks / TICKS_PER_SECOND:.2f}"
