"""Runs Whisper through CTranslate2."""

import os

import numpy as np

from ..audio import AudioFile, open_audio
from ..audio.resampling import resampled
from ..audio.sources import chunks_and_rate
from ..util.errors import InputError
from .conversion import FILES
from .pieces import spoken_pieces
from .whisper import Whisper


class Transcriber:
    """`model` is a folder with Whisper in the Transformers layout, which is FILES, or in CTranslate2's."""

    FILES = FILES

    def __init__(self, model: str | os.PathLike[str]) -> None:
        self._whisper = Whisper(model)

    def transcribe(
        self,
        audio: str | os.PathLike[str] | AudioFile | np.ndarray,
        *,
        lang: str = "en",
        sample_rate: int | None = None,
    ) -> str:
        """What is said, with punctuation. It is empty if there is no speech."""
        if isinstance(audio, str | os.PathLike):
            with open_audio(audio) as file:
                return self.transcribe(file, lang=lang, sample_rate=sample_rate)
        if lang not in self._whisper.languages:
            raise InputError(f"the language is {lang!r}; with this model, use {', '.join(self._whisper.languages)}")
        pieces = spoken_pieces(resampled(*chunks_and_rate(audio, sample_rate)))
        texts = (self._whisper.decode(self._whisper.encode(piece), lang).text for piece in pieces)
        return " ".join(word for text in texts for word in text.split())
