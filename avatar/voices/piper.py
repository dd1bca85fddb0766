"""The Piper project's voices, by name."""

import re
from contextlib import suppress
from pathlib import Path

import visemes
from visemes.phonetics.languages import TEXT_LANGUAGES
from visemes.util import hub

from ..resources import cache_folder

DEFAULT_VOICES = {code: text.piper_voice for code, text in TEXT_LANGUAGES.items()}

_REPOSITORY = "rhasspy/piper-voices"
_NAME = re.compile(r"(([a-z]{2,3})_[A-Z]{2})-(\w+)-(x_low|low|medium|high)")


def is_voice_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def has_voice(name: str) -> bool:
    """Whether it can be loaded without a download."""
    return is_voice_name(name) and _find(name) is not None


def fetch_voice(name: str, *, progress: hub.Progress | None = None) -> Path:
    """The voice's .onnx file, downloaded if it is not in the cache. `progress` is told the bytes so far and in all."""
    if not is_voice_name(name):
        raise visemes.InputError(f"{name!r} is not the name of a Piper voice; give one like {DEFAULT_VOICES['en']}")
    if (lang := name.partition("_")[0]) not in DEFAULT_VOICES:
        raise visemes.InputError(f"{name}: speaks {lang!r}; give a voice for {', '.join(DEFAULT_VOICES)}")
    if found := _find(name):
        return found
    model = _in_repository(name)
    files, what = [f"{model}.json", model], f"the voice {name}"
    return hub.fetch(_REPOSITORY, files, folder=_folder(), progress=progress, what=what) / model


def load_voice(name: str, *, progress: hub.Progress | None = None) -> visemes.PiperVoice:
    """As `fetch_voice`, and loads it. A damaged copy is removed, so that the next call downloads it again."""
    path = fetch_voice(name, progress=progress)
    # A missing library must not be taken for damage.
    visemes.require_extra("speech", "onnx")
    try:
        return visemes.PiperVoice(path)
    except visemes.InputError as error:
        for file in (path, Path(f"{path}.json")):
            with suppress(OSError):
                file.unlink()
        raise hub.DownloadError(f"the copy of the voice {name} was damaged, and will be downloaded again") from error


def _find(name: str) -> Path | None:
    # Earlier releases kept voices directly in the folder.
    for model in (_in_repository(name), f"{name}.onnx"):
        if folder := hub.find(_REPOSITORY, [f"{model}.json", model], folder=_folder()):
            return folder / model
    return None


def _in_repository(name: str) -> str:
    return _NAME.sub(r"\2/\1/\3/\4/\g<0>.onnx", name)


def _folder() -> Path:
    return cache_folder() / "voices"
