"""Speech to text with Whisper, for a recording that has no script."""

from .live import LiveTranscriber
from .recording import transcribe, transcription_languages
from .transcriber import Transcriber
from .whisper import DEFAULT_WHISPER, fetch_whisper, find_whisper

__all__ = [
    "DEFAULT_WHISPER",
    "LiveTranscriber",
    "Transcriber",
    "fetch_whisper",
    "find_whisper",
    "transcribe",
    "transcription_languages",
]
