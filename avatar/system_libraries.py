"""Advice on installing the system libraries that pip cannot install: PortAudio and OpenGL."""

import platform
import sys

# By os-release's ID or ID_LIKE: the command, and the packages for PortAudio and for OpenGL.
_LINUX = {
    "debian": ("apt install", "gcc python3-dev portaudio19-dev", "libegl1 libgl1 libgl1-mesa-dri"),
    "fedora": ("dnf install", "gcc python3-devel portaudio-devel", "mesa-libEGL mesa-libGL mesa-dri-drivers"),
    "suse": ("zypper install", "gcc python3-devel portaudio-devel", "Mesa-libEGL1 Mesa-libGL1 Mesa-dri"),
    "arch": ("pacman -S", "gcc portaudio", "mesa libglvnd"),
}


def portaudio_fix() -> str | None:
    """PyAudio is compiled against PortAudio when it is installed. Only its wheels for Windows hold it."""
    if sys.platform == "win32":
        return None
    if sys.platform == "darwin":
        return "run `brew install portaudio`"
    if packages := _linux():
        return f"run `sudo {packages[0]} {packages[1]}`"
    return "install a C compiler, and the headers of Python and PortAudio"


def opengl_fix() -> str:
    if sys.platform == "win32":
        return "install the graphics card's driver, or put Mesa's opengl32.dll beside python.exe"
    if sys.platform == "darwin":
        return "run it in a desktop session, not over SSH"
    if packages := _linux():
        return f"run `sudo {packages[0]} {packages[2]}`"
    return "install Mesa with its EGL and OpenGL libraries"


def _linux() -> tuple[str, str, str] | None:
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return None
    families = [release["ID"], *release.get("ID_LIKE", "").split()]
    return next((_LINUX[family] for family in families if family in _LINUX), None)
