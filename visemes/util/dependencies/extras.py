"""The one way to ask for a library of an extra, and to say how to install it."""

import importlib
import importlib.util
import os
import shlex
import shutil
import sys
from pathlib import Path
from typing import Any

from ..errors import InputError

_DISTRIBUTION = "talking-avatar"


def require_extra(extra: str, module: str, *, load: bool = True) -> Any:
    """Import a module that the extra installs, or raise an InputError with the command that installs it here.

    Without `load` the module is only looked for, and its spec is given.
    """
    package = module.partition(".")[0]
    try:
        found = importlib.import_module(module) if load else importlib.util.find_spec(module)
    except ModuleNotFoundError as error:
        if error.name not in (package, module):
            raise _broken(extra, package, error) from error
        found = None
    except Exception as error:  # a library's own set-up may raise anything
        raise _broken(extra, package, error) from error
    if found is None:
        raise InputError(f"this needs the {extra} extra ({package} is missing); run `{_install(extra)}`")
    return found


def _broken(extra: str, package: str, error: Exception) -> InputError:
    from importlib.metadata import distributions

    # Installing the extra again would not touch a library that is there.
    owners = (each for each in distributions() if package in {file.parts[0].split(".")[0] for file in each.files or ()})
    owner = next(owners, None)
    fix = f"{_pip()} --force-reinstall --no-cache-dir {owner.name}" if owner else _install(extra)
    cause = " ".join(str(error).split())[:200] or type(error).__name__
    return InputError(f"{package}, of the {extra} extra, does not load ({cause}); run `{fix}`")


def _install(extra: str) -> str:
    """Pip reads the extras of an installed package from its metadata, so it needs neither the source nor an index."""
    from importlib.metadata import distributions

    if any(distributions(name=_DISTRIBUTION)):
        return f'{_pip()} "{_DISTRIBUTION}[{extra}]"'
    return f'{_pip()} -e "{Path(__file__).resolve().parents[3]}[{extra}]"'


def _pip() -> str:
    """A bare `pip` often belongs to another environment, as after `make run`."""
    pip = shutil.which("pip")
    if pip and Path(pip).parent == Path(sys.executable).parent:
        return "pip install"
    python = sys.executable
    if os.name != "nt":
        python = shlex.quote(python)
    elif " " in python:
        python = f'"{python}"'
    if importlib.util.find_spec("pip") is None and shutil.which("uv"):
        return f"uv pip install --python {python}"
    return f"{python} -m pip install"
