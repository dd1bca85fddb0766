"""A recording to plain text, in one language and with no times."""

import os

import numpy as np

from ..audio import AudioFile
from ..audio.resampling import resampled
from ..audio.sources import chosen, chunks_and_rate
from ..util.errors import InputError
from .hallucinations import is_hallucinated, without_credits
from .languages import wanted_languages
from .phrases import Activity, sounds_of
from .whisper import shared_whisper
from .whisper.layouts import FILES
from .windows import windows_of


class Transcriber:
    """`model` is a folder with Whisper in the Transformers layout, which is FILES, or in CTranslate2's.

    While a Transcriber exists its model stays loaded, and `transcribe` uses that copy if `threads` is the same.
    """

    FILES = FILES

    def __init__(self, model: str | os.PathLike[str], *, threads: int = 0) -> None:
        self._whisper = shared_whisper(model, threads)

    def transcribe(
        self,
        audio: str | os.PathLike[str] | AudioFile | np.ndarray,
        *,
        lang: str = "en",
        sample_rate: int | None = None,
    ) -> str:
        """What is said, with punctuation. It is empty if there is no speech."""
        if len(wanted := wanted_languages(lang, self._whisper.languages)) != 1:
            raise InputError(f"the language is {lang!r}; name one, or use visemes.transcribe")
        with chosen(audio, None) as source:
            phrases = Activity(resampled(*chunks_and_rate(source, sample_rate))).phrases()
            sounds = sounds_of(phrases, resampled(*chunks_and_rate(source, sample_rate)))
            windows = windows_of(phrases, wanted * len(phrases), sounds)
            found = [self._whisper.decode(self._whisper.encode(window.samples), window.lang) for window in windows]
        return " ".join(word for one in found if not is_hallucinated(one) for word in without_credits(one.text).split())
