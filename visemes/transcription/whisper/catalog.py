"""Whisper's models by name: one of OpenAI's sizes, a repository of the Hugging Face Hub, or a folder."""

import os
import re
from functools import cache, partial
from pathlib import Path

from ...util.dependencies import hub
from ...util.errors import InputError
from .layouts import CONFIG, FILES, files_in, model_files, shards

DEFAULT_WHISPER = "small"
_USUAL = ("tiny", "base", "small", "medium", "large-v3", "large-v3-turbo")
_SIZES = (*_USUAL, "tiny.en", "base.en", "small.en", "medium.en", "large", "large-v2")
_OPENAI = "openai/whisper-"
_REPOSITORY = re.compile(r"\w[\w.-]*/\w[\w.-]*", re.ASCII)


def find_whisper(name: str | os.PathLike[str]) -> Path | None:
    """The model's folder, if it is on this machine."""
    if (repository := _repository(name)) is None:
        return Path(name)
    if repository.startswith(_OPENAI):
        return hub.find(repository, FILES)
    if not (folder := hub.find(repository, [CONFIG])):
        return None
    try:
        return hub.find(repository, shards(folder, files_in(folder)[-1]))
    except InputError:
        return None


def fetch_whisper(name: str | os.PathLike[str], *, progress: hub.Progress | None = None) -> Path:
    """The model's folder, downloaded if it is not in the cache. `progress` is told the bytes so far and in all."""
    if found := find_whisper(name):
        return found
    repository = str(_repository(name))
    if repository.startswith(_OPENAI):
        return hub.fetch(repository, FILES, progress=progress)
    has = cache(partial(hub.has, repository))
    if not has(CONFIG):
        raise InputError(f"{name}: is no folder here, and no model on the Hugging Face Hub; check the name")
    files = model_files(has, repository)
    # The weights come last, so that a download which is cut short is never taken for a whole model.
    folder = hub.fetch(repository, files, progress=progress)
    return hub.fetch(repository, shards(folder, files[-1]), progress=progress)


def _repository(name: str | os.PathLike[str]) -> str | None:
    """None for a folder."""
    text = name if isinstance(name, str) else ""
    if (size := "large-v3-turbo" if text == "turbo" else text) in _SIZES:
        return _OPENAI + size
    if os.path.isdir(name) and os.fspath(name):  # noqa: PTH112 (it may be too long)
        return None
    if _REPOSITORY.fullmatch(text):
        return text
    raise InputError(
        f"{name}: no such Whisper model; use {', '.join(_USUAL)}, OWNER/NAME of one on the Hugging Face Hub, "
        "or a folder that holds one"
    )
