"""The Piper project's voices, by name."""

import re
from pathlib import Path

import visemes
from visemes.util.dependencies import hub

from ..resources import cache_folder

NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(x_low|low|medium|high)")

_REPOSITORY = "rhasspy/piper-voices"


def language_of(name: str) -> str:
    return name.partition("_")[0]


def find(name: str) -> Path | None:
    # Earlier releases kept voices directly in the folder.
    for model in (_in_repository(name), f"{name}.onnx"):
        if folder := hub.find(_REPOSITORY, [f"{model}.json", model], folder=_folder()):
            return folder / model
    return None


def fetch(name: str, progress: hub.Progress | None) -> Path:
    model = _in_repository(name)
    files, what = [f"{model}.json", model], f"the voice {name}"
    return find(name) or hub.fetch(_REPOSITORY, files, folder=_folder(), progress=progress, what=what) / model


def load(voice: Path) -> visemes.PiperVoice:
    return visemes.PiperVoice(voice)


def damaged_copies(voice: Path, error: str) -> list[Path]:
    """What to remove if the voice does not load."""
    return [voice, Path(f"{voice}.json")]


def _in_repository(name: str) -> str:
    return NAME.sub(r"\2/\1/\3/\4/\g<0>.onnx", name)


def _folder() -> Path:
    return cache_folder() / "voices"
