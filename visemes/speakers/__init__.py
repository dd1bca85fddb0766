"""Tells voices apart: who speaks when, and whose a voice is. docs/reference/transcription.md has the method."""

from .diarization import Turn, diarize, speaker_at
from .identification import Identity, has_voice_print, identify

__all__ = ["Identity", "Turn", "diarize", "has_voice_print", "identify", "speaker_at"]
