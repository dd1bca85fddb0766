"""Reading recordings of any common format as blocks of mono samples."""

from .channels.mixdown import Mixdown
from .file import AudioFile, open_audio

__all__ = ["AudioFile", "Mixdown", "open_audio"]
