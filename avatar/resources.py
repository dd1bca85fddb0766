"""Where files are. Shipped ones are inside the package when installed, and beside it in a checkout."""

import os
from pathlib import Path

__all__ = ["asset"]

_PACKAGE = Path(__file__).resolve().parent


def asset(relative: str) -> Path:
    """The path of a shipped file or folder, such as "character/default.glb"."""
    return _installed_or_checkout("assets", "assets") / relative


def web_root() -> Path:
    """The folder of the built pages."""
    return _installed_or_checkout("web", "web/dist")


def _installed_or_checkout(in_package: str, in_checkout: str) -> Path:
    installed = _PACKAGE / in_package
    return installed if installed.is_dir() else _PACKAGE.parent / in_checkout


def cache_folder() -> Path:
    """The folder for files that can be made or downloaded again."""
    import platformdirs

    return Path(os.environ.get("AVATAR_CACHE") or platformdirs.user_cache_path("talking-avatar", appauthor=False))


def data_folder() -> Path:
    """The folder for users' own files, unless --data-dir names another."""
    import platformdirs

    return Path(platformdirs.user_data_path("talking-avatar", appauthor=False))
