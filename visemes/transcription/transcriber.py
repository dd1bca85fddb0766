"""Runs Whisper through CTranslate2."""

import os
import zlib
from pathlib import Path

import numpy as np

from ..audio import AudioFile, open_audio
from ..audio.resampling import resampled
from ..audio.sources import chunks_and_rate
from ..audio.whisper_spectrogram import spectrogram
from ..phonetics.languages import LANGUAGES
from ..util.arrays import Floats
from ..util.errors import InputError
from ..util.extras import require_extra
from .conversion import FILES, converted
from .pieces import spoken_pieces
from .vocabulary import text_of

_BEAMS = 3
# Whisper can fall into a loop. Text that compresses this well is one.
_LOOP_COMPRESSION = 2.4


class Transcriber:
    """`model` is a folder with Whisper in the Transformers layout, which is FILES, or in CTranslate2's."""

    FILES = FILES

    def __init__(self, model: str | os.PathLike[str]) -> None:
        self._engine = require_extra("speech", "ctranslate2")
        try:
            self._model = self._engine.models.Whisper(str(converted(Path(model))), compute_type="auto")
        except (InputError, OSError):
            raise
        except Exception as error:  # each library that reads a part has errors of its own
            raise InputError(f"{model}: is not a whole Whisper model ({error}); download it again") from error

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
        known = list(LANGUAGES) if self._model.is_multilingual else ["en"]
        if lang not in known:
            raise InputError(f"the language is {lang!r}; with this model, use {' or '.join(known)}")
        pieces = spoken_pieces(resampled(*chunks_and_rate(audio, sample_rate)))
        return " ".join(word for piece in pieces for word in self._text(piece, lang).split())

    def _text(self, samples: Floats, lang: str) -> str:
        task = [f"<|{lang}|>", "<|transcribe|>"] if self._model.is_multilingual else []
        prompt = ["<|startoftranscript|>", *task, "<|notimestamps|>"]
        features = spectrogram(samples, self._model.n_mels)[None]
        encoded = self._model.encode(self._engine.StorageView.from_array(features))
        for against_loops in ({}, {"no_repeat_ngram_size": 4, "repetition_penalty": 1.2}):
            result = self._model.generate(encoded, [prompt], beam_size=_BEAMS, **against_loops)[0]
            text = text_of(result.sequences[0])
            if len(text.encode()) < _LOOP_COMPRESSION * len(zlib.compress(text.encode())):
                break
        return text
