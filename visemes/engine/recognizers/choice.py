"""From what a user asks for to a recognizer."""

import os
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from ...util.dependencies.hub import DownloadError, Progress
from ...util.errors import InputError
from . import accurate
from .fast import FastRecognizer
from .onnx_model import OnnxRecognizer
from .recognizer import ACCURATE, FAST, Recognizer

# "fast", "accurate", an ONNX file, or a folder with the accurate recognizer's encoder.
Choice = str | os.PathLike[str]


def choose_recognizer(choice: Choice, *, progress: Progress | None = None) -> Choice:
    """Checks a recognizer, downloads what it needs, and returns the choice that can be used.

    That is "fast", with a warning, if "accurate" was asked for and its encoder cannot be had.
    `progress` is told the bytes downloaded so far, and their total.
    """
    if choice == ACCURATE:
        try:
            accurate.fetch_encoder(progress)
        except InputError as error:
            offline = f", or set {accurate.FOLDER_VARIABLE} to a folder that holds its {accurate.WEIGHTS_FILE}"
            fix = f"; try again when online{offline}" if isinstance(error, DownloadError) else ""
            warnings.warn(f"the fast recognizer is used in place of the accurate one: {error}{fix}", stacklevel=2)
            return FAST
    _loaded(choice)
    return choice


def recognizer_for(choice: Choice | None) -> Recognizer:
    """None is the accurate one if this machine has it already, and else the fast one."""
    if choice is None:
        with suppress(InputError):
            return _loaded(ACCURATE if accurate.find_encoder() else FAST)
        return _loaded(FAST)
    return _loaded(choose_recognizer(choice))


def _loaded(choice: Choice) -> Recognizer:
    if choice == FAST:
        return FastRecognizer()
    if choice == ACCURATE:
        return _from_path(accurate.fetch_encoder(), 0)
    if not isinstance(choice, str | os.PathLike) or not Path(choice).exists():
        shown = os.fspath(choice) if isinstance(choice, os.PathLike) else choice
        raise InputError(f"there is no recognizer {shown!r}; use {FAST}, {ACCURATE}, or the path of an ONNX file")
    return _from_path(Path(choice).absolute(), Path(choice).stat().st_mtime_ns)


@lru_cache(maxsize=2)
def _from_path(path: Path, modified: int) -> Recognizer:
    """`modified` makes the cache load a file again after it has changed."""
    return OnnxRecognizer.load(path) if path.is_file() else accurate.build(path)
