"""Kokoro's voices, by name."""

import os
import re
from pathlib import Path

import visemes
from visemes.util.dependencies import hub

from ..resources import cache_folder

NAME = re.compile(r"[abefhijpz][fm]_[a-z]+")

_REPOSITORY, _WEIGHTS = "onnx-community/Kokoro-82M-v1.0-ONNX", "onnx/model.onnx"


def language_of(name: str) -> str:
    others = {"h": "hi", "j": "ja", "z": "zh"}
    return (others | visemes.KokoroVoice.ACCENTS)[name[0]].partition("-")[0]


def find(name: str) -> Path | None:
    voice = _find_voice(name)
    return voice if voice and _find_weights(voice) else None


def fetch(name: str, progress: hub.Progress | None) -> Path:
    """The small file of the voice comes first, so that a wrong name does not cost the download of the network."""
    voice = _find_voice(name) or _download(f"voices/{name}.bin", f"the voice {name}", None)
    _weights(voice, progress)
    return voice


def load(voice: Path, progress: hub.Progress | None = None) -> visemes.KokoroVoice:
    """Loads a voice. If Kokoro's network is not beside its file, the network is downloaded from the hub."""
    return visemes.KokoroVoice(voice, weights=_weights(voice, progress))


def damaged_copies(voice: Path, error: str) -> list[Path]:
    """What to remove if the voice does not load. The user's own files are never among them."""
    blamed = [path for path in (voice, _find_weights(voice)) if path and error.startswith(f"{path}:")]
    return [path for path in blamed if path.is_relative_to(_folder())]


def _weights(voice: Path, progress: hub.Progress | None) -> Path:
    return _find_weights(voice) or _download(_WEIGHTS, "Kokoro's network", progress)


def _find_voice(name: str) -> Path | None:
    paths = (folder / under / f"{name}.bin" for folder in (*_chosen_folder(), _folder()) for under in ("voices", ""))
    return next(filter(Path.is_file, paths), None)


def _find_weights(voice: Path) -> Path | None:
    voices = (voice, *(folder / "voices" / voice.name for folder in (*_chosen_folder(), _folder())))
    return next(filter(None, map(visemes.KokoroVoice.weights_near, voices)), None)


def _download(file: str, what: str, progress: hub.Progress | None) -> Path:
    return hub.fetch(_REPOSITORY, [file], folder=_folder(), progress=progress, what=what) / file


def _chosen_folder() -> list[Path]:
    return [Path(folder).expanduser()] if (folder := os.environ.get("AVATAR_KOKORO")) else []


def _folder() -> Path:
    return (cache_folder() / "voices" / "kokoro").absolute()
