"""Whisper's models by name, in Hugging Face's cache."""

from pathlib import Path

import visemes
from visemes.util import hub


def find_whisper(name: str) -> Path | None:
    """The model's folder, if it has been downloaded."""
    return hub.find(f"openai/whisper-{name}", visemes.Transcriber.FILES)


def fetch_whisper(name: str, *, progress: hub.Progress | None = None) -> Path:
    """The model's folder, downloaded if it is not in the cache. `progress` is told the bytes so far and in all."""
    return hub.fetch(f"openai/whisper-{name}", visemes.Transcriber.FILES, progress=progress)
