"""Text in, speech and its track out."""

import os
import wave
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..animation.track import Track
from ..engine.gestures import Gestures, Strengths
from ..text import Lexicon
from ..text.accents import LATIN_AMERICAN, checked_accent
from ..util.arrays import Floats
from ..util.checks import checked_seed
from ..util.errors import InputError
from ..util.limits import MAX_SPOKEN_CHARACTERS, check_limit
from ..util.storage.atomic import atomic_write
from .engines.embedded import EmbeddedVoice
from .engines.synthesizer import Synthesizer
from .face import FaceSettings, SentenceAnimator, whole_track
from .lines import TimedSentence, lines
from .markup.document import Ssml
from .markup.tags import script_of
from .prosody.emotions import Emotion
from .prosody.settings import Prosody, checked_speed
from .script import Script


@dataclass(frozen=True, eq=False)
class Speech:
    """Mono float32 samples, and the track that goes with them. `warnings` says what markup was not followed."""

    samples: Floats
    sample_rate: int
    track: Track
    warnings: tuple[str, ...] = ()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a 16-bit WAV file, and the track beside it with the suffix .json."""
        path = Path(path)
        if path.suffix.lower() != ".wav":
            raise InputError(f"{path}: speech is written as WAV; give a name that ends in .wav")
        with atomic_write(path) as file:
            with wave.open(file, "wb") as wav:
                wav.setparams((1, 2, self.sample_rate, len(self.samples), "NONE", ""))
                wav.writeframes(np.rint(self.samples * 32767).astype(np.int16).tobytes())
            # Inside, so that a failure here leaves the old sound with its old track.
            self.track.save(path.with_suffix(".json"))


def say(
    text: str | Ssml,
    *,
    lang: str | None = None,
    accent: str | None = None,
    voice: Synthesizer | None = None,
    speed: float = 1.0,
    emotion: str = "neutral",
    intensity: float = 1.0,
    lexicon: Lexicon | None = None,
    gestures: Strengths = Gestures(),
    articulation: float = 1.0,
    seed: int = 0,
) -> Speech:
    """A text that begins with `<speak>` is SSML. Without `voice`, the embedded voice speaks.

    `lang` is by default the voice's language, or the SSML's, or English. `accent`, one of `LANGUAGE_ACCENTS[lang]`,
    changes the embedded voice and any Spanish one. A `speed` of 1 is the voice's own pace.
    `emotion`, one of EMOTIONS, is heard and seen. At `intensity` 0 it is neutral, and 2 is the most.
    """
    script, voice = _prepared(text, lang, accent, voice, _prosody(speed, emotion, intensity))
    said = list(_lines(script, voice, lexicon, seed))
    track = whole_track(said, FaceSettings(voice.sample_rate, gestures, articulation, seed))
    return Speech(np.concatenate([line.samples for line in said]), voice.sample_rate, track, script.warnings)


def say_sentences(
    text: str | Ssml,
    *,
    lang: str | None = None,
    accent: str | None = None,
    voice: Synthesizer | None = None,
    speed: float = 1.0,
    emotion: str = "neutral",
    intensity: float = 1.0,
    lexicon: Lexicon | None = None,
    gestures: Strengths = Gestures(),
    articulation: float = 1.0,
    seed: int = 0,
) -> Iterator[Speech]:
    """As `say`, but each sentence is made when it is asked for. The first has all the warnings.

    Each track counts from the start of its own samples. Played end to end, they are one unbroken performance.
    """
    script, voice = _prepared(text, lang, accent, voice, _prosody(speed, emotion, intensity))
    face, warnings = None, script.warnings
    for line in _lines(script, voice, lexicon, seed):
        face = face or SentenceAnimator(
            FaceSettings(voice.sample_rate, gestures, articulation, seed), line.emotions[0][1]
        )
        samples, track = face.push(line)
        yield Speech(samples, voice.sample_rate, track, warnings)
        warnings = ()


def _prosody(speed: float, emotion: str, intensity: float) -> Prosody:
    return Prosody(rate=checked_speed(speed), emotion=Emotion.checked(emotion, intensity))


def _prepared(
    text: str | Ssml, lang: str | None, accent: str | None, voice: Synthesizer | None, prosody: Prosody
) -> tuple[Script, Synthesizer]:
    document = text if isinstance(text, Ssml) else Ssml.parse(text) or text
    if voice is None:
        if lang is None and isinstance(document, Ssml):
            lang, accent = document.lang, accent or document.accent
        voice = EmbeddedVoice("en" if lang is None else lang, accent)
    elif not isinstance(voice, Synthesizer):
        raise InputError(
            f"voice is {voice!r}; give a visemes.KokoroVoice or PiperVoice, or None for the embedded voice"
        )
    elif lang not in (None, voice.lang):
        raise InputError(f"the voice speaks {voice.lang!r}, not {lang!r}; choose another voice or language")
    elif voice.lang == "es":
        stated = document.accent if isinstance(document, Ssml) and lang is None else None
        voice = voice._with_seseo() if (checked_accent(accent, "es") or stated) == LATIN_AMERICAN else voice
    if isinstance(document, Ssml):
        return script_of(document, voice.lang, prosody), voice
    check_limit("the text", "characters", len(document), MAX_SPOKEN_CHARACTERS)
    return Script.plain(document, voice.lang, prosody), voice


def _lines(script: Script, voice: Synthesizer, lexicon: Lexicon | None, seed: int) -> Iterator[TimedSentence]:
    said = lines(script, voice, lexicon, checked_seed(seed))
    first = next(said, None)
    if first is None:
        raise InputError("the text has nothing to say; give it a word or a number")
    yield first
    yield from said
