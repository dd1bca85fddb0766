"""Scores a learner's recording."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

import visemes
from visemes.util.storage import jsonio

from .... import tutor, voices
from ....tutor.lessons.teacher_files import Fault
from ....tutor.refusals import TutorError
from ....tutor.texts import has_words
from .natives import described, reference_of
from .takes import STILL, Samples, decoded, take

# Best first. The larger ones would keep a learner waiting.
WHISPERS = ("small", "base", "tiny")
_NO_WORDS = "No words were heard. Check the microphone, move closer to it, and try again."


def whisper_folder() -> Path | None:
    return next(filter(None, map(voices.find_whisper, WHISPERS)), None)


@dataclass(frozen=True)
class Outcome:
    answer: bytes  # JSON for the page
    attempt: tutor.Attempt | None = None  # for the history; None where the recording got advice instead
    warning: str | None = None


@dataclass(frozen=True, kw_only=True)
class Scoring:
    upload: Path
    name: str  # what the learner calls the file
    text: str | None  # None to have it transcribed
    lang: str
    accent: str | None
    data_dir: Path
    max_seconds: float

    def __call__(self) -> Outcome:
        samples, rate = decoded(self.upload, self.max_seconds, name=self.name)
        text = self.text or self._transcript(samples, rate)
        if not has_words(text):
            return Outcome(jsonio.encode({"problem": "silence", "advice": _NO_WORDS}))
        lesson, recognizer = tutor.load_lesson(self.lang, data_dir=self.data_dir), _best_recognizer()
        found = reference_of(lesson)
        reference, fault = (None, found) if isinstance(found, Fault) else (found, None)
        report, plain = visemes.score_both(
            samples,
            text,
            lang=self.lang,
            sample_rate=rate,
            accent=self.accent,
            reference=reference,
            recognizer=recognizer,
        )
        if report.problem or report.mismatch:
            return Outcome(jsonio.encode({"problem": report.problem or "mismatch", "advice": report.advice}))
        attempt = tutor.Attempt.of(report, plain, lang=self.lang)
        animate = partial(visemes.animate, samples, sample_rate=rate, gestures=STILL)
        answer = take(samples, rate, animate(phones=report.heard), self.lang) | {
            "problem": None,
            "expected": jsonio.Raw(animate(phones=report.expected).to_json()),
            "expected_tract": jsonio.Raw(visemes.articulate(report.expected, lang=self.lang).to_json()),
            "report": jsonio.Raw(report.to_json()),
            "plain": jsonio.Raw(plain.to_json()),
            "verdict": attempt.verdict(lesson.find(text)),
            "recognizer": recognizer,
            "faults": [described(fault, self.data_dir)] if fault else [],
        }
        return Outcome(jsonio.encode(answer), attempt, f"{fault}." if fault else None)

    def _transcript(self, samples: Samples, rate: int) -> str:
        folder = whisper_folder()
        if folder is None:
            message = "Speaking freely needs Whisper. Download it from the page, or give the text."
            raise TutorError(message, "no-whisper")
        return _transcriber(folder).transcribe(samples, lang=self.lang, sample_rate=rate)


def _best_recognizer() -> str:
    """The accurate recognizer if its encoder is downloaded and loads, and otherwise the fast one."""
    with suppress(visemes.InputError):
        if visemes.find_encoder():
            return str(visemes.choose_recognizer("accurate"))
    return "fast"


@lru_cache(maxsize=1)
def _transcriber(folder: Path) -> visemes.Transcriber:
    return visemes.Transcriber(folder)
