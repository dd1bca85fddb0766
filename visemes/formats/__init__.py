"""Scripts, captions, TextGrids and timed phones, in and out. See docs/reference/subtitles.md."""

from .caption_file import read_captions
from .phones_file import read_phones
from .script import parse_script, read_script
from .subtitles.layout import Caption, CaptionOptions, captions
from .subtitles.writers.cues import to_srt, to_vtt
from .subtitles.writers.stl import to_stl
from .subtitles.writers.ttml import to_ttml
from .textgrid.writer import to_textgrid
from .timed_phones import TimedPhones

__all__ = [
    "Caption",
    "CaptionOptions",
    "TimedPhones",
    "captions",
    "parse_script",
    "read_captions",
    "read_phones",
    "read_script",
    "to_srt",
    "to_stl",
    "to_textgrid",
    "to_ttml",
    "to_vtt",
]
