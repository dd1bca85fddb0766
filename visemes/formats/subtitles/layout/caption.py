"""The passes from words to captions."""

import warnings
from collections import Counter
from dataclasses import dataclass, replace
from typing import Unpack

from ....alignment.validation.marks import NON_SPEECH
from ....animation.track import Track
from ....util.checks import check_type
from ....util.errors import InputError
from ...said import said_words
from .breaks import best_breaks
from .grammars import likeliest_language
from .rules import CaptionOptions, Rules
from .timing import shown_times
from .turns import turns_of


@dataclass(frozen=True, slots=True)
class Caption:
    """Times are seconds. `lines` are one or two, of plain text. `colour` is yellow, cyan or lime, or None for white."""

    start: float
    end: float
    lines: tuple[str, ...]
    speaker: str | None = None
    colour: str | None = None
    lang: str | None = None


def captions(track: Track, **options: Unpack[CaptionOptions]) -> list[Caption]:
    """In order and never overlapping, from `track.words`. One warning counts those that are too fast to read."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    rules = Rules(**options)
    words = said_words(track.words, track.duration)
    if not words and any(mark.kind == NON_SPEECH for mark in track.marks):
        # The recording was heard, and nobody speaks in it.
        return []
    if not words:
        raise InputError(
            "captions need words, and this track has none; make it with `avatar align` or `avatar transcribe`"
        )
    usual_lang = likeliest_language([span.word for span in words if not span.lang])
    turns = turns_of(words, rules.mark_speakers)
    limits = [*(turn.words[0].start for turn in turns[1:]), track.duration]
    spoken = []
    for turn, limit in zip(turns, limits, strict=True):
        for runs in best_breaks(turn, limit, usual_lang, rules):
            lines = tuple(" ".join(span.word for span in run) for run in runs)
            [(lang, _)] = Counter(span.lang for run in runs for span in run).most_common(1)
            spoken.append(Caption(runs[0][0].start, runs[-1][-1].end, lines, turn.speaker, turn.colour, lang))
    reading = [rules.seconds_to_read(_characters(caption)) for caption in spoken]
    times = shown_times([(caption.start, caption.end) for caption in spoken], reading, track.duration)
    shown = [replace(caption, start=start, end=end) for caption, (start, end) in zip(spoken, times, strict=True)]
    _warn_of_speed(shown, rules.reading_speed)
    return shown


def _characters(caption: Caption) -> int:
    return len(" ".join(caption.lines))


def _warn_of_speed(shown: list[Caption], limit: float) -> None:
    speeds = [(_characters(caption) / (caption.end - caption.start), caption.start) for caption in shown]
    if fast := [(speed, start) for speed, start in speeds if speed > limit + 1e-6]:
        speed, start = max(fast)
        warnings.warn(
            f"{len(fast)} of {len(shown)} subtitles {'is' if len(fast) == 1 else 'are'} faster than {limit:g} "
            f"characters a second, up to {speed:.1f} at {start:.1f} s, since no word is dropped; "
            "shorten their text, or allow a higher reading speed",
            stacklevel=3,
        )
