"""Writes captions as SubRip (SRT) and WebVTT, so that no player takes their text for markup."""

import html
import re

from ...animation.track import Track
from .layout import Caption, captions
from .speech import BRACES, JOINER, ORNAMENT_BRACES

# After the start of a tag, an entity or an ASS escape such as \N, and within the arrow of a cue's times.
_SRT_MARKUP = re.compile(r"<|&(?=#?\w+;)|\\|--(?=>)")
_TO_ORNAMENTS = str.maketrans(BRACES, ORNAMENT_BRACES)


def to_srt(track: Track) -> str:
    cues = []
    for number, caption in enumerate(captions(track), start=1):
        text = _SRT_MARKUP.sub(rf"\g<0>{JOINER}", "\n".join(caption.lines)).translate(_TO_ORNAMENTS)
        cues.append(f"{number}\n{_times(caption, ',')}\n{text}\n\n")
    return "".join(cues)


def to_vtt(track: Track) -> str:
    cues = ["WEBVTT\n"]
    for caption in captions(track):
        text = html.escape("\n".join(caption.lines), quote=False)
        cues.append(f"{_times(caption, '.')}\n{text}\n")
    return "\n".join(cues)


def _times(caption: Caption, decimal_mark: str) -> str:
    def clock(time: float) -> str:
        seconds, milliseconds = divmod(round(time * 1000), 1000)
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{decimal_mark}{milliseconds:03}"

    return f"{clock(caption.start)} --> {clock(caption.end)}"
