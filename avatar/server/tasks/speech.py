"""The speech service: it speaks texts a sentence at a time, in a worker process that keeps each text's place."""

import secrets
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any, TypeVar

import visemes

from ... import voices
from ..stores.downloads import Downloads
from .workers import Workers

Result = TypeVar("Result")

# A client may abandon a text without saying so. Above this many, the text that has waited longest is dropped.
MAX_TEXTS = 16
_SENTENCE_SECONDS = 120


class UnknownTextError(LookupError):
    """The text has ended, has made room for others, or was lost with its process."""


def voice_name(kind: str, lang: str) -> str | None:
    """The voice for a page's choice, or None for the embedded one. Piper stands in where Kokoro has no voice."""
    if lang not in voices.DEFAULT_VOICES:
        raise visemes.InputError(f"lang must be one of {', '.join(voices.DEFAULT_VOICES)}.")
    if kind == "kokoro" and lang in voices.KOKORO_VOICES:
        return voices.KOKORO_VOICES[lang]
    return None if kind == "embedded" else voices.DEFAULT_VOICES[lang]


class SpeechService:
    """Its one process starts with the first text, and takes the sentences of all texts in turn."""

    def __init__(self, downloads: Downloads) -> None:
        self.downloads = downloads
        self._workers = Workers(1, timeout=_SENTENCE_SECONDS)

    def begin(self, text: str, voice: str | None, **options: Any) -> str:
        """A key for `next_sentence`. `voice` is None for the embedded one, and the options are those of `say`.

        Waits for the voice's first download, and raises a DownloadError at once if that has failed.
        """
        if voice:
            self.downloads.require(voice)
        key = secrets.token_urlsafe(16)
        try:
            self._workers.run(partial(_begin, key, text, voice, options))
        except voices.DownloadError as error:
            self.downloads.fail(str(voice), str(error))
            raise
        return key

    def next_sentence(self, key: str, convert: Callable[[visemes.Speech], Result]) -> Result | None:
        """None after the last. `convert` runs in the worker, where it cannot hold up live voices."""
        return self._workers.run(partial(_next_sentence, key, convert))

    def close(self) -> None:
        self.downloads.close()
        self._workers.close()


# The rest runs in a worker.

_texts: dict[str, Iterator[visemes.Speech]] = {}


@cache
def loaded_voice(name: str) -> voices.NeuralVoice:
    return voices.load_voice(name)


def _begin(key: str, text: str, voice: str | None, options: dict[str, Any]) -> None:
    _texts[key] = visemes.say_sentences(text, voice=loaded_voice(voice) if voice else None, **options)
    if len(_texts) > MAX_TEXTS:
        del _texts[next(iter(_texts))]


def _next_sentence(key: str, convert: Callable[[visemes.Speech], Result]) -> Result | None:
    if (sentences := _texts.pop(key, None)) is None:
        raise UnknownTextError
    if (speech := next(sentences, None)) is None:
        return None
    _texts[key] = sentences
    return convert(speech)
