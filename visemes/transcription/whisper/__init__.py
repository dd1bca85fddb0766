"""Whisper: finding a model, converting it, and running it on one window."""

from .catalog import DEFAULT_WHISPER, fetch_whisper, find_whisper
from .network import WINDOW_SECONDS, Decoded, Encoded, Whisper, shared_whisper

__all__ = [
    "DEFAULT_WHISPER",
    "WINDOW_SECONDS",
    "Decoded",
    "Encoded",
    "Whisper",
    "fetch_whisper",
    "find_whisper",
    "shared_whisper",
]
