"""The platforms that wheels are built for. Each tag promises the oldest system that its compiler target links for."""

import platform
import sys
import sysconfig
from typing import NamedTuple


class Platform(NamedTuple):
    """Without a `triple`, the core is compiled for this machine's own libraries."""

    triple: str | None
    tag: str


PLATFORMS = {
    "linux-x86_64": Platform("x86_64-linux-gnu.2.17", "manylinux_2_17_x86_64"),
    "linux-aarch64": Platform("aarch64-linux-gnu.2.17", "manylinux_2_17_aarch64"),
    "windows-x86_64": Platform("x86_64-windows-gnu", "win_amd64"),
    "macos-x86_64": Platform("x86_64-macos.11.0", "macosx_11_0_x86_64"),
    "macos-arm64": Platform("aarch64-macos.11.0", "macosx_11_0_arm64"),
}


def this_platform() -> Platform:
    """That of the running Python, which may be emulated on another processor."""
    name = sysconfig.get_platform()
    # A universal Python calls itself universal2, but runs as one processor.
    if name.startswith("macosx"):
        return PLATFORMS[f"macos-{platform.machine()}"]
    if name == "win-amd64":
        return PLATFORMS["windows-x86_64"]
    if name in PLATFORMS and platform.libc_ver()[0] == "glibc" and sys.maxsize > 2**32:
        return PLATFORMS[name]
    return Platform(None, name.replace("-", "_").replace(".", "_"))
