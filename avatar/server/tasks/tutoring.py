"""The trainer's jobs, which run in a worker process."""

import base64
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import visemes
from visemes.util import jsonio

from ... import tutor, voices
from .. import pcm
from .analysis import TooLongError
from .speech import loaded_voice

Samples = NDArray[np.float32]

# Two mouths are easiest to compare on heads that keep still, and a held pose should never be half a blink.
_STILL = visemes.Gestures(nods=0, blinks=0, gaze=0, idle=0, emotion=0)
# Best first. The larger ones would keep a learner waiting.
WHISPERS = ("small", "base", "tiny")
_HIGHEST_RATE = 192_000
_NO_WORDS = "No words were heard. Check the microphone, move closer to it, and try again."


def whisper_folder() -> Path | None:
    return next(filter(None, map(voices.find_whisper, WHISPERS)), None)


def example(text: str, lang: str, data_dir: Path, max_seconds: float) -> bytes:
    """The right way to say a text, as JSON: by the teacher's recording, or else by the best voice at hand."""
    warning = None
    if recording := tutor.load_lesson(lang, data_dir=data_dir).recording_of(text):
        try:
            samples, rate = _decoded(recording, max_seconds)
            track = visemes.align(samples, text, lang=lang, sample_rate=rate, gestures=_STILL)
            track.words = _as_written(track.words, text, lang)
            return jsonio.encode(_take(samples, rate, track) | {"voice": "teacher", "warning": None})
        except visemes.InputError as error:
            cause = str(error).removeprefix(f"{recording}: ")
            warning = f"A synthetic voice stands in for the teacher's {recording.name}: {cause}"
    voice, name = None, voices.DEFAULT_VOICES[lang]
    if voices.has_voice(name):
        with suppress(voices.DownloadError):
            voice = loaded_voice(name)
    speech = visemes.say(text, lang=lang, voice=voice, gestures=_STILL)
    speech.track.words = _as_written(speech.track.words, text, lang)
    about = {"voice": "neural" if voice else "embedded", "warning": warning}
    return jsonio.encode(_take(speech.samples, speech.sample_rate, speech.track) | about)


def _as_written(spans: list[visemes.WordSpan], text: str, lang: str) -> list[visemes.WordSpan]:
    """The page shows these in place of the sentence, so labels and directions stay, as in a report."""
    said, written = [span for span in spans if span.end > span.start], visemes.pronounce(text, lang=lang)
    if len(said) != sum(bool(word.pronunciations) for word in written):
        return spans
    words, times, end = [], iter(said), 0.0
    for word in written:
        span = next(times) if word.pronunciations else visemes.WordSpan(end, end, "")
        words.append(visemes.WordSpan(span.start, end := span.end, word.text))
    return words


@dataclass(frozen=True)
class Verdict:
    answer: bytes  # JSON for the page
    attempt: tutor.Attempt | None  # for the history; None where the recording got advice instead


@dataclass(frozen=True, kw_only=True)
class Scoring:
    upload: Path
    name: str  # what the learner calls the file
    text: str | None  # None to have it transcribed
    lang: str
    reference: Path | None
    max_seconds: float

    def __call__(self) -> Verdict:
        try:
            samples, rate = _decoded(self.upload, self.max_seconds)
        except visemes.InputError as error:
            raise type(error)(str(error).replace(str(self.upload), self.name)) from None
        text = self.text or self._transcript(samples, rate)
        if not any(map(str.isalnum, text)):
            return Verdict(jsonio.encode({"problem": "silence", "advice": _NO_WORDS}), None)
        reference = visemes.Reference.load(self.reference) if self.reference else None
        score = partial(visemes.score, samples, text, lang=self.lang, sample_rate=rate, reference=reference)
        report = score()
        if report.problem or report.mismatch:
            return Verdict(jsonio.encode({"problem": report.problem or "mismatch", "advice": report.advice}), None)
        plain = score(plain=True)
        animate = partial(visemes.animate, samples, sample_rate=rate, gestures=_STILL)
        answer = _take(samples, rate, animate(phones=report.heard)) | {
            "problem": None,
            "expected": jsonio.Raw(animate(phones=report.expected).to_json()),
            "report": jsonio.Raw(report.to_json()),
            "plain": jsonio.Raw(plain.to_json()),
        }
        return Verdict(jsonio.encode(answer), tutor.Attempt.of(report, plain, lang=self.lang))

    def _transcript(self, samples: Samples, rate: int) -> str:
        folder = whisper_folder()
        if folder is None:
            raise visemes.InputError("Speaking freely needs Whisper. Download it from the page, or give the text.")
        return _transcriber(folder).transcribe(samples, lang=self.lang, sample_rate=rate)


@lru_cache(maxsize=1)
def _transcriber(folder: Path) -> visemes.Transcriber:
    return visemes.Transcriber(folder)


def _decoded(path: Path, max_seconds: float) -> tuple[Samples, int]:
    with visemes.open_audio(path) as source:
        blocks, room = [np.zeros(0, np.float32)], max_seconds * min(source.sample_rate, _HIGHEST_RATE)
        for block in source.blocks():
            if (room := room - len(block)) < 0:
                raise TooLongError(f"{path}: longer than the limit of {max_seconds:g} seconds. Cut it to a sentence.")
            blocks.append(block)
        return np.concatenate(blocks), source.sample_rate


def _take(samples: Samples, rate: int, track: visemes.Track) -> dict[str, object]:
    audio = base64.b64encode(pcm.encode(samples)).decode()
    return {"sample_rate": rate, "audio": audio, "track": jsonio.Raw(track.to_json())}
