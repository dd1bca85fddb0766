"""Looks English words up in the CMU Pronouncing Dictionary."""

from functools import cache

from ..phonetics.phones import from_arpabet
from ..util.dependencies.shipped import shipped
from .pronunciation import UNSTRESSED, Sound


def look_up(word: str) -> list[list[Sound]]:
    """Every variant, in the dictionary's order."""
    entries = _entries()
    variants: list[list[Sound]] = []
    key = word
    while key in entries:
        variants.append(from_labels(entries[key].partition("#")[0].split()))
        key = f"{word}({len(variants) + 1})"
    return variants


def from_labels(labels: list[str]) -> list[Sound]:
    return [(str(from_arpabet(label)), int(label[-1]) if label[-1].isdigit() else UNSTRESSED) for label in labels]


@cache
def _entries() -> dict[str, str]:
    # An entry is parsed when it is looked up, since parsing them all takes ten times as long.
    lines = shipped("cmudict/cmudict.dict").read_text(encoding="utf-8").splitlines()
    return dict(line.split(" ", 1) for line in lines)
