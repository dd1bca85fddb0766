"""Whisper's models by name. These call the engine's functions, which are loaded only when one is needed."""

from pathlib import Path

import visemes
from visemes.util.dependencies import hub


def find_whisper(name: str) -> Path | None:
    """The model's folder, if it has been downloaded."""
    return visemes.find_whisper(name)


def fetch_whisper(name: str, *, progress: hub.Progress | None = None) -> Path:
    """The model's folder, downloaded if it is not in the cache. `progress` is told the bytes so far and in all."""
    return visemes.fetch_whisper(name, progress=progress)
