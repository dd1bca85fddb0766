"""Checks on what callers pass in."""

import reprlib
from numbers import Integral, Real
from types import UnionType

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Floats
from .errors import InputError
from .timing import FPS, MAX_DELAY

LOWEST_RATE, HIGHEST_RATE = 1_000, 768_000
MAX_CHANNELS = 64


def check_type(name: str, value: object, kind: type | UnionType, fix: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{name} is {reprlib.repr(value)}; give {fix}")


def check_text(text: object) -> None:
    check_type("the text", text, str, "a str. visemes.formats.read_script(path) reads one from a file")


def checked_seed(seed: int) -> int:
    if not isinstance(seed, Real) or seed % 1 != 0:
        raise InputError(f"the seed is {reprlib.repr(seed)}; give a whole number")
    return int(seed)


def checked_rate(sample_rate: float) -> int:
    if not (isinstance(sample_rate, Real) and LOWEST_RATE <= float(sample_rate) <= HIGHEST_RATE) or sample_rate % 1:
        raise InputError(f"sample rate is {sample_rate!r}; give a whole number of Hz, {LOWEST_RATE} to {HIGHEST_RATE}")
    return int(sample_rate)


def delay_frames(delay: float) -> int:
    """Rounded down, so that the delay is never exceeded."""
    if not (isinstance(delay, Real) and 0 <= float(delay) <= MAX_DELAY + 1e-8):
        raise InputError(f"delay is {delay!r}; give seconds from 0 to {MAX_DELAY}, such as 0.04 for 40 ms")
    return int(delay * FPS + 1e-6)


def checked_channel(channel: int, count: int, *, name: object) -> int:
    """From a number counted from 1 to an index."""
    if not isinstance(channel, Integral) or channel < 1:
        raise InputError(f"the channel is {channel!r}; give a whole number, counted from 1")
    if channel > count:
        raise InputError(f"{name}: has no channel {channel}, only {count}; choose another channel")
    return int(channel) - 1


def checked_floats(samples: ArrayLike) -> Floats:
    array = np.asarray(samples)
    if array.dtype.kind != "f":
        raise InputError(f"samples are {array.dtype}; give floats from -1 to 1 (divide 16-bit samples by 32768)")
    return array.astype(np.float32, copy=False)


def checked_samples(samples: ArrayLike) -> Floats:
    array = checked_floats(samples)
    if array.ndim == 2 and array.shape[1] == 1:
        array = array[:, 0]
    if array.ndim != 1:
        raise InputError(f"samples have shape {array.shape}; give one channel, or mix them with Mixdown")
    return array
