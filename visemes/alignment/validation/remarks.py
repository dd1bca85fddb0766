"""The text of the warning about a recording that departs from its script."""

from collections.abc import Sequence

from ...animation.track import Mark
from .fit import Fit
from .marks import ASIDE, NON_SPEECH, SKIPPED

_PLACES_NAMED = 3


def remarks(fit: Fit, marks: Sequence[Mark]) -> list[str]:
    """Phrases for one warning. There are none if the recording keeps to its script."""
    found = []
    if fit.is_doubtful:
        found.append("the words fit the sound poorly, so check the script and its language")
    skipped = sum(len(mark.text.split()) for mark in marks if mark.kind == SKIPPED)
    for kind, what in {
        SKIPPED: f"{skipped} {'word of the script was' if skipped == 1 else 'words of the script were'} not heard",
        ASIDE: "speech that is not in the script",
        NON_SPEECH: "music or noise",
    }.items():
        if times := [_clock(mark.start) for mark in marks if mark.kind == kind]:
            more = f" and {len(times) - _PLACES_NAMED} more" if len(times) > _PLACES_NAMED else ""
            found.append(f"{what} at {', '.join(times[:_PLACES_NAMED])}{more}")
    return found


def _clock(seconds: float) -> str:
    minutes, tenths = divmod(round(seconds * 10), 600)
    return f"{minutes}:{tenths / 10:04.1f}"
