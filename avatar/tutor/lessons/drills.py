"""Minimal pairs, for drilling two sounds that a learner confuses."""

from dataclasses import dataclass

from ..texts import check_accent, check_language
from .shipped import for_accent, shipped


@dataclass(frozen=True)
class Drill:
    sounds: tuple[str, str | None]  # None where the second word simply lacks the sound, as in "hair" and "air"
    pairs: tuple[tuple[str, str], ...]  # the first word of each has the first sound
    carrier: str  # a phrase with {} for a word, since neural voices say a lone word badly


def load_drills(lang: str, *, accent: str | None = None) -> list[Drill]:
    """The drills in order.

    The first drill for a sound contrasts it with the sound that it is most often confused with.
    """
    document = shipped("drills", "avatar-drills")
    rows = document["languages"][check_language(lang)]
    return [
        Drill(tuple(row["sounds"]), tuple(map(tuple, row["pairs"])), document["carriers"][lang])
        for row in for_accent(rows, check_accent(accent, lang))
    ]
