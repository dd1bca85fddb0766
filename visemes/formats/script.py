"""The script of a recording, from whatever file holds it."""

import html
import os
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from ..util.errors import InputError
from ..util.limits import MAX_SCRIPT_CHARACTERS, MAX_TEXT_BYTES, MAX_TEXTGRID_BYTES, check_limit
from ..util.storage.text_files import read_text
from .subtitles.reader import is_captions, parse_captions
from .subtitles.speech import spoken_turns
from .textgrid.reader import is_textgrid, parse_textgrid
from .textgrid.tiers import spoken_lines

# As plain text, these would be aligned with their markup as words.
_OTHER_FORMATS = {
    "a rich text (RTF) file": r"\{\\rtf",
    "a PDF file": "%PDF-",
    "an HTML or XML file": r"<(\?xml|!doctype|html|tt\b|speak\b)",
    "a JSON file": r'(\[\s*)?\{\s*"[^"\n]*"\s*:',
    "an ASS subtitle file": r"\[Script Info\]",
    "an SBV subtitle file": r"\d+:\d\d:\d\d\.\d+,\d+:\d\d",
}
_LONGEST_NAME = 60


def read_script(path: str | os.PathLike[str], *, speakers: bool = False) -> str:
    """What is said according to a plain text, TextGrid, SRT or WebVTT file. The content tells which it is.

    With `speakers`, each turn of a caption file or a TextGrid starts with a tag such as `<v Ann>`, for `align`.
    """
    return parse_script(read_text(path, max_bytes=_most_bytes(Path(path))), name=str(path), speakers=speakers)


def parse_script(text: str, *, name: str, speakers: bool = False) -> str:
    if is_textgrid(text):
        turns = spoken_lines(parse_textgrid(text, name=name))
        lack = "has no tier of words; add one named 'words', or give the script as plain text"
    elif is_captions(text):
        turns = spoken_turns([cue.lines for cue in parse_captions(text, name=name)])
        lack = "has no caption with spoken words; give the captions or the script of this recording"
    else:
        _refuse_other_formats(text, name)
        check_limit(name, "characters", len(text), MAX_SCRIPT_CHARACTERS)
        turns = [[(None, line)] for line in text.splitlines()]
        lack = f"{'has no words' if text.strip() else 'is empty'}; write in it what is said in the recording"
    lines = [" ".join(said for _, said in line) for line in turns]
    check_limit(name, "characters", sum(map(len, lines)), MAX_SCRIPT_CHARACTERS)
    if not any(map(str.isalnum, "".join(lines))):
        raise InputError(f"{name}: {lack}")
    kept = _with_voices(turns) if speakers else lines
    return unicodedata.normalize("NFC", "\n".join(" ".join(words) for line in kept if (words := line.split())))


def _with_voices(turns: list[list[tuple[str | None, str]]]) -> Iterator[str]:
    current = None
    for line in turns:
        for speaker, run in groupby((part for part in line if part[1].strip()), key=itemgetter(0)):
            tag = f"<v {html.escape(speaker[:_LONGEST_NAME], quote=False)}>" if speaker else "<v>"
            yield " ".join([tag * (speaker != current), *(said for _, said in run)])
            current = speaker


def _most_bytes(path: Path) -> int:
    """Only a TextGrid may be large. A pipe's start cannot be read twice, so it is not looked at."""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                if is_textgrid(file.read(400).replace(b"\0", b"").decode("ascii", "ignore")):
                    return MAX_TEXTGRID_BYTES
    return MAX_TEXT_BYTES


def _refuse_other_formats(text: str, name: str) -> None:
    for kind, start in _OTHER_FORMATS.items():
        if re.match(rf"\s*{start}", text, re.I):
            raise InputError(f"{name}: is {kind}; save the script as plain text, SRT or WebVTT")
