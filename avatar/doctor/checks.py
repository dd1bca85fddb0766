"""Each check uses the real thing, and gives what it found or raises. None uses the network or opens a device."""

import importlib
import os
import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .. import resources, system_libraries

# The modules that each extra installs. Those of OpenGL may be loaded only once a platform is chosen.
EXTRAS = {
    "mic": ("pyaudio",),
    "speech": (
        *("ctranslate2", "espeakng_loader", "faster_whisper", "huggingface_hub"),
        *("onnx", "parselmouth", "safetensors", "tokenizers", "tqdm", "unicode_rbnf"),
    ),
    "render": ("av", "opengl_basisu", "scipy", "OpenGL", "pyrender"),
    "cluster": ("distributed",),
}
_PAGES = ("head", "studio", "program", "captions", "trainer")


class NotDownloadedError(Exception):
    """A model is not on this machine, which is no fault. The message says how to get it."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A check is skipped unless the check named in `after` has passed."""

    run: Callable[[], str]
    serves: str
    extra: str | None = None
    after: str | None = "engine"


def _engine() -> str:
    import visemes

    for name in dir(visemes):
        getattr(visemes, name)
    return "the engine loads"


def _model() -> str:
    import visemes

    visemes.animate(resources.asset("samples/welcome.mp3"), delay=visemes.DEFAULT_DELAY)
    return "it animates the sample"


def _decoder() -> str:
    importlib.import_module("avioflow")
    return "FFmpeg's decoders load"


def _character() -> str:
    from ..body import MOTIONS, Motion
    from ..characters import load_character

    for module in ("DracoPy", "meshopt", "PIL.Image", "trimesh"):
        importlib.import_module(module)
    load_character()
    return f"the built-in character loads, with {len([Motion.load(name) for name in MOTIONS])} motions"


def _pages() -> str:
    for module in ("avatar.server.server", "cryptography.x509"):
        importlib.import_module(module)
    root = resources.web_root()
    for page in _PAGES:
        for file in re.findall(r'"[./]*(static/[^"]+)"', (root / f"{page}.html").read_text("utf-8")):
            (root / file).stat()
    return f"the server loads, with {len(_PAGES)} pages"


def _serial() -> str:
    from ..studio.tracking.receivers import serial_ports

    return ", ".join(serial_ports()) or "no port is plugged in"


def _data() -> str:
    return _writable(resources.data_folder(), otherwise="give `avatar serve` another with --data-dir")


def _cache() -> str:
    return _writable(resources.cache_folder(), otherwise="set AVATAR_CACHE to another")


def _writable(folder: Path, *, otherwise: str) -> str:
    """Writes a temporary file in the nearest folder that exists, so that the check creates no folder."""
    from visemes import InputError

    try:
        nearest = next(place for place in (folder, *folder.absolute().parents) if os.path.lexists(place))
        with tempfile.TemporaryFile(dir=nearest, buffering=0) as file:
            file.write(b"?")
    except OSError as error:
        cause = f"{folder} cannot be written ({error.strerror})"
        raise InputError(f"{cause}; check its permissions and the free space, or {otherwise}") from error
    return str(folder)


def _mic() -> str:
    from ..live.devices import require_pyaudio

    version = require_pyaudio().get_portaudio_version_text().partition(",")[0]
    return f"{version}; `avatar devices` lists the microphones"


def _speech() -> str:
    import visemes

    from ..voices import DEFAULT_VOICES, KOKORO_VOICES, has_voice

    _load("speech")
    for lang in DEFAULT_VOICES:
        visemes.pronounce("avatar 1", lang=lang)
    kept = ", ".join(filter(has_voice, (*KOKORO_VOICES.values(), *DEFAULT_VOICES.values()))) or "none"
    return f"it reads {', '.join(DEFAULT_VOICES)}; default voices downloaded so far: {kept}"


def _accurate() -> str:
    import visemes

    if not (folder := visemes.find_encoder()):
        raise NotDownloadedError(
            "its encoder (290 MB) is not here yet. With no network, set AVATAR_ENCODER to a folder that holds "
            "model.safetensors of openai/whisper-base. Otherwise the first use downloads it; "
            "run `avatar animate RECORDING --recognizer accurate`"
        )
    visemes.choose_recognizer(folder)
    return f"its encoder loads from {folder}"


def _render() -> str:
    from visemes import InputError

    try:
        _load("render", later=("OpenGL", "pyrender"))
    except InputError as error:
        raise InputError(f"{error}. If the system lacks OpenGL, also {system_libraries.opengl_fix()}") from error
    return "its libraries load"


def _opengl() -> str:
    from ..video.gl.context import open_context

    open_context()
    from OpenGL import GL

    return str(GL.glGetString(GL.GL_RENDERER).decode(errors="replace"))


def _encoders() -> str:
    from ..video.media.encoder import FORMATS, format_of

    for suffix in FORMATS:
        format_of(Path(suffix.replace(".", "*.")))
    return f"FFmpeg's, for {', '.join(FORMATS)}"


def _cluster() -> str:
    from visemes import require_extra

    return f"Dask {require_extra('cluster', 'distributed').__version__}"


def _load(extra: str, *, later: tuple[str, ...] = ()) -> None:
    from visemes import require_extra

    # A library that is missing is reported before one that fails to load, since installing the extra may mend both.
    for module in EXTRAS[extra]:
        require_extra(extra, module, load=False)
    for module in EXTRAS[extra]:
        require_extra(extra, module, load=module not in later)


CHECKS = {
    "engine": Check(run=_engine, serves="every command", after=None),
    "model": Check(run=_model, serves="every command that hears a voice"),
    "decoder": Check(run=_decoder, serves="M4A, AAC and the sound of videos", after=None),
    "character": Check(run=_character, serves="serve, inspect, render, --format glb"),
    "pages": Check(run=_pages, serves="serve"),
    "serial": Check(run=_serial, serves="FreeD on a serial line, in the studio"),
    "data": Check(run=_data, serves="serve: characters, shows, history"),
    "cache": Check(run=_cache, serves="voices, and what a batch has finished"),
    "mic": Check(run=_mic, serves="live from a microphone, devices", extra="mic"),
    "speech": Check(run=_speech, serves="say, align, transcribe, score, reference, the trainer", extra="speech"),
    "accurate": Check(run=_accurate, serves="--recognizer accurate, score, reference, the trainer", after="speech"),
    "render": Check(run=_render, serves="render, KTX2 textures", extra="render"),
    "opengl": Check(run=_opengl, serves="render", after="render"),
    "encoders": Check(run=_encoders, serves="render", after="render"),
    "cluster": Check(run=_cluster, serves="--cluster", extra="cluster"),
}
