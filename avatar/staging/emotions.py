"""A character's emotion through time, as the changes of style that `visemes.animate` takes."""

from collections.abc import Mapping, Sequence

import numpy as np

from visemes import Track

from .cues.cue import TimedCue
from .interview.turns import Turns, frames_of

Style = Mapping[str, float] | None
# A track's emotion is read this often. The face takes about this long to follow it.
_STYLE_STEP = 0.1
_AS_BEFORE = ("voice", "auto")


def styles_shown(track: Track, own: Turns, known: Sequence[str]) -> list[tuple[float, Style]]:
    """The changes of style that the track shows during this person's turns."""
    found: list[tuple[float, Style]] = []
    for time in np.arange(0, max(track.duration, _STYLE_STEP), _STYLE_STEP).tolist():
        sample, is_own = round((time + _STYLE_STEP) * track.fps), own[frames_of(time, time)].any()
        curves = {name: curve for name, curve in track.style_curves.items() if is_own and name in known and len(curve)}
        style = {name: round(float(curve.take(sample, mode="clip").clip(0, 2)), 1) for name, curve in curves.items()}
        if not found or style != found[-1][1]:
            found.append((time, style))
    return found


def with_cued(
    usual: list[tuple[float, Style]], cued: list[tuple[float, TimedCue | None]], known: Sequence[str]
) -> list[tuple[float, Style]]:
    """Merges the two lists of changes.

    A cued style takes precedence over the `usual` one for as long as it is active.
    """
    wanted: dict[float, Style] = {}
    for time, timed in cued:
        name, intensity = timed.cue.emotion(("neutral", *known, *_AS_BEFORE)) if timed else (_AS_BEFORE[0], 1.0)
        wanted[max(time, 0)] = None if name in _AS_BEFORE else {name: intensity}
    otherwise, styles, held, beneath = dict(usual), [], None, None
    for time in sorted(wanted.keys() | otherwise.keys()):
        held, beneath = wanted.get(time, held), otherwise.get(time, beneath)
        styles.append((time, beneath if held is None else held))
    return styles
