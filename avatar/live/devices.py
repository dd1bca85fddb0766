"""The sound inputs that PortAudio offers."""

import locale
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from visemes import InputError, require_extra

from ..system_libraries import portaudio_fix

if TYPE_CHECKING:
    from pyaudio import PyAudio

# MME, the oldest of Windows' host APIs, cuts names to this length.
_MME_NAME_LENGTH = 31


@dataclass(frozen=True)
class Device:
    number: int
    name: str
    host_api: str
    channels: int
    sample_rate: int
    is_default: bool


def require_pyaudio() -> Any:
    try:
        return require_extra("mic", "pyaudio")
    except InputError as error:
        if fix := portaudio_fix():
            raise InputError(f"{error}. It needs PortAudio, so first {fix}") from error
        raise


@contextmanager
def portaudio() -> Iterator["PyAudio"]:
    """Start PortAudio. It looks for devices only now, so one that is plugged in later needs a new start."""
    audio = require_pyaudio().PyAudio()
    try:
        yield audio
    finally:
        audio.terminate()


def input_devices(audio: "PyAudio") -> list[Device]:
    default = None
    with suppress(OSError):
        default = audio.get_default_input_device_info()["index"]
    return [
        Device(
            number=int(info["index"]),
            name=_redecoded(str(info["name"])),
            host_api=str(audio.get_host_api_info_by_index(int(info["hostApi"]))["name"]),
            channels=int(info["maxInputChannels"]),
            sample_rate=int(info["defaultSampleRate"]),
            is_default=info["index"] == default,
        )
        for info in map(audio.get_device_info_by_index, range(audio.get_device_count()))
        if info["maxInputChannels"]
    ]


def choose(devices: list[Device], wanted: str | None) -> Device:
    """Find a device by its number, its name or a part of its name. None means the default."""
    if wanted is None:
        if not devices:
            raise InputError("found no microphone; plug one in, and allow this program to use it")
        return max(devices, key=lambda device: device.is_default)
    if wanted.isdecimal():
        matches = [device for device in devices if device.number == int(wanted)]
    else:
        matches = [device for device in devices if wanted.casefold() == device.name.casefold()]
        matches = matches or [device for device in devices if wanted.casefold() in device.name.casefold()]
    if not matches:
        raise InputError(f"{wanted}: no such microphone; `avatar devices` lists them")
    # Windows lists each microphone once for each of its host APIs.
    names = {device.name for device in matches}
    if len(names - {name[:_MME_NAME_LENGTH] for name in names if len(name) > _MME_NAME_LENGTH}) > 1:
        choices = ", ".join(f"{device.number} ({device.name})" for device in matches)
        raise InputError(f"{wanted}: several microphones match; give one number of {choices}")
    return matches[0]


def _redecoded(name: str) -> str:
    """PortAudio's names are UTF-8, but PyAudio tries the system's code page first, and so gives "MicrÃ³fono"."""
    with suppress(UnicodeError):
        return name.encode(locale.getpreferredencoding(do_setlocale=False)).decode()
    return name
