"""The trainer's shipped files."""

from typing import Any

import visemes
from visemes.util import jsonio

from .. import resources


def shipped(name: str, kind: str) -> Any:
    """A JSON file of assets/lessons."""
    path = resources.asset(f"lessons/{name}.json")
    document = jsonio.decode(path.read_bytes())
    if (document["format"], document["version"]) != (kind, 1):
        raise visemes.InputError(f"{path}: is not version 1 of {kind}; install talking-avatar again")
    return document
