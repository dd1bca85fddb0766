"""A model in the core. All the voices of a process share one."""

import itertools
import reprlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import Any

from ...animation.curves import CURVES
from ...core import error_message, ffi, lib, size
from ...phonetics.phones import PHONES, Viseme
from ...style import EXPRESSIONS
from ...util.dependencies.shipped import shipped
from ...util.errors import InputError

MODEL_PATH = shipped("recognizer/visemes.model")
_REBUILD = "install the package again, or run `python -m assets.recipes.model` in its checkout"


class Model:
    """`kernels` is one of usable_kernels(). They differ only in speed."""

    def __init__(self, data: bytes, *, kernels: str | None = None, name: str = "the model") -> None:
        if kernels is not None and kernels not in usable_kernels():
            raise InputError(f"this processor has no {kernels} kernels; use {', '.join(usable_kernels())}")
        created, table = ffi.new("VisemesModel **"), ffi.new("char[]", size("NAME_SIZE"))
        if error := lib.stage_read_model(data, len(data), kernels.encode() if kernels else ffi.NULL, created, table):
            which = f" (the table is {ffi.string(table).decode()})" if error == lib.VISEMES_ERROR_MODEL_TABLE else ""
            raise InputError(f"{name}: {error_message(error)}{which}")
        self.handle = ffi.gc(created[0], lib.visemes_model_destroy)
        self.id: str = ffi.string(lib.visemes_model_id(self.handle)).decode()
        self.languages = self._names(lib.VISEMES_LANGUAGE_NAMES)
        expected = {
            "phones": (lib.VISEMES_PHONE_NAMES, [phone.symbol for phone in PHONES]),
            "visemes": (lib.VISEMES_VISEME_NAMES, [viseme.value for viseme in Viseme]),
            "curves": (lib.VISEMES_CURVE_NAMES, list(CURVES)),
            "expressions": (lib.VISEMES_EXPRESSION_NAMES, list(EXPRESSIONS)),
        }
        for what, (number, names) in expected.items():
            if self._names(number) != tuple(names):
                raise InputError(f"{name}: has other {what} than this version of the package; {_REBUILD}")

    def language(self, lang: str | None) -> Any:
        """A language hint, as the C string that the core takes."""
        if lang is not None and lang not in self.languages:
            known = ", ".join(self.languages)
            raise InputError(f"the recognizer has no hint for the language {reprlib.repr(lang)}; use {known}, or none")
        return ffi.NULL if lang is None else ffi.new("char[]", lang.encode())

    def _names(self, number: int) -> tuple[str, ...]:
        indices = range(lib.visemes_model_count(self.handle, number))
        return tuple(ffi.string(lib.visemes_model_name(self.handle, number, index)).decode() for index in indices)


def usable_kernels() -> list[str]:
    """The fastest first."""
    return [ffi.string(name).decode() for name in itertools.takewhile(bool, map(lib.stage_kernels, itertools.count()))]


_CHOSEN: ContextVar[Model | None] = ContextVar("model", default=None)


def current_model() -> Model:
    return _CHOSEN.get() or _shipped_model()


@contextmanager
def using_model(model: Model) -> Iterator[None]:
    """Voices that are created in this block use `model`. It lets a recipe or a benchmark try other tables."""
    token = _CHOSEN.set(model)
    try:
        yield
    finally:
        _CHOSEN.reset(token)


@cache
def _shipped_model() -> Model:
    try:
        data = MODEL_PATH.read_bytes()
    except OSError as error:
        raise InputError(f"{MODEL_PATH}: cannot be read ({error.strerror}); {_REBUILD}") from error
    return Model(data, name=str(MODEL_PATH))
