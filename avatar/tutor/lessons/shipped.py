"""Reads the JSON files of assets/lessons."""

from typing import Any

import visemes
from visemes.util.storage import jsonio

from ... import resources

# Speakers of these accents do not make these sounds, so nothing that trains them is offered.
_ABSENT_SOUNDS = {"es-419": {"θ"}}


def shipped(name: str, kind: str) -> Any:
    path = resources.asset(f"lessons/{name}.json")
    document = jsonio.decode(path.read_bytes())
    if (document["format"], document["version"]) != (kind, 1):
        raise visemes.InputError(f"{path}: is not version 1 of {kind}; install talking-avatar again")
    return document


def for_accent(rows: list[dict[str, Any]], accent: str | None) -> list[dict[str, Any]]:
    """The rows whose `sounds` the accent has."""
    return [row for row in rows if _ABSENT_SOUNDS.get(accent or "", set()).isdisjoint(row["sounds"])]
