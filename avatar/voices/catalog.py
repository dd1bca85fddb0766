"""Neural voices by name, whichever project they come from."""

from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import TypeAlias

import visemes
from visemes.phonetics.languages import TEXT_LANGUAGES
from visemes.util.dependencies import hub

from . import kokoro, piper

NeuralVoice: TypeAlias = "visemes.KokoroVoice | visemes.PiperVoice"

DEFAULT_VOICES = {code: text.piper_voice for code, text in TEXT_LANGUAGES.items()}
# Kokoro's voices take several times as long to synthesize as Piper's. A key is a language or one of its accents.
KOKORO_VOICES = {"en": "af_heart", "en-GB": "bf_emma", "es": "ef_dora"}


def is_voice_name(text: str) -> bool:
    return any(family.NAME.fullmatch(text) for family in (kokoro, piper))


def language_of(name: str) -> str:
    return str(_family(name).language_of(name))


def has_voice(name: str) -> bool:
    """Whether it can be loaded without a download."""
    return is_voice_name(name) and _family(name).find(name) is not None


def fetch_voice(name: str, *, progress: hub.Progress | None = None) -> Path:
    """The voice's own file, downloaded if it is not in the cache. `progress` is told the bytes so far and in all."""
    if (lang := language_of(name)) not in DEFAULT_VOICES:
        raise visemes.InputError(f"{name}: speaks {lang!r}; give a voice for {', '.join(DEFAULT_VOICES)}")
    return Path(_family(name).fetch(name, progress))


def load_voice(name: str, *, progress: hub.Progress | None = None) -> NeuralVoice:
    """As `fetch_voice`, and loads it. A damaged copy is removed, so that the next call downloads it again."""
    path, family = fetch_voice(name, progress=progress), _family(name)
    # A missing library must not be taken for damage.
    visemes.require_extra("speech", "onnx")
    try:
        voice: NeuralVoice = family.load(path)
    except visemes.InputError as error:
        if not (damaged := family.damaged_copies(path, str(error))):
            raise hub.DownloadError(str(error).partition("; ")[0]) from error
        for file in damaged:
            with suppress(OSError):
                file.unlink()
        raise hub.DownloadError(f"the copy of the voice {name} was damaged, and will be downloaded again") from error
    return voice


def load_voice_file(path: Path, *, progress: hub.Progress | None = None) -> NeuralVoice:
    """A Kokoro voice's .bin file, or a Piper voice's .onnx file."""
    return kokoro.load(path, progress) if path.suffix.lower() == ".bin" else piper.load(path)


def _family(name: str) -> ModuleType:
    if not is_voice_name(name):
        raise visemes.InputError(
            f"{name!r} is not the name of a voice; give one like af_heart or {DEFAULT_VOICES['en']}"
        )
    return kokoro if kokoro.NAME.fullmatch(name) else piper
