"""A recording and its script to a track with words."""

import os
import warnings
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..animation.track import Track
from ..audio import AudioFile
from ..audio.sources import chosen, chunks_and_rate
from ..engine.gestures import Gestures, Strengths
from ..engine.recognizers import FAST, Choice, recognizer_for
from ..engine.recording import animate
from ..engine.styles.from_encoder import EncoderStyles
from ..phonetics.languages import LANGUAGES
from ..style import Profile
from ..text import Lexicon
from ..util.errors import InputError
from ..util.processes.threads import one_thread
from .evidence import gather_evidence
from .script.tokens import tokens_of
from .spans import phone_spans, word_spans
from .validation.fit import place_and_check
from .validation.marks import marks_of
from .validation.remarks import remarks
from .words import refined_words

# The audio is needed twice. Up to this many samples it is kept, and a longer file is read again.
_MOST_SAMPLES_KEPT = 1 << 24


def align(
    audio: str | os.PathLike[str] | AudioFile | np.ndarray,
    text: str,
    *,
    lang: str = "en",
    lexicon: Lexicon | None = None,
    verbatim: bool = False,
    recognizer: Choice = FAST,
    sample_rate: int | None = None,
    channel: int | None = None,
    gestures: Strengths = Gestures(),
    seed: int = 0,
    speaker: Profile | None = None,
    style: Mapping[str, float] | None = None,
    articulation: float = 1.0,
) -> Track:
    """Times the words of `text` in an audio file, or in an array of mono samples at `sample_rate`, and animates them.

    Where the recording departs from the text, the track has `marks` and there is a warning. A text that is empty, or
    is for another recording, raises InputError. With `verbatim`, the words are placed however they sound.
    A label such as "ANA:" gives the words after it their `speaker`. `recognizer` is "fast", "accurate" or an ONNX file.
    """
    if isinstance(audio, str | os.PathLike) or channel is not None:
        with chosen(audio, channel) as file:
            return align(
                file,
                text,
                lang=lang,
                lexicon=lexicon,
                verbatim=verbatim,
                recognizer=recognizer,
                sample_rate=sample_rate,
                gestures=gestures,
                seed=seed,
                speaker=speaker,
                style=style,
                articulation=articulation,
            )
    about = f"{audio.path}: " if isinstance(audio, AudioFile) else ""
    tokens = tokens_of(text, lang=lang, lexicon=lexicon, optional=True)
    if not any(token.variants for token in tokens):
        raise InputError(f"{about}the script has no words; give what is said in the recording")
    chunks, rate = chunks_and_rate(audio, sample_rate)
    if isinstance(audio, AudioFile) and (audio.duration or np.inf) * rate <= _MOST_SAMPLES_KEPT:
        audio = np.concatenate([np.zeros(0, np.float32), *chunks])
        chunks, rate = chunks_and_rate(audio, rate)

    chosen_recognizer = recognizer_for(recognizer)
    styles = EncoderStyles.wanted(chosen_recognizer, speaker, style)
    with one_thread():
        evidence = gather_evidence(chunks, rate, styles or chosen_recognizer, lang=lang if lang in LANGUAGES else None)
        words, fit = place_and_check(evidence, tokens, lang, verbatim=verbatim)
        words = refined_words(evidence, words)
    if fit.is_silent:
        raise InputError(f"{about}no speech was heard, so there is nothing to align; check the recording")
    if not (fit.is_credible or verbatim):
        raise InputError(
            f"{about}the script does not match what is said, and seems to be for another recording; "
            f"check the script, and that its language is {lang!r}, or use --verbatim if it is right"
        )
    marks = marks_of(evidence, words)
    phones = phone_spans(evidence, words, marks, lang)
    del evidence

    track = animate(
        audio,
        sample_rate=rate,
        phones=phones,
        gestures=gestures,
        seed=seed,
        speaker=speaker,
        style=style,
        style_changes=styles.take_changes() if styles else (),
        articulation=articulation,
    )
    if styles:
        track.style = styles.overall_style()
    track.words = word_spans(words, track.duration, lang)
    track.marks = [
        replace(mark, start=min(mark.start, track.duration), end=min(mark.end, track.duration)) for mark in marks
    ]
    if found := remarks(fit, marks):
        warnings.warn(about + "; ".join(found), stacklevel=2)
    return track
