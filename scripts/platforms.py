"""The platforms that the core is compiled for, in the SDK and in wheels."""

import platform
import sys
import sysconfig
from typing import NamedTuple


class Platform(NamedTuple):
    """Without a `triple`, the core is compiled for this machine's own libraries."""

    triple: str | None
    tag: str


# The compiler's name for each, with the oldest system that it links for.
TRIPLES = {
    "linux-x86_64": "x86_64-linux-gnu.2.17",
    "linux-aarch64": "aarch64-linux-gnu.2.17",
    "windows-x86_64": "x86_64-windows-gnu",
    "windows-arm64": "aarch64-windows-gnu",
    "macos-x86_64": "x86_64-macos.11.0",
    "macos-arm64": "aarch64-macos.11.0",
    "wasm32": "wasm32-wasi",
}
# Each tag names the same oldest system as its triple.
_WHEEL_TAGS = {
    "linux-x86_64": "manylinux_2_17_x86_64",
    "linux-aarch64": "manylinux_2_17_aarch64",
    "windows-x86_64": "win_amd64",
    "macos-x86_64": "macosx_11_0_x86_64",
    "macos-arm64": "macosx_11_0_arm64",
}
WHEEL_PLATFORMS = {name: Platform(TRIPLES[name], tag) for name, tag in _WHEEL_TAGS.items()}


def this_platform() -> Platform:
    """The platform of the running Python, which may be emulated on another processor."""
    name = sysconfig.get_platform()
    # A universal Python calls itself universal2, but runs as one processor.
    if name.startswith("macosx"):
        return WHEEL_PLATFORMS[f"macos-{platform.machine()}"]
    if name == "win-amd64":
        return WHEEL_PLATFORMS["windows-x86_64"]
    if name in WHEEL_PLATFORMS and platform.libc_ver()[0] == "glibc" and sys.maxsize > 2**32:
        return WHEEL_PLATFORMS[name]
    return Platform(None, name.replace("-", "_").replace(".", "_"))
