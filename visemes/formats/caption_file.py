"""A caption file as a player would show it."""

import os

from ..util.errors import InputError
from ..util.storage.text_files import read_text
from .subtitles.layout import Caption
from .subtitles.reader import is_captions, parse_captions
from .subtitles.speech import shown_lines


def read_captions(path: str | os.PathLike[str]) -> list[Caption] | None:
    """The cues of an SRT or WebVTT file in order, with their own times and lines. None for text without times."""
    text = read_text(path)
    if not is_captions(text):
        return None
    cues = parse_captions(text, name=str(path))
    captions = [Caption(start, end, shown) for start, end, lines in cues if (shown := shown_lines(lines))]
    if not any(caption.start < caption.end for caption in captions):
        raise InputError(f"{path}: has no caption to show; give one whose cues have text, and end after they start")
    return sorted(captions, key=lambda caption: caption.start)
