"""Neural voices and Whisper's models by name: downloaded once, and kept in the user's cache."""

from visemes.util.dependencies.hub import DownloadError

from .catalog import DEFAULT_VOICES, fetch_voice, has_voice, load_voice
from .catalog import KOKORO_VOICES as KOKORO_VOICES
from .catalog import NeuralVoice as NeuralVoice
from .catalog import is_voice_name as is_voice_name
from .catalog import language_of as language_of
from .catalog import load_voice_file as load_voice_file
from .whisper import fetch_whisper
from .whisper import find_whisper as find_whisper

__all__ = [
    "DEFAULT_VOICES",
    "DownloadError",
    "fetch_voice",
    "fetch_whisper",
    "has_voice",
    "load_voice",
]
