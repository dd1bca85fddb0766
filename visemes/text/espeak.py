"""eSpeak NG's C library. It keeps its state in globals, so there is one for the process, behind a lock."""

import atexit
import ctypes
import os
import shutil
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from ..phonetics.languages import TEXT_LANGUAGES
from ..util.dependencies.extras import require_extra
from ..util.errors import InputError

VOICES = {code: text.espeak_voice for code, text in TEXT_LANGUAGES.items()}
# The usual codes of languages that eSpeak NG knows by others.
_ALIASES = {"zh": "cmn", "no": "nb"}

UTF8 = 1
_SYNCHRONOUS = 2
_EVENTS_IN_IPA, _DO_NOT_EXIT = 0x3, 0x8000
_IPA_WITH_UNDERSCORES = 0x2 | ord("_") << 8
_LONGEST_PATH = 120

_lock = threading.Lock()
_selected: str | None = None


@cache
def _library() -> ctypes.CDLL:
    loader = require_extra("speech", "espeakng_loader")
    library = ctypes.CDLL(loader.get_library_path())
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p
    data = loader.get_data_path()
    if library.espeak_Initialize(_SYNCHRONOUS, 0, _path_for_c(data), _EVENTS_IN_IPA | _DO_NOT_EXIT) <= 0:
        raise InputError(f"{data}: eSpeak NG cannot read its data; install into a folder with a short, plain name")
    return library


def _path_for_c(folder: str) -> bytes:
    """eSpeak NG has a short buffer for this path, and on Windows reads it in the ANSI code page."""
    if sys.platform == "win32":
        return folder.encode("mbcs", "replace")
    if len(os.fsencode(folder)) <= _LONGEST_PATH:
        return os.fsencode(folder)
    link = Path(tempfile.mkdtemp(prefix="espeak-")) / "data"
    atexit.register(shutil.rmtree, link.parent, ignore_errors=True)
    link.symlink_to(folder)
    return os.fsencode(link)


def voice_for(lang: str) -> str:
    """Raises InputError for a language that eSpeak NG does not read."""
    if isinstance(lang, str) and (voice := VOICES.get(lang) or _other_voices().get(_ALIASES.get(lang, lang))):
        return voice
    raise InputError(f"language is {lang!r}; use one of {', '.join(VOICES)}, or another that eSpeak NG reads, like nl")


@cache
def _other_voices() -> dict[str, str]:
    folder = Path(require_extra("speech", "espeakng_loader").get_data_path(), "lang")
    return {path.name: path.name for path in folder.rglob("*") if path.is_file() and "-" not in path.name}


@contextmanager
def engine(voice: str) -> Iterator[ctypes.CDLL]:
    """The library, set to this voice, for this thread alone."""
    global _selected
    with _lock:
        library = _library()
        if voice != _selected:
            _selected = None
            if library.espeak_SetVoiceByName(voice.encode()):
                raise InputError(f"eSpeak NG has no voice {voice!r}; install the speech extra again")
            _selected = voice
        yield library


def transcribe(text: str, voice: str) -> str:
    """IPA, with underscores between phones and spaces between words."""
    buffer = ctypes.create_string_buffer(text.encode(errors="ignore"))
    position = ctypes.c_void_p(ctypes.addressof(buffer))
    clauses = []
    with engine(voice) as library:
        while position.value:
            clauses.append(library.espeak_TextToPhonemes(ctypes.byref(position), UTF8, _IPA_WITH_UNDERSCORES) or b"")
    return b" ".join(clauses).decode(errors="ignore")
