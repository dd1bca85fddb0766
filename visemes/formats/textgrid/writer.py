"""Writes a track as a Praat TextGrid, in the long text form."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from ...animation.track import Track
from ...util.checks import check_type
from ...util.timing import FPS
from ..said import said_words
from .reader import Interval

_DECIMALS = 6


def to_textgrid(track: Track) -> str:
    """Three interval tiers: `words`, `phones` in IPA, and `visemes`. Silence has an empty label."""
    check_type("the track", track, Track, "a Track, such as Track.load(path)")
    # Praat has no TextGrid of no length.
    duration = round(track.duration, _DECIMALS) or 1 / FPS
    runs = (list(run) for _, run in groupby(track.phones, lambda span: span.viseme))
    tiers = {
        "words": [Interval(span.start, span.end, span.word) for span in said_words(track.words, duration)],
        "phones": [Interval(span.start, span.end, span.phone) for span in track.phones if span.phone != "sil"],
        "visemes": [Interval(run[0].start, run[-1].end, run[0].viseme) for run in runs if run[0].viseme != "sil"],
    }
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *_extent(0, duration, indent=0)]
    lines += ["tiers? <exists>", f"size = {len(tiers)}", "item []:"]
    for number, (name, labelled) in enumerate(tiers.items(), start=1):
        intervals = list(_without_gaps(labelled, duration))
        lines += [f"    item [{number}]:", '        class = "IntervalTier"', f'        name = "{name}"']
        lines += [*_extent(0, duration, indent=8), f"        intervals: size = {len(intervals)}"]
        for index, (start, end, label) in enumerate(intervals, start=1):
            quoted = label.replace('"', '""')
            lines += [f"        intervals [{index}]:", *_extent(start, end, indent=12), f'{"":12}text = "{quoted}"']
    # Praat ends its lines with a space, and some readers count on it.
    return "".join(f"{line} \n" if "=" in line and index > 1 else f"{line}\n" for index, line in enumerate(lines))


def _extent(start: float, end: float, *, indent: int) -> list[str]:
    """Never with an exponent, which praatio cannot read."""
    xmin, xmax = (f"{time:.{_DECIMALS}f}".rstrip("0").rstrip(".") for time in (start, end))
    return [f"{'':{indent}}xmin = {xmin}", f"{'':{indent}}xmax = {xmax}"]


def _without_gaps(intervals: Iterable[Interval], duration: float) -> Iterator[Interval]:
    reached = 0.0
    for start, end, label in intervals:
        start, end = max(reached, round(start, _DECIMALS)), min(round(end, _DECIMALS), duration)
        if start < end:
            if reached < start:
                yield Interval(reached, start, "")
            yield Interval(start, end, label)
            reached = end
    if reached < duration:
        yield Interval(reached, duration, "")
