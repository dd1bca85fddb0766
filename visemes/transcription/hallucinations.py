"""Detects the text that Whisper hallucinates for music, noise and silence."""

import re

from .whisper import Decoded

# OpenAI's own thresholds: Whisper doubts that there is speech, and is unsure of its words too.
_NO_SPEECH, _UNSURE = 0.6, -1.0
# The credits of the subtitles that it was trained on, which nobody says aloud.
_CREDITS = re.compile(
    r"amara\.org|\b(subtitles|subtítulos|sous-titr\w+|sottotitoli|untertitel\w*|legendas)( \w+)? "
    r"(by|por la|par la|dalla|der|des|im auftrag|pela) (the )?(amara|comuni|communa|zdf)",
    re.IGNORECASE,
)


def is_hallucinated(decoded: Decoded) -> bool:
    """Whether the whole of a window's text should be left out."""
    is_unheard = decoded.no_speech > _NO_SPEECH and decoded.log_probability < _UNSURE
    return is_unheard or not any(map(str.isalnum, without_credits(decoded.text)))


def without_credits(text: str) -> str:
    return " ".join(sentence for sentence in re.split(r"(?<=[.!?])\s+", text) if not _CREDITS.search(sentence))
