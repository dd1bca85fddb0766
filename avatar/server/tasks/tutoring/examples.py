"""The right way to say a text: by a teacher's recording, or else by the best voice at hand."""

from contextlib import suppress
from pathlib import Path

import visemes
from visemes.util.storage import jsonio

from .... import tutor, voices
from ....tutor.lessons.teacher_files import Fault
from ..speech import loaded_voice
from .natives import aligned, described
from .takes import STILL, take

# A language's default voice has its first accent.
_ACCENT_VOICES = {"en-GB": "en_GB-cori-high", "es-419": "es_MX-ald-medium"}


def voice_name(lang: str, accent: str | None) -> str:
    return _ACCENT_VOICES.get(accent or "", voices.DEFAULT_VOICES[lang])


def voice_megabytes(lang: str, accent: str | None) -> int:
    """Piper's voices of one quality are all of about one size."""
    return 115 if voice_name(lang, accent).endswith("-high") else 65


def example(text: str, lang: str, accent: str | None, data_dir: Path, max_seconds: float) -> bytes:
    """As JSON."""
    sentence = tutor.load_lesson(lang, data_dir=data_dir).find(text)
    faults: list[Fault] = []
    for recording in sentence.recordings if sentence else ():
        found = aligned(recording, text, lang, max_seconds)
        if not isinstance(found, Fault):
            (samples, rate, track), kind, faults = found, "teacher", []
            break
        faults.append(found)
    else:
        voice = None
        if voices.has_voice(name := voice_name(lang, accent)):
            with suppress(voices.DownloadError):
                voice = loaded_voice(name)
        # The scorer treats SSML as plain text. A leading dash, which is not spoken, makes the voice do the same.
        words = f"— {text}" if text.startswith("<") else text
        speech = visemes.say(words, lang=lang, accent=accent, voice=voice, gestures=STILL)
        samples, rate, track, kind = speech.samples, speech.sample_rate, speech.track, "neural" if voice else "embedded"
    track.words = _as_written(track.words, text, lang)
    warnings = (f"A synthetic voice stands in for the teacher's {it.path.name}: {it.detail}" for it in faults)
    about = {"voice": kind, "warning": next(warnings, None), "faults": [described(it, data_dir) for it in faults]}
    return jsonio.encode(take(samples, rate, track, lang) | about)


def _as_written(spans: list[visemes.WordSpan], text: str, lang: str) -> list[visemes.WordSpan]:
    """The timed words, including those that are written but not spoken, such as labels and stage directions.

    The page shows them in place of the sentence.
    """
    said, written = [span for span in spans if span.end > span.start], visemes.pronounce(text, lang=lang)
    if len(said) != sum(bool(word.pronunciations) for word in written):
        return spans
    words, times, end = [], iter(said), 0.0
    for word in written:
        span = next(times) if word.pronunciations else visemes.WordSpan(end, end, "")
        words.append(visemes.WordSpan(span.start, end := span.end, word.text))
    return words
