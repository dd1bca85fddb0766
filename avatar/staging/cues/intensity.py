"""Reads an emotion with its intensity, such as "sad 0.6". Cue files, sheets of lines and the studio all use it."""

import re
from collections.abc import Collection

from visemes import InputError

_MAX_INTENSITY = 2
# An OSC fader near zero sends a number with an exponent.
_WITH_INTENSITY = re.compile(r"(.{,255}?)[ :=]{1,9}([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d+)?) ?(%?)", re.DOTALL)


def split_intensity(text: str, names: Collection[str] = (), *, default: float = 1.0) -> tuple[str, float]:
    """The name and the intensity, which may have a decimal comma or be a percentage.

    A speaker's own style may end in a number, so a text that is one of `names` is not split.
    """
    text = text.strip()
    parts = _WITH_INTENSITY.fullmatch(text)
    if not parts or text.casefold() in map(str.casefold, names):
        return text, default
    intensity = float(parts[2].replace(",", ".")) / (100 if parts[3] else 1)
    if not 0 <= intensity <= _MAX_INTENSITY:
        raise InputError(f"the intensity is {intensity:g}; give 0 to {_MAX_INTENSITY}")
    return parts[1], intensity
