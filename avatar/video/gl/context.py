"""An OpenGL context without a screen. PyOpenGL fixes its platform when it is imported, so that is chosen first."""

import ctypes
import ctypes.util
import os
import sys
import threading
from contextlib import suppress
from typing import Any

from visemes import InputError

from ...system_libraries import opengl_fix

_EGL_PLATFORM_DEVICE, _EGL_OPENGL_API = 0x313F, 0x30A2
_MAX_DEVICES = 32

_lock = threading.Lock()
# Kept until the process ends: deleting one EGL context would end the display of them all.
_renderers: dict[threading.Thread, Any] = {}


def open_context() -> None:
    """Makes a context current in this thread. Call it before importing pyrender or OpenGL."""
    with _lock:
        if renderer := _renderers.get(threading.current_thread()):
            # Other code may have switched contexts. pyrender has no public call for this, so its version is pinned.
            renderer._platform.make_current()
            return
        if "PYOPENGL_PLATFORM" not in os.environ and "OpenGL" not in sys.modules:
            os.environ.update(_platform())
        try:
            import pyrender

            _renderers[threading.current_thread()] = pyrender.OffscreenRenderer(1, 1)
        except Exception as error:
            # A missing library shows as an ImportError, an AttributeError, an assertion or worse.
            platform = os.environ.get("PYOPENGL_PLATFORM", "a hidden window")
            cause = " ".join(str(error).split())[:120] or type(error).__name__
            fix = opengl_fix()
            raise InputError(f"video needs OpenGL 3.3, which did not start with {platform} ({cause}); {fix}") from error


def _platform() -> dict[str, str]:
    """Without a setting pyrender opens a hidden window, which is the way on Windows and macOS."""
    if sys.platform in ("darwin", "win32"):
        return {}
    if (device := _egl_device()) is not None:
        return {"PYOPENGL_PLATFORM": "egl", "EGL_DEVICE_ID": os.environ.get("EGL_DEVICE_ID", str(device))}
    if os.environ.get("DISPLAY") and not ctypes.util.find_library("OSMesa"):
        return {}
    return {"PYOPENGL_PLATFORM": "osmesa"}


def _egl_device() -> int | None:
    """The first that starts. Cards come before Mesa's software device, but a container may see one it cannot use."""
    pointer, integer = ctypes.c_void_p, ctypes.c_int
    with suppress(OSError):
        egl = ctypes.CDLL("libEGL.so.1")
        egl.eglGetProcAddress.restype = pointer
        query, get = (egl.eglGetProcAddress(name) for name in (b"eglQueryDevicesEXT", b"eglGetPlatformDisplayEXT"))
        if not (query and get):
            return None
        devices, count = (pointer * _MAX_DEVICES)(), integer()
        ctypes.CFUNCTYPE(integer, integer, pointer, pointer)(query)(_MAX_DEVICES, devices, ctypes.byref(count))
        for index, device in enumerate(devices[: count.value]):
            display = ctypes.CFUNCTYPE(pointer, integer, pointer, pointer)(get)(_EGL_PLATFORM_DEVICE, device, None)
            if display and egl.eglInitialize(pointer(display), None, None) and egl.eglBindAPI(_EGL_OPENGL_API):
                return index
    return None
