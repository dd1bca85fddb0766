"""A whole recording to a track."""

import itertools
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..animation.curves import CURVES
from ..animation.track import PhoneSpan, Track, moving_curves
from ..audio.resampling import resampled
from ..audio.sources import Audio, opened
from ..core import lib
from ..phonetics.phones import PHONES
from ..style import Profile
from ..util.arrays import Floats
from ..util.checks import check_type
from ..util.errors import InputError
from ..util.timing import FPS
from .gestures import Gestures, Strengths
from .phone_spans import covering, from_labels
from .recognizers import FAST, Choice, recognizer_for
from .styles.changes import StyleChange, StyleChanges
from .styles.from_encoder import EncoderStyles
from .voice import Block, Voice


def animate(
    audio: Audio,
    *,
    sample_rate: int | None = None,
    channel: int | None = None,
    delay: float | None = None,
    phones: Sequence[PhoneSpan] | None = None,
    posteriors: Iterable[Floats] | None = None,
    recognizer: Choice = FAST,
    gestures: Strengths = Gestures(),
    seed: int = 0,
    speaker: Profile | None = None,
    style: Mapping[str, float] | None = None,
    style_changes: Iterable[StyleChange] = (),
    articulation: float = 1.0,
    lang: str | None = None,
) -> Track:
    """Animates an audio file, or an array of mono samples at `sample_rate`.

    With `delay`, in seconds, the track is exactly what an `Animator` gives live. Without, it is more accurate.
    `phones`, in order of time, take the place of the recognizer. So do `posteriors`, which are consecutive blocks of
    (frames, phones) probabilities from time 0. `recognizer` is "fast", "accurate" or an ONNX file, and only the first
    keeps to a delay. `lang` is a hint to it. Without a profile, "accurate" also estimates emotion better.
    `speaker` is this voice's profile. A `style`, such as {"happy": 0.8}, replaces the styles that are estimated.
    `style_changes` pair a time with the style from then on, which is None to follow the voice again.
    `articulation` scales the lips' movement, from 0 to 2: 0.5 mumbles and 1.5 exaggerates.
    """
    if phones is not None:
        check_type("phones", phones, Iterable, "a list of PhoneSpan")
        # They are read twice, which would leave an iterator empty.
        phones = list(phones)
    if phones is not None and posteriors is not None:
        raise InputError("both phones and posteriors were given; give one of them")
    if recognizer != FAST and (delay is not None or phones is not None or posteriors is not None):
        other = "a delay, since it hears the whole recording" if delay is not None else "phones or posteriors"
        raise InputError(f"the recognizer {recognizer} cannot be used with {other}; leave one of them out")
    chosen, style_changes = recognizer_for(recognizer), list(style_changes)
    styles = None if style_changes else EncoderStyles.wanted(chosen, speaker, style)
    with opened(audio, sample_rate, channel=channel, live=delay is not None) as (chunks, rate):
        if chosen.kind != FAST:
            chunks, ahead = itertools.tee(chunks)
            posteriors = (styles or chosen).posteriors(resampled(ahead, rate), lang)
        voice = Voice(
            rate,
            delay,
            gestures=gestures,
            seed=seed,
            speaker=speaker,
            style=style,
            articulation=articulation,
            lang=lang,
            external_phones=phones is not None or posteriors is not None,
        )
        if phones is not None:
            voice.set_phones(phones)
        if posteriors is not None:
            chunks = _with_posteriors(chunks, posteriors, voice)
        styled = StyleChanges(voice, style_changes)
        blocks = []
        for chunk in chunks:
            styled.add(styles.take_changes() if styles else ())
            blocks.append(voice.block(styled.push(chunk)))
        whole = Block.joined([*blocks, voice.block(styled.flush())])
        del blocks
    duration = voice.samples_in / rate
    return Track(
        duration=duration,
        delay=delay,
        phones=list(from_labels(whole.labels, duration) if phones is None else covering(phones, duration)),
        curves=moving_curves(CURVES, whole.curves.T),
        pitch=whole.pitch,
        energy=whole.energy,
        style=(styles or voice).overall_style(),
        style_curves=moving_curves(voice.style_names.names, whole.styles.T),
    )


def _with_posteriors(chunks: Iterable[Floats], posteriors: Iterable[Floats], voice: Voice) -> Iterable[Floats]:
    """Before each chunk, gives the voice the posteriors around it, so that only those are in memory."""
    blocks, held, first = iter(posteriors), np.zeros((0, len(PHONES)), np.float32), 0
    for chunk in chunks:
        start, end = (
            samples * FPS // voice.sample_rate for samples in (voice.samples_in, voice.samples_in + len(chunk))
        )
        passed = min(max(start - lib.VISEMES_MAX_HELD_FRAMES - first, 0), len(held))
        held, first = held[passed:], first + passed
        while first + len(held) <= end + lib.VISEMES_CONTEXT_FRAMES and (block := next(blocks, None)) is not None:
            if np.shape(block)[1:] != (len(PHONES),):
                raise InputError(f"a block of posteriors has shape {np.shape(block)}; give (frames, {len(PHONES)})")
            held = np.concatenate((held, block), dtype=np.float32)
        voice.set_posteriors(held, first)
        yield chunk
